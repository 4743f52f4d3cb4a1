/* All of a round's plays walk the mediated tree together, and stop wherever a seat must move. Plays at one
 * node are alike, so they travel as a bundle with a count, which splits where they part. A single play then
 * costs only a random number or an increment, in loops without unpredictable branches.
 *
 * Privacy. A bundle that waits is prompted at its information set's time, which the game alone fixes, and not
 * as soon as it arrives. So a seat's batches follow from the sets that it reaches, and do not tell how the
 * others got it there. Only sets that follow one another in a cycle cannot be timed, and are prompted as
 * plays arrive. Prompts are sorted by set, and the actions for one set are dealt to its plays at random:
 * otherwise two seats could correlate by their positions in the batch. */
#include <math.h>
#include <string.h>

#include "environment/play_sampler.h"
#include "environment/sample.h"
#include "kinds/tree/play/prompt_order.h"
#include "kinds/tree/play/tree_environment.h"

struct bundle {
    int32_t node;
    int32_t set; /* while it waits: the node's, among all seats' sets */
    int32_t plays;
    struct draw draw; /* if the rule draws its own advice; the bundle is then one play */
};

/* Room for a bundle per play. */
struct bundles {
    size_t count;
    struct bundle *items;
};

/* Zeros between steps. */
struct set_tally {
    int32_t plays;
    int32_t bundles; /* their count; then, in the counting sort, where the next one goes */
};

struct tree_plays {
    struct arena arena;
    const struct tree_environment *tree;
    const struct mediated_game *mediated;
    int32_t plays;
    int32_t *first_set;  /* [players + 1] */
    int32_t *times;      /* [sets] */
    double *chance_sums; /* [edges] running sums over each chance node's edges */

    struct rng rng;
    struct open_advice advice;
    struct bundles moving;   /* a stack of those on their way to a decision or an end */
    struct bundles waiting;  /* not prompted yet */
    struct bundles prompted; /* sorted by set */
    int32_t earliest;        /* the least time among the waiting */
    size_t *first_prompt;    /* [players + 1] */
    int32_t *prompts;        /* [playouts] */
    int32_t *choices;        /* [playouts] edges that plays are about to take */
    int32_t *edge_plays;     /* [the most edges of a node] zeros between splits */
    struct set_tally *sets;
    uint64_t *reached;      /* a bit per set with a tally */
    struct ending *endings; /* [plays] */
    size_t ending_count;
};

static size_t set_words(const struct tree_plays *walk)
{
    return ((size_t)walk->first_set[walk->mediated->players] + 63) / 64;
}

static void sum_chances(const struct mediated_game *mediated, double *sums)
{
    for (size_t at = 0; at < mediated->node_count; at++) {
        const struct mediated_node *node = &mediated->nodes[at];
        double sum = 0;
        for (int32_t edge = 0; node->player == MEDIATED_CHANCE && edge < node->edges; edge++) {
            sum += mediated->edge_chance[node->first_edge + edge];
            sums[node->first_edge + edge] = sum;
        }
    }
}

static size_t most_edges(const struct mediated_game *mediated)
{
    int32_t most = 0;
    for (size_t at = 0; at < mediated->node_count; at++) {
        most = mediated->nodes[at].edges > most ? mediated->nodes[at].edges : most;
    }
    return (size_t)most;
}

static bool init(void *state, const struct environment *environment, int32_t plays)
{
    struct tree_plays *walk = state;
    walk->tree = tree_environment_of(environment);
    walk->plays = plays;
    const struct mediated_game *mediated = walk->mediated = walk->tree->mediated;
    size_t players = (size_t)mediated->players;
    struct arena *arena = &walk->arena;
    if (!arena_fill(arena, walk->first_set, players + 1)) {
        return false;
    }
    for (size_t player = 0; player < players; player++) {
        walk->first_set[player + 1] = walk->first_set[player] + mediated->seats[player].treeplex.infosets;
    }
    arena_fill(arena, walk->times, walk->first_set[players]);
    /* Every node of a tree but its root has one edge into it. */
    if (arena_fill(arena, walk->chance_sums, mediated->node_count)) {
        sum_chances(mediated, walk->chance_sums);
    }
    arena_fill(arena, walk->moving.items, plays);
    arena_fill(arena, walk->waiting.items, plays);
    arena_fill(arena, walk->prompted.items, plays);
    arena_fill(arena, walk->first_prompt, players + 1);
    arena_fill(arena, walk->prompts, plays);
    arena_fill(arena, walk->choices, plays);
    arena_fill(arena, walk->edge_plays, most_edges(mediated));
    arena_fill(arena, walk->sets, walk->first_set[players]);
    arena_fill(arena, walk->reached, set_words(walk));
    arena_fill(arena, walk->endings, plays);
    return !arena->failed && prompt_order_make(mediated, walk->first_set, walk->times);
}

static void release(void *state)
{
    arena_free(&((struct tree_plays *)state)->arena);
}

static void keep_waiting(struct tree_plays *walk, struct bundle bundle)
{
    int32_t time = walk->times[bundle.set];
    walk->waiting.items[walk->waiting.count++] = bundle;
    walk->earliest = time < walk->earliest ? time : walk->earliest;
}

