#include "kinds/markov/values/process.h"

/* Of the largest value: what a choice must gain to replace another. */
#define WORTH_CHANGING 1e-12
#define MOST_POLICIES 1000

static void allocate(struct process *process, double links, const int32_t *order, struct arena *arena)
{
    int32_t nodes = modes_nodes(&process->modes);
    int32_t choices = advised_choices(process->seat);
    links += process->modes.count * (double)markov_ticket_count(process->modes.game);
    arena->failed = arena->failed || links >= INT32_MAX;
    size_t most = arena->failed ? 0 : (size_t)links;
    arena_fill(arena, process->first_link, choices + 1L);
    arena_fill(arena, process->target, most);
    arena_fill(arena, process->chance, most);
    arena_fill(arena, process->gain, nodes);
    arena_fill(arena, process->slot, nodes);
    chain_init(&process->chain, nodes, most, order, process->modes.game->longest, arena);
}

void process_init(struct process *process, const struct advised_game *advised, int32_t player,
                  struct arena *arena)
{
    const struct markov *game = advised->modes.game;
    const struct advised_seat *seat = &advised->seats[player];
    *process = (struct process){.modes = advised->modes, .advised = advised, .seat = seat};
    double links = 0;
    int32_t most_rows = 0;
    for (int32_t place = 0; place < modes_places(&advised->modes); place++) {
        int32_t rows = markov_rows(game, place % game->states);
        /* A row leads to this many modes at most. */
        double modes = place >= game->states
                           ? 2
                           : fmin(advised->modes.count, advised->first[place + 1] - advised->first[place]);
        links += modes * rows * (seat->first_set[place + 1] - seat->first_set[place]);
        most_rows = rows > most_rows ? rows : most_rows;
    }
    arena_fill(arena, process->reward, advised_choices(seat));
    arena_fill(arena, process->objective, advised_choices(seat));
    arena_fill(arena, process->moves, (size_t)most_rows * (size_t)(1 + advised->modes.count));
    allocate(process, links, advised->order, arena);
}

void process_init_mediator(struct process *process, const struct markov *game, struct arena *arena)
{
    struct advised_seat *seat = arena_array(arena, 1, sizeof *seat);
    if (seat == NULL) {
        return;
    }
    *seat = (struct advised_seat){.sets = game->states, .first_choice = game->first_row.items};
    *process = (struct process){.modes = modes_make(game, INFINITY), .seat = seat, .reward = game->objective};
    arena_fill(arena, seat->first_set, game->states + 1L);
    arena_fill(arena, seat->chance, game->states);
    allocate(process, (double)game->next.count, game->order, arena);
    for (int32_t state = 0; !arena->failed && state < game->states; state++) {
        seat->first_set[state + 1] = state + 1;
        seat->chance[state] = 1;
    }
    for (int32_t row = 0; !arena->failed && (size_t)row < game->next.count; row++) {
        process->first_link[row + 1] = row + 1;
        process->target[row] = game->next.items[row];
        process->chance[row] = game->discount;
    }
}

/* Links that are being written, from `first` on. Those to the same node become one. */
struct link_list {
    int32_t *slot;
    int32_t *target;
    double *chance;
    int32_t first;
    int32_t end;
};

static void add_link(struct link_list *list, int32_t node, double chance)
{
    int32_t at = list->slot[node];
    if (at >= list->first && at < list->end && list->target[at] == node) {
        list->chance[at] += chance;
    } else if (chance > 0) {
        list->slot[node] = list->end;
        list->target[list->end] = node;
        list->chance[list->end++] = chance;
    }
}

/* Lists what the others may do when an entry of the advice is drawn. Gives their number. */
static int32_t expand_entry(const struct process *process, const double *const *policies, int32_t entry,
                            int32_t state, struct others_move *moves)
{
    const struct advised_game *advised = process->advised;
    const struct markov *game = advised->modes.game;
    moves[0] = (struct others_move){advised->entries[entry].chance, 0, game->players};
    int32_t count = 1;
    for (int32_t other = 0, stride = 1; other < game->players;
         stride *= markov_actions(game, state, other++)) {
        const struct advised_seat *seat = &advised->seats[other];
        if (seat == process->seat) {
            continue;
        }
        int32_t set = advised_set(advised, entry, other);
        const double *policy = policies[other] + seat->first_choice[set];
        int32_t actions = markov_actions(game, state, other);
        int32_t possible = 0;
        for (int32_t action = 0; action < actions; action++) {
            possible += policy[action] > 0;
        }
        /* From the last block down, since the first is what the others are made from. */
        for (int32_t action = actions - 1, block = possible; action >= 0; action--) {
            block -= policy[action] > 0;
            for (int32_t at = 0; policy[action] > 0 && at < count; at++) {
                struct others_move move = moves[at];
                bool is_first_leaver = action != seat->told[set] && other < move.leaver;
                moves[block * count + at] =
                    (struct others_move){move.chance * policy[action], move.joint + action * stride,
                                         is_first_leaver ? other : move.leaver};
            }
        }
        count *= possible;
    }
    return count;
}

