/* All of a round's plays walk the mediated tree together, and stop wherever a seat must move.
 *
 * Privacy. A play that waits is prompted at its information set's time, which the game alone fixes, and not
 * as soon as it arrives. So a seat's batches follow from the sets that it reaches, and do not tell how the
 * others got it there. Only sets that follow one another in a cycle cannot be timed, and are prompted as
 * plays arrive. Prompts are sorted by set, and the actions for one set go to its plays in shuffled order:
 * otherwise two seats could correlate by their positions in the batch. */
#include "steering/referee.h"

#include "common/array.h"
#include "steering/sample.h"
#include "steering/settlement.h"
#include "steering/timetable.h"

/* Sets the referee's random numbers apart from those of learners with the same seed. */
#define SEED_TAG UINT64_C(0x72656665726565)

struct play {
    int32_t number;
    int32_t first_edge; /* of the node at which it waits */
    int32_t set;        /* of that node, among all seats' sets */
};

struct referee {
    struct steering *steering;
    int32_t *first_set;  /* [players + 1] */
    int32_t *times;      /* [sets] */
    double *chance_sums; /* [edges] running sums over each chance node's edges */

    struct rng rng;
    struct draw *draws; /* [playouts] if the rule draws its own advice */
    size_t waiting_count;
    struct play *waiting;  /* [playouts] not prompted yet */
    int32_t earliest;      /* the least time among them */
    size_t *first_prompt;  /* [players + 1] into the next two */
    struct play *prompted; /* [playouts] */
    int32_t *prompts;      /* [playouts] */
    int32_t *set_cursors;  /* [sets] for the counting sort; zeros between steps */
    uint64_t *reached;     /* a bit per set with a count; zeros between steps */
    struct settlement settlement;
};

static size_t set_words(const struct referee *referee)
{
    return ((size_t)referee->first_set[referee->steering->game->players] + 63) / 64;
}

static double *sum_chances(const struct mediated_game *mediated)
{
    /* Every node of a tree but its root has one edge into it. */
    double *sums = array_new(mediated->node_count, sizeof *sums);
    for (size_t at = 0; sums != NULL && at < mediated->node_count; at++) {
        const struct mediated_node *node = &mediated->nodes[at];
        double sum = 0;
        for (int32_t edge = 0; node->player == MEDIATED_CHANCE && edge < node->edges; edge++) {
            sum += mediated->edge_chance[node->first_edge + edge];
            sums[node->first_edge + edge] = sum;
        }
    }
    return sums;
}

static bool allocate(struct referee *referee)
{
    const struct mediated_game *mediated = referee->steering->mediated;
    size_t players = (size_t)mediated->players;
    size_t plays = (size_t)referee->steering->settings.playouts;
    referee->first_set = array_new(players + 1, sizeof *referee->first_set);
    if (referee->first_set == NULL || plays > INT32_MAX) {
        return false;
    }
    for (size_t player = 0; player < players; player++) {
        referee->first_set[player + 1] =
            referee->first_set[player] + mediated->seats[player].treeplex.infosets;
    }
    bool draws = referee->steering->settings.rule->draw != NULL;
    referee->times = timetable_make(mediated, referee->first_set);
    referee->chance_sums = sum_chances(mediated);
    referee->draws = draws ? array_new(plays, sizeof *referee->draws) : NULL;
    referee->waiting = array_new(plays, sizeof *referee->waiting);
    referee->first_prompt = array_new(players + 1, sizeof *referee->first_prompt);
    referee->prompted = array_new(plays, sizeof *referee->prompted);
    referee->prompts = array_new(plays, sizeof *referee->prompts);
    referee->set_cursors = array_new((size_t)referee->first_set[players], sizeof *referee->set_cursors);
    referee->reached = array_new(set_words(referee), sizeof *referee->reached);
    return referee->times && referee->chance_sums && (referee->draws || !draws) && referee->waiting &&
           referee->first_prompt && referee->prompted && referee->prompts && referee->set_cursors &&
           referee->reached && settlement_init(&referee->settlement, referee->steering);
}

enum status referee_new(struct steering *steering, struct referee **referee, struct error *error)
{
    *referee = array_new(1, sizeof **referee);
    if (*referee != NULL) {
        (*referee)->steering = steering;
        if (allocate(*referee)) {
            return STATUS_OK;
        }
    }
    referee_free(*referee);
    *referee = NULL;
    return error_no_memory(error);
}

void referee_free(struct referee *referee)
{
    if (referee == NULL) {
        return;
    }
    settlement_free(&referee->settlement);
    free(referee->first_set);
    free(referee->times);
    free(referee->chance_sums);
    free(referee->draws);
    free(referee->waiting);
    free(referee->first_prompt);
    free(referee->prompted);
    free(referee->prompts);
    free(referee->set_cursors);
    free(referee->reached);
    free(referee);
}

static void keep_waiting(struct referee *referee, struct play play)
{
    int32_t time = referee->times[play.set];
    referee->waiting[referee->waiting_count++] = play;
    referee->earliest = time < referee->earliest ? time : referee->earliest;
}