/* Sends each of the bundle's plays along its edge in `choices`. */
static void split(struct tree_plays *walk, struct bundle bundle, const int32_t *choices)
{
    const struct mediated_game *mediated = walk->mediated;
    const struct mediated_node *node = &mediated->nodes[bundle.node];
    int32_t *edge_plays = walk->edge_plays;
    int32_t plays = bundle.plays;
    for (int32_t play = 0; play < plays; play++) {
        edge_plays[choices[play]]++;
    }
    /* The edges that were taken are found among the edges or among the choices, whichever are fewer. */
    bool by_edge = node->edges < plays;
    for (int32_t at = 0; at < (by_edge ? node->edges : plays); at++) {
        int32_t edge = by_edge ? at : choices[at];
        if (edge_plays[edge] > 0) {
            bundle.node = mediated->edge_child[node->first_edge + edge];
            bundle.plays = edge_plays[edge];
            edge_plays[edge] = 0;
            walk->moving.items[walk->moving.count++] = bundle;
        }
    }
}

static void sum_advice(const double *weights, int32_t edges, double *sums)
{
    for (int32_t edge = 0; edge < edges; edge++) {
        sums[edge] = weights[edge] + (edge > 0 ? sums[edge - 1] : 0);
    }
}

/* Fills `choices` at a node of chance or of the mediator. */
static void choose_edges(struct tree_plays *walk, struct bundle bundle, const struct mediated_node *node)
{
    if (node->player == MEDIATED_ADVICE && walk->advice.draw != NULL) {
        walk->choices[0] = strategic_action(walk->tree->truth.game, bundle.draw.profile, node->index);
        return;
    }
    struct rng rng = walk->rng;
    double *sums = walk->chance_sums + node->first_edge;
    if (node->player == MEDIATED_ADVICE) {
        sum_advice(walk->advice.mu + walk->mediated->node_transcript[bundle.node], node->edges, sums);
    }
    for (int32_t play = 0, edges = node->edges; play < bundle.plays; play++) {
        walk->choices[play] = sample_sums(&rng, sums, edges);
    }
    walk->rng = rng;
}

static void add_ending(struct tree_plays *walk, int32_t terminal, struct bundle bundle)
{
    bool has_target = seating_has_target(&walk->tree->environment.seating);
    int32_t leavers = has_target ? mediated_leavers(walk->mediated, (size_t)terminal) : 0;
    walk->endings[walk->ending_count++] = (struct ending){terminal, bundle.plays, leavers, bundle.draw};
}

/* Takes the moving bundles, through chance and advice, to their next decisions or their ends. */
static void play_on(struct tree_plays *walk)
{
    while (walk->moving.count > 0) {
        struct bundle bundle = walk->moving.items[--walk->moving.count];
        const struct mediated_node *node = &walk->mediated->nodes[bundle.node];
        if (node->player >= 0) {
            bundle.set = walk->first_set[node->player] + node->index;
            keep_waiting(walk, bundle);
        } else if (node->player == MEDIATED_TERMINAL) {
            add_ending(walk, node->index, bundle);
        } else {
            choose_edges(walk, bundle, node);
            split(walk, bundle, walk->choices);
        }
    }
}

/* Writes the prompts of the sets that have a tally, and gives each set its place among the prompted bundles.
 */
static void lay_out_prompts(struct tree_plays *walk)
{
    int32_t players = walk->mediated->players;
    int32_t player = 0;
    size_t next = 0;
    walk->prompted.count = 0;
    for (size_t word = 0, words = set_words(walk); word < words; word++) {
        for (; walk->reached[word] != 0; walk->reached[word] &= walk->reached[word] - 1) {
            int32_t set = (int32_t)(word * 64) + __builtin_ctzll(walk->reached[word]);
            while (set >= walk->first_set[player + 1]) {
                walk->first_prompt[++player] = next;
            }
            struct set_tally tally = walk->sets[set];
            walk->sets[set].bundles = (int32_t)walk->prompted.count;
            walk->prompted.count += (size_t)tally.bundles;
            for (int32_t play = 0, infoset = set - walk->first_set[player]; play < tally.plays; play++) {
                walk->prompts[next++] = infoset;
            }
        }
    }
    while (player < players) {
        walk->first_prompt[++player] = next;
    }
}

/* Prompts the bundles whose time has come. With none left, the round is over. */
static void open_step(struct tree_plays *walk)
{
    play_on(walk);
    int32_t now = walk->earliest;
    struct bundles waiting = walk->waiting;
    for (size_t at = 0; at < waiting.count; at++) {
        uint32_t set = (uint32_t)waiting.items[at].set;
        if (walk->times[set] == now) {
            walk->sets[set].plays += waiting.items[at].plays;
            walk->sets[set].bundles++;
            walk->reached[set / 64] |= UINT64_C(1) << set % 64;
        }
    }
    lay_out_prompts(walk);
    walk->waiting.count = 0;
    walk->earliest = INT32_MAX;
    for (size_t at = 0; at < waiting.count; at++) {
        struct bundle bundle = waiting.items[at];
        if (walk->times[bundle.set] == now) {
            walk->prompted.items[walk->sets[bundle.set].bundles++] = bundle;
        } else {
            keep_waiting(walk, bundle);
        }
    }
}

