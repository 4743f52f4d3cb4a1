#include "common/treeplex.h"

#include <math.h>

#include "common/array.h"

enum status treeplex_init(struct treeplex *treeplex, struct error *error)
{
    *treeplex = (struct treeplex){.sequences = 1};
    TRY(memory_status(array_reserve(treeplex->first, treeplex->first_capacity, 1), error));
    treeplex->first[0] = 1;
    return STATUS_OK;
}

void treeplex_free(struct treeplex *treeplex)
{
    free(treeplex->parent);
    free(treeplex->first);
    *treeplex = (struct treeplex){0};
}

enum status treeplex_add(struct treeplex *treeplex, int32_t parent, int32_t actions, struct error *error)
{
    if (parent < 0 || parent >= treeplex->sequences || actions < 1 ||
        actions > INT32_MAX - treeplex->sequences) {
        return error_set(error, STATUS_INVALID,
                         "information set %d needs an earlier sequence as its parent, and an action",
                         treeplex->infosets);
    }
    size_t count = (size_t)treeplex->infosets + 1;
    if (!array_reserve(treeplex->parent, treeplex->parent_capacity, count) ||
        !array_reserve(treeplex->first, treeplex->first_capacity, count + 1)) {
        return error_no_memory(error);
    }
    treeplex->parent[treeplex->infosets++] = parent;
    treeplex->sequences += actions;
    treeplex->first[treeplex->infosets] = treeplex->sequences;
    return STATUS_OK;
}

void treeplex_strategy(const struct treeplex *treeplex, const double *behaviour, double *strategy)
{
    strategy[0] = 1;
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        double reach = strategy[treeplex->parent[infoset]];
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            strategy[at] = reach * behaviour[at];
        }
    }
}

void treeplex_normalise(const double *weights, int32_t actions, double least, double *probabilities)
{
    int32_t heaviest = 0;
    double sum = 0;
    for (int32_t action = 0; action < actions; action++) {
        heaviest = weights[action] > weights[heaviest] ? action : heaviest;
        probabilities[action] = weights[action] > least ? weights[action] : 0;
        sum += probabilities[action];
    }
    if (sum == 0) {
        sum = probabilities[heaviest] = 1;
    }
    for (int32_t action = 0; action < actions; action++) {
        probabilities[action] /= sum;
    }
}

double treeplex_best_value(const struct treeplex *treeplex, double *utility)
{
    for (int32_t infoset = treeplex->infosets - 1; infoset >= 0; infoset--) {
        double best = utility[treeplex->first[infoset]];
        for (int32_t at = treeplex->first[infoset] + 1; at < treeplex->first[infoset + 1]; at++) {
            best = utility[at] > best ? utility[at] : best;
        }
        utility[treeplex->parent[infoset]] += best;
    }
    return utility[0];
}

static double infoset_mass(const struct treeplex *treeplex, const double *strategy, int32_t infoset)
{
    double mass = 0;
    for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
        mass += strategy[at];
    }
    return mass;
}

enum status treeplex_check(const struct treeplex *treeplex, const double *strategy, size_t length,
                           struct error *error)
{
    if (length != (size_t)treeplex->sequences) {
        return error_field(error, "strategy", "strategy has %zu entries; expected %d, one per sequence",
                           length, treeplex->sequences);
    }
    for (size_t at = 0; at < length; at++) {
        if (!isfinite(strategy[at])) {
            return error_field(error, "strategy", "strategy[%zu] is not a finite number", at);
        }
        if (strategy[at] < -TREEPLEX_TOLERANCE) {
            return error_field(error, "strategy", "strategy[%zu] is %g; expected a probability", at,
                               strategy[at]);
        }
    }
    if (fabs(strategy[0] - 1) > TREEPLEX_TOLERANCE) {
        return error_field(error, "strategy", "strategy[0] is %.9g; expected 1, for the empty sequence",
                           strategy[0]);
    }
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        double mass = infoset_mass(treeplex, strategy, infoset);
        int32_t parent = treeplex->parent[infoset];
        if (!(fabs(mass - strategy[parent]) <= TREEPLEX_TOLERANCE)) {
            return error_field(
                error, "strategy",
                "strategy breaks the flow at information set %d: entries %d to %d sum to %.9g; "
                "expected %.9g, as in its parent entry %d",
                infoset, treeplex->first[infoset], treeplex->first[infoset + 1] - 1, mass, strategy[parent],
                parent);
        }
    }
    return STATUS_OK;
}

void treeplex_repair(const struct treeplex *treeplex, double *strategy)
{
    /* Entries this small would make later arithmetic denormal, and so slow. */
    const double least = 1e-100;
    strategy[0] = 1;
    for (int32_t at = 1; at < treeplex->sequences; at++) {
        strategy[at] = strategy[at] > least ? strategy[at] : 0;
    }
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        double mass = infoset_mass(treeplex, strategy, infoset);
        double reach = strategy[treeplex->parent[infoset]];
        if (mass == reach) {
            continue;
        }
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            strategy[at] =
                mass > 0 ? strategy[at] / mass * reach : reach / treeplex_actions(treeplex, infoset);
        }
    }
}

int32_t sequence_owner(const struct treeplex *treeplex, int32_t sequence)
{
    int32_t low = 0;
    int32_t high = treeplex->infosets;
    while (high - low > 1) {
        int32_t middle = low + (high - low) / 2;
        if (treeplex->first[middle] <= sequence) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}
