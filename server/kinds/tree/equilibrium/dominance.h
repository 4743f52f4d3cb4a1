/* Terminals that no equilibrium reaches, by iterated dominance.
 *
 * A long chain of dominated actions, as in the centipede game or the traveller's dilemma, defeats floating
 * point. Advice whose chance shrinks geometrically along the chain misses the incentives by less than any
 * tolerance, and is worth far more than the optimum. This finds such chains by comparing payoffs alone, so
 * nothing is rounded. */
#ifndef KINDS_TREE_EQUILIBRIUM_DOMINANCE_H
#define KINDS_TREE_EQUILIBRIUM_DOMINANCE_H

#include "kinds/tree/game/game.h"
#include "problem/concept.h"

/* Marks terminals that have chance 0, when all obey, in every equilibrium of the concept; it need not find
 * them all. `unreached` is [terminal_count], and starts all false. The search ends after visiting about
 * `steps` nodes. If it looks `deeply`, it also lets a player who has switched go on by its safest strategy,
 * and knows that a mediator who takes reports cannot answer a hidden move at once. False when memory is out.
 */
bool dominance_find(const struct game *game, const struct concept_info *concept_info, int64_t steps,
                    bool deeply, bool *unreached);

#endif
