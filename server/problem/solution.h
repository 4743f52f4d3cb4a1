/* What a solve gives, in any kind of game. Amounts are in the game's units. */
#ifndef PROBLEM_SOLUTION_H
#define PROBLEM_SOLUTION_H

#include "problem/outline.h"

struct solution {
    struct buffer advice; /* in its kind's own stored form; empty if nothing was solved */
    double value;
    double net_value;        /* less the cost of the prices */
    double upper_bound;      /* on the net value */
    double *deviation_gains; /* [players] the most that each gains by leaving, at least 0 */
    double *prices;          /* [players] zeros unless the problem is priced, or settles for less */
    char method[48];
    bool optimal; /* the bound is met */
};

/* Makes one with no advice, gains or prices yet. The caller frees it even on failure. */
enum status solution_start(struct solution *solution, int32_t players, struct error *error);
/* Also takes a zeroed struct. */
void solution_free(struct solution *solution);

static inline bool solution_exists(const struct solution *solution)
{
    return solution->advice.size > 0;
}

/* All players' prices together. */
double solution_price(const struct solution *solution, int32_t players);
/* An Equilibrium's value, bound, gains and prices, as a new reference. */
json_t *solution_describe(const struct solution *solution, int32_t players);

/* The stored form, which starts with its own version. Loading takes all of `bytes`, and leaves the advice for
 * its kind to check. The caller frees the solution even on failure. */
void solution_save(const struct solution *solution, const struct game_outline *game, struct buffer *bytes);
enum status solution_load(struct cursor *bytes, const struct game_outline *game, struct solution *solution,
                          struct error *error);
/* For a kind that finds the advice damaged. */
enum status solution_refuse(struct error *error);

#endif
