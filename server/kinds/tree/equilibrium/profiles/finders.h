/* Ways to find a behaviour profile in the game itself, with no mediator in it, at which little or nothing is
 * gained by leaving. The certificate judges what they find. */
#ifndef KINDS_TREE_EQUILIBRIUM_PROFILES_FINDERS_H
#define KINDS_TREE_EQUILIBRIUM_PROFILES_FINDERS_H

#include "kinds/tree/equilibrium/problem.h"
#include "kinds/tree/mediated/mediated.h"

struct profile_search {
    const struct solve_problem *problem;
    const struct mediated_game *plain; /* the game under TARGET_NONE */
    int64_t rounds;                    /* for learners */

    /* What the finder gives. The last two are for nash_certify, and start as zeros. */
    double *profile; /* it starts as each set's first action */
    double *weights;
    bool seeks_chains;
};

/* STATUS_FAILED if it does not apply or finds nothing. */
typedef enum status profile_finder(struct profile_search *search, struct error *error);

/* The sequence-form LP of Koller, Megiddo and von Stengel, for two players whose interests are exactly
 * opposed. */
profile_finder find_minimax;
/* Starts from the play that is best for the objective, and lets the players answer each other. */
profile_finder find_pure;
/* The same, but each set's action is the best beside those chosen before it. So players find a code, where
 * they need one. */
profile_finder find_greedily;
/* Backward induction, where all see all moves before the joint move in hand. */
profile_finder find_by_induction;
/* The play of no-regret learners. It applies to every game. */
profile_finder find_by_learning;

static inline void profile_choose(const struct game *game, int32_t infoset, int32_t chosen, double *profile)
{
    const struct game_infoset *set = &game->infosets[infoset];
    for (int32_t action = 0; action < set->actions; action++) {
        profile[set->first_action + action] = action == chosen;
    }
}

#endif
