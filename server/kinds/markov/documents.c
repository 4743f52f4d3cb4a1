/* What the API's documents say of a Markov game. Places are listed by how often a play visits them. */
#include "common/text/text.h"
#include "kinds/markov/parts.h"
#include "kinds/markov/play/play.h"
#include "kinds/markov/solver/worth.h"
#include "problem/ranked.h"
#include "protocol/document.h"

#define MOST_LISTED_STATES 50
/* Fewer visits in a play than this are rounding. */
#define LEAST_LISTED_VISITS 1e-12

bool markov_describe_game(const struct game_outline *game, json_t *document)
{
    const struct markov *markov = game->own;
    bool whole = true;
    for (int32_t player = 0; player < markov->players; player++) {
        json_int_t sequences = 1;
        for (int32_t state = 0; state < markov->states; state++) {
            sequences += markov_actions(markov, state, player);
        }
        whole =
            whole && json_object_update_new(
                         json_array_get(json_object_get(document, "players"), (size_t)player),
                         json_pack("{s:i, s:I}", "infosets", markov->states, "sequences", sequences)) == 0;
    }
    return whole &&
           json_object_update_new(
               document, json_pack("{s:i, s:I, s:f, s:b, s:f}", "states", markov->states, "joint_actions",
                                   (json_int_t)markov->next.count, "discount", markov->discount, "continuing",
                                   markov->continuing, "longest_play", markov->longest)) == 0;
}

static json_t *describe_place(const struct modes *modes, int32_t place)
{
    struct buffer name = {0};
    markov_name_place(modes, place, &name);
    return document_take_string(&name);
}

static json_t *describe_joint(const struct markov *game, int32_t state, int32_t joint)
{
    json_t *actions = json_array();
    for (int32_t player = 0; player < game->players; player++) {
        document_append(&actions, json_string(markov_action_label(
                                      game, state, player, markov_action(game, state, joint, player))));
    }
    return actions;
}

static json_t *describe_joint_advice(const struct advised_game *advised, int32_t place)
{
    const struct markov *game = advised->modes.game;
    json_t *list = json_array();
    for (int32_t entry = advised->first[place]; advised->has_advice && entry < advised->first[place + 1];
         entry++) {
        document_append(&list,
                        json_pack("{s:o, s:f}", "actions",
                                  describe_joint(game, place % game->states, advised->entries[entry].joint),
                                  "probability", advised->entries[entry].chance));
    }
    return list;
}

static json_t *describe_seat_advice(const struct advised_game *advised, struct ranked place, int32_t player)
{
    const struct markov *game = advised->modes.game;
    const struct advised_seat *seat = &advised->seats[player];
    json_t *actions = json_array();
    for (int32_t set = seat->first_set[place.index]; set < seat->first_set[place.index + 1]; set++) {
        const char *label = markov_action_label(game, place.index % game->states, player, seat->told[set]);
        document_append(&actions, json_pack("{s:s, s:f}", "action", label, "probability", seat->chance[set]));
    }
    return json_pack("{s:i, s:s, s:o, s:s, s:f, s:o}", "player", player + 1, "name",
                     markov_player_name(game, player), "infoset",
                     describe_place(&advised->modes, place.index), "given", "", "reach", place.weight,
                     "actions", actions);
}

/* The move that adds the most to the player's price: its lead over obeying, as often as obeying comes there.
 */
static json_t *describe_deviation(const struct environment *environment, const struct advice_worth *worth,
                                  int32_t player, double gain)
{
    const struct advised_game *advised = &markov_environment_of(environment)->advised;
    const struct advised_seat *seat = &advised->seats[player];
    SCOPED(arena_free) struct arena arena = {0};
    struct process process;
    process_init(&process, advised, player, &arena);
    if (arena.failed) {
        return NULL;
    }
    process_face(&process, advised->obedient);
    struct ranked best = {-INFINITY, 0, 0};
    for (int32_t set = 0; set < seat->sets; set++) {
        const double *values = worth->best[player];
        double obeying =
            process_choice_value(&process, process.reward, values, seat->first_choice[set] + seat->told[set]);
        for (int32_t choice = seat->first_choice[set]; choice < seat->first_choice[set + 1]; choice++) {
            double lead = process_choice_value(&process, process.reward, values, choice) - obeying;
            struct ranked move = {lead * worth->visits[seat->place[set]] * seat->chance[set], set,
                                  choice - seat->first_choice[set]};
            best = move.weight > best.weight ? move : best;
        }
    }
    struct buffer infoset = {0};
    struct buffer action = {0};
    environment->calls->name_infoset(environment, player, best.group, &infoset);
    environment->calls->name_action(environment, player, best.group, best.index, &action);
    return json_pack("{s:i, s:s, s:o, s:o, s:f}", "player", player + 1, "name",
                     markov_player_name(advised->modes.game, player), "infoset",
                     document_take_string(&infoset), "action", document_take_string(&action), "gain", gain);
}

