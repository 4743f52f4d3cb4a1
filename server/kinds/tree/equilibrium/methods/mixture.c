#include "kinds/tree/equilibrium/methods/mixture.h"

#include "common/array.h"
#include "kinds/tree/equilibrium/table.h"

/* A plan that `mixed` has already is listed once. `known` numbers those. */
static bool add_plans(const struct game *game, const struct tree_solution *part, double share,
                      struct intern *known, struct tree_solution *mixed)
{
    size_t infosets = (size_t)game->infoset_count;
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

enum status mixture_make(const struct model *model, const struct tree_solution *first,
                         const struct tree_solution *second, double share, struct tree_solution *mixed,
                         struct error *error)
{
    const struct game *game = model->problem->game;
    if (first->plan_count > 0 && second->plan_count > 0) {
        SCOPED(intern_free) struct intern known = {0};
        TRY(memory_status(
            tree_solution_make_plans(mixed, game, (size_t)first->plan_count + (size_t)second->plan_count) &&
                add_plans(game, first, 1 - share, &known, mixed) &&
                add_plans(game, second, share, &known, mixed),
            error));
    }
    if (model->tabular) {
        return table_policy(model->problem, mixed, &mixed->policy, error);
    }
    const struct transcripts *all = &model->open->transcripts;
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
