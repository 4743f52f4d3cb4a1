/* The functions of the tree's kind that have files of their own. */
#ifndef KINDS_TREE_PARTS_H
#define KINDS_TREE_PARTS_H

#include "kinds/tree/equilibrium/solution.h"
#include "kinds/tree/tree.h"
#include "problem/problem.h"
#include "problem/reader.h"

/* The concept that the body names, or the default. */
static inline const char *tree_concept_name(const struct problem_reader *reader)
{
    return text_of(reader, "concept", run_settings[RUN_SETTING_concept].flag.fallback);
}

enum status tree_read_target(struct problem_reader *reader, struct error *error);
/* The game and its model get the same joint moves, if the flag or the game's file asks for them. */
enum status tree_join_moves(struct problem_reader *reader, struct error *error);
/* Gives a notice if the flag was not given, and would change the mediated game of the concept. */
enum status tree_notify_of_order(struct problem_reader *reader, struct error *error);

json_t *tree_describe_target(const struct problem *problem, const struct solution *solution,
                             const struct equilibrium_detail *detail);
json_t *tree_describe_play(const struct problem *problem, const struct environment *environment,
                           struct outcome_shares shares, int64_t most_nodes);

/* For a target that a model's payoffs chose: its value, gains and prices in the true game. The caller frees
 * `figures`, also on failure. */
enum status tree_find_true_figures(const struct problem *problem, const struct policy *policy,
                                   struct solution *figures, struct error *error);
json_t *tree_describe_worth(const struct problem *problem, const struct solution *solution);

#endif