static json_t *describe_worth_and_advice(const struct environment *environment,
                                         const struct advice_worth *worth, const struct ranked *places,
                                         const struct solution *solution,
                                         const struct equilibrium_detail *detail)
{
    const struct advised_game *advised = &markov_environment_of(environment)->advised;
    int32_t players = environment->seating.players;
    json_t *advice = json_array();
    json_t *states = json_array();
    json_t *deviations = json_array();
    int32_t listed = 0;
    for (size_t bytes = 0; listed < modes_places(&advised->modes) &&
                           advice_has_room(detail, (size_t)listed * (size_t)players, bytes);
         listed++) {
        for (int32_t player = 0; player < players; player++) {
            json_t *entry = describe_seat_advice(advised, places[listed], player);
            bytes += 2 * document_size(entry);
            document_append(&advice, entry);
        }
        document_append(&states, json_pack("{s:o, s:f, s:o}", "state",
                                           describe_place(&advised->modes, places[listed].index), "visits",
                                           places[listed].weight, "advice",
                                           describe_joint_advice(advised, places[listed].index)));
    }
    for (int32_t player = 0; player < players; player++) {
        if (solution->prices[player] > 0) {
            document_append(&deviations,
                            describe_deviation(environment, worth, player, solution->prices[player]));
        }
    }
    double largest = worth->figures.largest_price;
    return json_pack("{s:o, s:b, s:o, s:o, s:f, s:f}", "advice", advice, "advice_complete",
                     listed == modes_places(&advised->modes), "deviations", deviations, "states", states,
                     "steps", worth->figures.steps, "largest_price",
                     largest > 1e-9 * environment->steps->spread ? largest : 0.0);
}

json_t *markov_describe_target(const struct problem *problem, const struct solution *solution,
                               const struct equilibrium_detail *detail)
{
    SCOPED(arena_free) struct arena arena = {0};
    struct modes modes = markov_modes(problem);
    struct advice_worth worth;
    struct ranked *places = arena_array(&arena, (size_t)modes_places(&modes), sizeof *places);
    struct environment *environment = NULL;
    struct error error = {0};
    json_t *document = NULL;
    worth_init(&worth, modes, &arena);
    if (!arena.failed && worth_find(&worth, &solution->advice, true, &error) == STATUS_OK &&
        markov_open(problem, solution, (struct play_setup){0}, &environment, &error) == STATUS_OK) {
        for (int32_t place = 0; place < modes_places(&modes); place++) {
            places[place] = (struct ranked){
                worth.visits[place] > LEAST_LISTED_VISITS ? worth.visits[place] : 0, 0, place};
        }
        qsort(places, (size_t)modes_places(&modes), sizeof *places, heaviest_first);
        document = describe_worth_and_advice(environment, &worth, places, solution, detail);
    }
    environment_free(environment);
    return document;
}

static double visits_of(const struct markov *game, const double *outcomes, int32_t place)
{
    double sum = 0;
    for (int32_t action = 0; action < markov_actions(game, place % game->states, 0); action++) {
        sum += outcomes[markov_outcome(game, place, 0) + action];
    }
    return sum;
}

static json_t *describe_seat_play(const struct advised_game *advised, struct outcome_shares shares,
                                  int32_t place, int32_t player)
{
    const struct markov *game = advised->modes.game;
    const struct advised_seat *seat = &advised->seats[player];
    double visits = visits_of(game, shares.played, place);
    json_t *actions = json_array();
    for (int32_t action = 0; action < markov_actions(game, place % game->states, player); action++) {
        double advice = advised->has_advice ? 0 : NAN;
        double paid = 0;
        for (int32_t set = seat->first_set[place]; set < seat->first_set[place + 1]; set++) {
            advice += seat->told[set] == action ? seat->chance[set] : 0;
            paid += shares.paid[player][seat->first_choice[set] + action];
        }
        double played = shares.played[markov_outcome(game, place, player) + action] / visits;
        if (advice > 0 || played > 0 || paid > 0) {
            document_append(&actions,
                            json_pack("{s:s, s:o, s:o, s:o}", "action",
                                      markov_action_label(game, place % game->states, player, action),
                                      "advised", document_number(advice), "played", document_number(played),
                                      "paid", document_number(paid)));
        }
    }
    return actions;
}