/* The same for a whole set. Moves of several entries are added up by their joint action and their leaver, in
 * the room after the first `rows`. */
static const struct others_move *expand_set(const struct process *process, const double *const *policies,
                                            int32_t player, int32_t set, int32_t *count)
{
    const struct advised_game *advised = process->advised;
    const struct markov *game = advised->modes.game;
    int32_t place = process->seat->place[set];
    int32_t state = place % game->states;
    if (advised->first[place + 1] - advised->first[place] == 1) {
        *count = expand_entry(process, policies, advised->first[place], state, process->moves);
        return process->moves;
    }
    int32_t rows = markov_rows(game, state);
    size_t size = (size_t)rows * (size_t)advised->modes.count;
    struct others_move *sums = memset(process->moves + rows, 0, size * sizeof *sums);
    for (int32_t entry = advised->first[place]; entry < advised->first[place + 1]; entry++) {
        int32_t moves = advised_set(advised, entry, player) == set
                            ? expand_entry(process, policies, entry, state, process->moves)
                            : 0;
        for (const struct others_move *move = process->moves; move < process->moves + moves; move++) {
            size_t block = advised->modes.count > 1 ? (size_t)move->leaver : 0;
            struct others_move *sum = &sums[block * (size_t)rows + (size_t)move->joint];
            *sum = (struct others_move){sum->chance + move->chance, move->joint, move->leaver};
        }
    }
    *count = 0;
    for (size_t at = 0; at < size; at++) {
        if (sums[at].chance > 0) {
            sums[(*count)++] = sums[at];
        }
    }
    return sums;
}

static void face_set(struct process *process, const double *const *policies, int32_t player, int32_t set,
                     struct link_list *links)
{
    const struct modes *modes = &process->modes;
    const struct markov *game = modes->game;
    const struct advised_seat *seat = process->seat;
    int32_t mode = seat->place[set] / game->states;
    int32_t state = seat->place[set] % game->states;
    int32_t stride = markov_stride(game, state, player);
    int32_t count = 0;
    const struct others_move *moves = expand_set(process, policies, player, set, &count);
    for (int32_t action = 0; action < markov_actions(game, state, player); action++) {
        int32_t choice = seat->first_choice[set] + action;
        int32_t own_leaving = action == seat->told[set] ? game->players : player;
        double reward = 0;
        double objective = 0;
        links->first = links->end;
        for (const struct others_move *move = moves; move < moves + count; move++) {
            int32_t row = game->first_row.items[state] + move->joint + action * stride;
            int32_t next = game->next.items[row];
            int32_t leaver = move->leaver < own_leaving ? move->leaver : own_leaving;
            double chance = move->chance / seat->chance[set];
            reward += chance * markov_reward(game, row, player);
            objective += chance * game->objective[row];
            chance *= game->discount;
            if (mode == 0) {
                int32_t after = modes_after_leaving(modes, leaver < game->players ? leaver : -1);
                add_link(links, modes_node(modes, after, next), chance);
            } else {
                add_link(links, modes_node(modes, 0, next), chance * modes->forgive);
                add_link(links, modes_node(modes, mode, next), chance * (1 - modes->forgive));
            }
        }
        process->reward[choice] = reward;
        process->objective[choice] = objective;
        process->first_link[choice + 1] = links->end;
    }
}

void process_face(struct process *process, const double *const *policies)
{
    struct link_list links = {process->slot, process->target, process->chance, 0, 0};
    for (int32_t set = 0; set < process->seat->sets; set++) {
        face_set(process, policies, (int32_t)(process->seat - process->advised->seats), set, &links);
    }
}

/* For a node that is no place. */
static void follow_lottery(const struct modes *modes, int32_t node, struct link_list *links)
{
    const struct markov *game = modes->game;
    int32_t lottery = node - modes_places(modes);
    size_t count = 0;
    for (const struct ticket *ticket =
             markov_tickets(game, game->states + lottery % game->lotteries.count, &count);
         count-- > 0; ticket++) {
        add_link(links, modes_node(modes, lottery / game->lotteries.count, (int32_t)ticket->state),
                 ticket->chance);
    }
}