static void deal(void *state, struct rng rng, struct open_advice advice)
{
    struct tree_plays *walk = state;
    walk->rng = rng;
    walk->advice = advice;
    walk->earliest = INT32_MAX;
    walk->ending_count = 0;
    struct bundles *moving = &walk->moving;
    if (advice.draw == NULL) {
        moving->items[moving->count++] = (struct bundle){.plays = walk->plays};
    }
    for (int32_t play = 0; advice.draw != NULL && play < walk->plays; play++) {
        moving->items[moving->count++] =
            (struct bundle){.plays = 1, .draw = advice.draw(advice.context, &walk->rng)};
    }
    open_step(walk);
}

static const int32_t *prompts(const void *state, int32_t player, size_t *count)
{
    const struct tree_plays *walk = state;
    *count = walk->first_prompt[player + 1] - walk->first_prompt[player];
    return walk->prompts + walk->first_prompt[player];
}

/* Deals one set's actions to its bundles, by the shuffle of Fisher and Yates. The largest bundle takes those
 * that are left, which need no shuffling. */
static void deal_actions(struct tree_plays *walk, const struct bundle *bundles, size_t count,
                         const int32_t *actions, int32_t plays)
{
    size_t largest = 0;
    for (size_t at = 1; at < count; at++) {
        largest = bundles[at].plays > bundles[largest].plays ? at : largest;
    }
    int32_t *deck = memcpy(walk->choices, actions, (size_t)plays * sizeof *actions);
    struct rng rng = walk->rng;
    for (size_t at = 0; at < count; at++) {
        if (at == largest) {
            continue;
        }
        for (int32_t rest = plays - bundles[at].plays; plays > rest; plays--) {
            int32_t chosen = rng_below(&rng, plays);
            int32_t action = deck[chosen];
            deck[chosen] = deck[plays - 1];
            deck[plays - 1] = action;
        }
        split(walk, bundles[at], deck + plays);
    }
    walk->rng = rng;
    split(walk, bundles[largest], deck);
}

static void advance(void *state, const int32_t *const *actions)
{
    struct tree_plays *walk = state;
    size_t at = 0;
    for (int32_t player = 0; player < walk->mediated->players; player++) {
        size_t count = walk->first_prompt[player + 1] - walk->first_prompt[player];
        for (size_t taken = 0; taken < count;) {
            const struct bundle *bundles = &walk->prompted.items[at];
            struct set_tally tally = walk->sets[bundles->set];
            walk->sets[bundles->set] = (struct set_tally){0};
            deal_actions(walk, bundles, (size_t)tally.bundles - at, actions[player] + taken, tally.plays);
            at = (size_t)tally.bundles;
            taken += (size_t)tally.plays;
        }
    }
    open_step(walk);
}

static bool is_over(const void *state)
{
    return ((const struct tree_plays *)state)->prompted.count == 0;
}

static double share_of(const struct tree_plays *walk, int32_t plays)
{
    return plays / (double)walk->plays;
}

static struct seat_plays list_lots(const void *state, int32_t player, struct lot *lots)
{
    const struct tree_plays *walk = state;
    const struct mediated_seat *seat = &walk->mediated->seats[player];
    int32_t obeyed = 0;
    for (const struct ending *ending = walk->endings; ending < walk->endings + walk->ending_count; ending++) {
        int32_t sequence = seat->last[ending->terminal];
        /* Adding 0 turns -0 into 0, which would otherwise tell two equal payoffs apart. */
        double utility =
            game_payoff(walk->tree->truth.game, walk->mediated->outcome[ending->terminal], player) + 0.0;
        *lots++ =
            (struct lot){sequence, ending->plays, share_of(walk, ending->plays), utility, .ending = ending};
        obeyed += seat->obedient != NULL && seat->obedient[sequence] != 0 ? ending->plays : 0;
    }
    return (struct seat_plays){walk->ending_count, 1, seat->obedient ? share_of(walk, obeyed) : NAN};
}

static struct round_totals totals(const void *state, double *outcomes)
{
    const struct tree_plays *walk = state;
    double objective = 0;
    int32_t left = 0;
    for (const struct ending *ending = walk->endings; ending < walk->endings + walk->ending_count; ending++) {
        int32_t outcome = walk->mediated->outcome[ending->terminal];
        objective += share_of(walk, ending->plays) * walk->tree->truth.objective[outcome];
        left += ending->leavers > 0 ? ending->plays : 0;
        outcomes[outcome] += share_of(walk, ending->plays);
    }
    return (struct round_totals){objective, share_of(walk, left), walk->endings, walk->ending_count};
}

const struct play_sampler tree_sampler = {
    .size = sizeof(struct tree_plays),
    .init = init,
    .release = release,
    .deal = deal,
    .prompts = prompts,
    .advance = advance,
    .is_over = is_over,
    .lots = list_lots,
    .totals = totals,
};
