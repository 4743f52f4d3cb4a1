/* The parts of the Markov kind that its row is made of. */
#ifndef KINDS_MARKOV_PARTS_H
#define KINDS_MARKOV_PARTS_H

#include "kinds/markov/values/modes.h"
#include "problem/problem.h"

static inline struct modes markov_modes(const struct problem *problem)
{
    const struct markov *game = problem->game.own;
    return modes_make(game, game->forgive);
}

/* solver/solve.c */
enum status markov_solve(const struct problem *problem, const struct game_limits *limits,
                         const struct solve_watcher *watcher, struct solution *solution, struct error *error);

/* play/open.c */
enum status markov_open(const struct problem *problem, const struct solution *solution,
                        struct play_setup options, struct environment **environment, struct error *error);

/* documents.c */
bool markov_describe_game(const struct game_outline *game, json_t *document);
json_t *markov_describe_target(const struct problem *problem, const struct solution *solution,
                               const struct equilibrium_detail *detail);
json_t *markov_describe_play(const struct problem *problem, const struct environment *environment,
                             struct outcome_shares shares, int64_t most_nodes);
void markov_name_outcome(const struct environment *environment, int32_t outcome, struct buffer *text);

#endif