/* Gives the chance of staying. */
static double follow_place(const struct process *process, const double *policy, int32_t place,
                           struct link_list *links)
{
    const struct advised_seat *seat = process->seat;
    double stay = 0;
    for (int32_t set = seat->first_set[place]; set < seat->first_set[place + 1]; set++) {
        for (int32_t choice = seat->first_choice[set]; choice < seat->first_choice[set + 1]; choice++) {
            double taken = seat->chance[set] * policy[choice];
            for (int32_t link = process->first_link[choice];
                 taken > 0 && link < process->first_link[choice + 1]; link++) {
                if (process->target[link] == place) {
                    stay += taken * process->chance[link];
                } else {
                    add_link(links, process->target[link], taken * process->chance[link]);
                }
            }
        }
    }
    return stay;
}

void process_follow(struct process *process, const double *policy)
{
    const struct chain_links *chain = &process->chain.links;
    struct link_list links = {process->slot, chain->target, chain->chance, 0, 0};
    for (int32_t node = 0; node < chain->nodes; node++) {
        links.first = links.end;
        chain->scale[node] = 1;
        if (node < modes_places(&process->modes)) {
            chain->scale[node] = 1 / (1 - follow_place(process, policy, node, &links));
        } else {
            follow_lottery(&process->modes, node, &links);
        }
        chain->first[node + 1] = links.end;
    }
    chain_find_hubs(&process->chain);
}

void process_values(struct process *process, const double *policy, const double *amounts, double *values)
{
    const struct advised_seat *seat = process->seat;
    double *gain = memset(process->gain, 0, (size_t)process->chain.links.nodes * sizeof *gain);
    for (int32_t place = 0; place < modes_places(&process->modes); place++) {
        for (int32_t set = seat->first_set[place]; set < seat->first_set[place + 1]; set++) {
            for (int32_t choice = seat->first_choice[set]; choice < seat->first_choice[set + 1]; choice++) {
                gain[place] += seat->chance[set] * policy[choice] * (amounts ? amounts[choice] : 1);
            }
        }
    }
    chain_values(&process->chain, gain, values);
}

void process_visits(struct process *process, double *visits)
{
    chain_visits(&process->chain, modes_start(&process->modes), visits);
}

/* Gives the place's value with its best choices, and says whether the policy had to change for those. */
static bool improve_place(const struct process *process, const double *amounts, double least_gain,
                          int32_t place, double *policy, double *values)
{
    const struct advised_seat *seat = process->seat;
    bool changed = false;
    double sum = 0;
    for (int32_t set = seat->first_set[place]; set < seat->first_set[place + 1]; set++) {
        int32_t held = array_largest(policy, seat->first_choice[set], seat->first_choice[set + 1]);
        int32_t best = held;
        double most = process_choice_value(process, amounts, values, held);
        for (int32_t choice = seat->first_choice[set]; choice < seat->first_choice[set + 1]; choice++) {
            double value = process_choice_value(process, amounts, values, choice);
            if (value > most + (best == held ? least_gain : 0)) {
                best = choice;
                most = value;
            }
        }
        policy[held] = 0;
        policy[best] = 1;
        changed = changed || best != held;
        sum += seat->chance[set] * most;
    }
    values[place] = sum;
    return changed;
}

/* A gain is handed on within the same sweep, so that it need not wait for a policy of its own at each step.
 Where there are cycles, the sweeps go both ways in turn. */
static bool improve(const struct process *process, const double *amounts, int sweep, double *policy,
                    double *values)
{
    const struct modes *modes = &process->modes;
    const struct markov *game = modes->game;
    double largest = 0;
    for (int32_t node = 0; node < process->chain.links.nodes; node++) {
        largest = fabs(values[node]) > largest ? fabs(values[node]) : largest;
    }
    bool changed = false;
    int32_t last = markov_destinations(game) - 1;
    for (int32_t turn = 0; turn <= last; turn++) {
        const int32_t *at = &game->order[game->acyclic || sweep % 2 == 0 ? turn : last - turn];
        for (int32_t mode = 0; mode < modes->count; mode++) {
            int32_t node = modes_node(modes, mode, *at);
            if (*at >= game->states) {
                values[node] = modes_lottery_value(modes, values, mode, *at);
            } else if (improve_place(process, amounts, WORTH_CHANGING * largest, node, policy, values)) {
                changed = true;
            }
        }
    }
    return changed;
}

/* Howard's policy iteration. */
void process_optimise(struct process *process, const double *amounts, double *policy, double *values)
{
    improve(process, amounts, 0, policy, values);
    int policies = 0;
    do {
        process_follow(process, policy);
        process_values(process, policy, amounts, values);
    } while (++policies < MOST_POLICIES && improve(process, amounts, policies, policy, values));
}
