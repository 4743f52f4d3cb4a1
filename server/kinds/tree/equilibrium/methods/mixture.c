#include "kinds/tree/equilibrium/methods/mixture.h"

#include "common/array.h"
#include "kinds/tree/equilibrium/table.h"

/* A plan that `mixed` has already is listed once. `known` numbers those. */
static bool add_plans(const struct tree_solution *part, double share, size_t infosets, struct intern *known,
                      struct tree_solution *mixed)
{
    for (size_t plan = 0; share > 0 && plan < (size_t)part->plan_count; plan++) {
        const int32_t *actions = part->plan_actions + plan * infosets;
        int32_t place = intern_add(known, actions, infosets * sizeof *actions, NULL);
        if (place < 0) {
            return false;
        }
        memcpy(mixed->plan_actions + (size_t)place * infosets, actions, infosets * sizeof *actions);
        mixed->plan_weights[place] += share * part->plan_weights[plan];
        mixed->plan_count = known->count;
    }
    return true;
}

static bool mix_plans(const struct game *game, const struct tree_solution *first,
                      const struct tree_solution *second, double share, struct tree_solution *mixed)
{
    size_t infosets = (size_t)game->infoset_count;
    size_t most = (size_t)first->plan_count + (size_t)second->plan_count;
    SCOPED(intern_free) struct intern known = {0};
    mixed->plan_weights = array_new(most, sizeof *mixed->plan_weights);
    mixed->plan_actions = array_new(most * infosets, sizeof *mixed->plan_actions);
    return mixed->plan_weights && mixed->plan_actions &&
           add_plans(first, 1 - share, infosets, &known, mixed) &&
           add_plans(second, share, infosets, &known, mixed);
}

enum status mixture_make(const struct model *model, const struct tree_solution *first,
                         const struct tree_solution *second, double share, struct tree_solution *mixed,
                         struct error *error)
{
    const struct game *game = model->problem->game;
    if (first->plan_count > 0 && second->plan_count > 0) {
        TRY(memory_status(mix_plans(game, first, second, share, mixed), error));
    }
    if (model->tabular) {
        return table_policy(model->problem, mixed, &mixed->policy, error);
    }
    const struct transcripts *all = &model->transcripts;
    SCOPED_ARRAY(double, mu, all->tree.sequences);
    SCOPED_ARRAY(double, other, all->tree.sequences);
    TRY(memory_status(mu && other && policy_weigh(first->policy, game, all, mu) &&
                          policy_weigh(second->policy, game, all, other),
                      error));
    for (int32_t transcript = 0; transcript < all->tree.sequences; transcript++) {
        mu[transcript] = (1 - share) * mu[transcript] + share * other[transcript];
    }
    return policy_make(game, all, mu, 0, &mixed->policy, error);
}