/* Takes a play from a node, through chance and advice, to its next decision or its end. */
static inline void play_on(struct referee *referee, struct rng *rng, int32_t number, int32_t from)
{
    const struct mediated_game *mediated = referee->steering->mediated;
    const struct mediated_node *node = &mediated->nodes[from];
    const struct draw *draw = referee->draws != NULL ? &referee->draws[number] : NULL;
    while (node->player < 0) {
        if (node->player == MEDIATED_TERMINAL) {
            settlement_add(&referee->settlement, node->index, draw);
            return;
        }
        int32_t edge = node->player == MEDIATED_ADVICE && draw != NULL
                           ? strategic_action(referee->steering->game, draw->profile, node->index)
                           : sample_sums(rng, referee->chance_sums + node->first_edge, node->edges);
        node = &mediated->nodes[mediated->edge_child[node->first_edge + edge]];
    }
    keep_waiting(referee,
                 (struct play){number, node->first_edge, referee->first_set[node->player] + node->index});
}

/* Turns the count of each set that was reached into the place of its first prompt, and writes the prompts. */
static void lay_out_prompts(struct referee *referee)
{
    int32_t players = referee->steering->game->players;
    int32_t player = 0;
    size_t next = 0;
    for (size_t word = 0, words = set_words(referee); word < words; word++) {
        for (; referee->reached[word] != 0; referee->reached[word] &= referee->reached[word] - 1) {
            int32_t set = (int32_t)(word * 64) + __builtin_ctzll(referee->reached[word]);
            while (set >= referee->first_set[player + 1]) {
                referee->first_prompt[++player] = next;
            }
            size_t end = next + (size_t)referee->set_cursors[set];
            referee->set_cursors[set] = (int32_t)next;
            for (int32_t infoset = set - referee->first_set[player]; next < end; next++) {
                referee->prompts[next] = infoset;
            }
        }
    }
    while (player < players) {
        referee->first_prompt[++player] = next;
    }
}

/* Prompts the plays whose time has come. With none left, ends the round. */
static void open_step(struct referee *referee)
{
    int32_t now = referee->earliest;
    size_t count = referee->waiting_count;
    for (size_t at = 0; at < count; at++) {
        uint32_t set = (uint32_t)referee->waiting[at].set;
        if (referee->times[set] == now && referee->set_cursors[set]++ == 0) {
            referee->reached[set / 64] |= UINT64_C(1) << set % 64;
        }
    }
    lay_out_prompts(referee);
    referee->waiting_count = 0;
    referee->earliest = INT32_MAX;
    for (size_t at = 0; at < count; at++) {
        struct play play = referee->waiting[at];
        if (referee->times[play.set] == now) {
            referee->prompted[referee->set_cursors[play.set]++] = play;
        } else {
            keep_waiting(referee, play);
        }
    }
    if (count == 0) {
        settlement_close(&referee->settlement);
    }
}

void referee_deal(struct referee *referee)
{
    const struct steering *steering = referee->steering;
    struct rng rng = rng_make(steering->settings.seed ^ SEED_TAG, (uint64_t)steering->progress.rounds + 1);
    referee->earliest = INT32_MAX;
    for (int32_t number = 0; number < steering->settings.playouts; number++) {
        if (referee->draws != NULL) {
            referee->draws[number] = steering->settings.rule->draw(steering, &rng);
        }
        play_on(referee, &rng, number, 0);
    }
    referee->rng = rng;
    open_step(referee);
}

const int32_t *referee_prompts(const struct referee *referee, int32_t player, size_t *count)
{
    *count = referee->first_prompt[player + 1] - referee->first_prompt[player];
    return referee->prompts + referee->first_prompt[player];
}

/* Gives each action to a random one of the plays that are left: the shuffle of Fisher and Yates. */
static void take_actions(struct referee *referee, struct play *plays, const int32_t *actions, int32_t count)
{
    const int32_t *edge_child = referee->steering->mediated->edge_child;
    struct rng rng = referee->rng;
    for (int32_t left = count; left > 0; left--) {
        int32_t chosen = rng_below(&rng, left);
        struct play play = plays[chosen];
        plays[chosen] = plays[left - 1];
        play_on(referee, &rng, play.number, edge_child[play.first_edge + actions[left - 1]]);
    }
    referee->rng = rng;
}

void referee_advance(struct referee *referee, const int32_t *const *actions)
{
    for (int32_t player = 0; player < referee->steering->game->players; player++) {
        size_t first = referee->first_prompt[player];
        for (size_t at = first; at < referee->first_prompt[player + 1];) {
            int32_t *cursor = &referee->set_cursors[referee->prompted[at].set];
            take_actions(referee, referee->prompted + at, actions[player] + (at - first),
                         *cursor - (int32_t)at);
            at = (size_t)*cursor;
            *cursor = 0;
        }
    }
    open_step(referee);
}

bool referee_is_over(const struct referee *referee)
{
    return referee->first_prompt[referee->steering->game->players] == 0;
}

struct play_results referee_results(const struct referee *referee, int32_t player)
{
    return settlement_results(&referee->settlement, player);
}