static json_t *describe_visited(const struct advised_game *advised, struct outcome_shares shares,
                                int32_t place)
{
    const struct markov *game = advised->modes.game;
    json_t *players = json_array();
    for (int32_t player = 0; player < game->players; player++) {
        document_append(&players, describe_seat_play(advised, shares, place, player));
    }
    return json_pack("{s:o, s:o, s:o, s:o}", "state", describe_place(&advised->modes, place), "target",
                     document_number(visits_of(game, shares.target, place)), "played",
                     document_number(visits_of(game, shares.played, place)), "players", players);
}

/* The numbers come from the store, so a step that the game lacks ends the list. */
static json_t *describe_shown(const struct advised_game *advised, const struct shown_play *shown)
{
    const struct markov *game = advised->modes.game;
    json_t *steps = json_array();
    for (const struct shown_step *step = shown->first;
         step < shown->first + SHOWN_STEPS && (double)(step - shown->first) < shown->steps &&
         step->place >= 0 && step->place < modes_places(&advised->modes);
         step++) {
        int32_t state = (int32_t)step->place % game->states;
        if (!(fmin(step->advised, step->taken) >= 0 &&
              fmax(step->advised, step->taken) < markov_rows(game, state))) {
            break;
        }
        size_t row = (size_t)game->first_row.items[state] + (size_t)step->taken;
        document_append(
            &steps,
            json_pack("{s:o, s:o, s:o, s:o}", "state", describe_place(&advised->modes, (int32_t)step->place),
                      "advice",
                      advised->has_advice ? describe_joint(game, state, (int32_t)step->advised) : json_null(),
                      "actions", describe_joint(game, state, (int32_t)step->taken), "rewards",
                      document_numbers(game->rewards + row * (size_t)game->players, (size_t)game->players)));
    }
    return json_pack("{s:o, s:o, s:b}", "steps", steps, "length", document_number(shown->steps), "cut_off",
                     shown->fate == STEP_CUT_OFF);
}

json_t *markov_describe_play(const struct problem *problem, const struct environment *environment,
                             struct outcome_shares shares, int64_t most_nodes)
{
    (void)problem;
    const struct advised_game *advised = &markov_environment_of(environment)->advised;
    int32_t places = modes_places(&advised->modes);
    SCOPED_ARRAY(struct ranked, ranks, places);
    if (ranks == NULL) {
        return NULL;
    }
    int32_t visited = 0;
    for (int32_t place = 0; place < places; place++) {
        double visits = fmax(visits_of(advised->modes.game, shares.played, place),
                             visits_of(advised->modes.game, shares.target, place));
        if (visits > LEAST_LISTED_VISITS) {
            ranks[visited++] = (struct ranked){visits, 0, place};
        }
    }
    qsort(ranks, (size_t)visited, sizeof *ranks, heaviest_first);
    json_t *states = json_array();
    int32_t listed = 0;
    for (; listed < visited && listed < MOST_LISTED_STATES && listed < most_nodes; listed++) {
        document_append(&states, describe_visited(advised, shares, ranks[listed].index));
    }
    struct shown_play shown;
    memcpy(&shown, shares.kept, sizeof shown);
    return json_pack("{s:[], s:b, s:o, s:i, s:o}", "nodes", "complete", listed == visited, "states", states,
                     "visited_states", visited, "sample",
                     shown.steps > 0 ? describe_shown(advised, &shown) : json_null());
}

void markov_name_outcome(const struct environment *environment, int32_t outcome, struct buffer *text)
{
    const struct modes *modes = &markov_environment_of(environment)->advised.modes;
    const struct markov *game = modes->game;
    int32_t action = outcome % (int32_t)game->action_labels.count;
    size_t low = 0;
    for (size_t high = game->first_action.count - 1; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(game->first_action.items[middle] <= action ? &low : &high) = middle;
    }
    int32_t state = (int32_t)(low / (size_t)game->players);
    int32_t player = (int32_t)(low % (size_t)game->players);
    SCOPED(buffer_free) struct buffer name = {0};
    markov_name_place(modes, modes_node(modes, outcome / (int32_t)game->action_labels.count, state), &name);
    text->failed |= name.failed;
    text_append_cell(text, buffer_text(&name));
    buffer_printf(text, ",%d,", player + 1);
    text_append_cell(text, markov_action_label(game, state, player, action - game->first_action.items[low]));
}
