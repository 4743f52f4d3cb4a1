#include "steering/measures/response_gains.h"

#include <string.h>

/* From the plays that ended with each sequence. False if there were none. */
static bool observe_strategy(const struct seat *seat, const double *endings, double *strategy)
{
    const struct treeplex *treeplex = &seat->treeplex;
    memcpy(strategy, endings, (size_t)treeplex->sequences * sizeof *strategy);
    for (int32_t set = treeplex->infosets - 1; set >= 0; set--) {
        int32_t first = treeplex->first[set];
        int32_t end = treeplex->first[set + 1];
        double visits = 0;
        double advised = 0;
        for (int32_t at = first; at < end; at++) {
            visits += strategy[at];
            advised += seat->obedient ? seat->obedient[at] : 0;
        }
        strategy[treeplex->parent[set]] += visits;
        for (int32_t at = first; at < end; at++) {
            double unseen =
                seat->obedient && advised > 0 ? seat->obedient[at] / advised : 1.0 / (end - first);
            strategy[at] = visits > 0 ? strategy[at] / visits : unseen;
        }
    }
    bool was_seen = strategy[0] > 0;
    strategy[0] = 1;
    treeplex_strategy(treeplex, strategy, strategy);
    return was_seen;
}

static double best_value(const struct expectations *truth, const struct treeplex *treeplex, int32_t player,
                         double *utility)
{
    if (truth->steps != NULL) {
        return truth->steps->calls->best_values(truth->state, player, true, NULL, utility);
    }
    memset(utility, 0, (size_t)treeplex->sequences * sizeof *utility);
    expectations_accumulate(truth, QUANTITY_UTILITY, player, 1, utility);
    return treeplex_best_value(treeplex, utility);
}

const double *response_gains(struct steering *steering)
{
    const struct seating *seating = steering->seating;
    double *const *endings = steering->recent.open.endings;
    if (steering->gains != NULL || endings == NULL || rule_is(steering->settings.rule, RULE_DRAWS)) {
        return steering->gains;
    }
    SCOPED(arena_free) struct arena arena = {0};
    double *utility = arena_array(&arena, seating->most_sequences, sizeof *utility);
    double **strategies = seating_vectors(seating, &arena);
    for (int32_t player = 0; player < seating->players; player++) {
        if (arena.failed || !observe_strategy(&seating->seats[player], endings[player], strategies[player])) {
            return NULL;
        }
    }
    struct expectations *truth = steering_true_sums(steering);
    if (truth == NULL || !arena_fill(&steering->arena, steering->gains, seating->players)) {
        return NULL;
    }
    expectations_evaluate(truth, (const double *const *)strategies, steering->mu);
    for (int32_t player = 0; player < seating->players; player++) {
        double gain = best_value(truth, &seating->seats[player].treeplex, player, utility) -
                      expectations_value(truth, QUANTITY_UTILITY, player);
        steering->gains[player] = gain > 1e-9 * reward_range(steering->environment->payoffs) ? gain : 0;
    }
    return steering->gains;
}
