/* Trajectory feedback: deals a round's plays, and collects the seats' moves in batches.
 *
 * A round is referee_deal, then referee_advance until referee_is_over. Between rounds the referee holds no
 * state: its random numbers come from the seed and the round's number. */
#ifndef STEERING_REFEREE_H
#define STEERING_REFEREE_H

#include "steering/steering.h"

struct referee;

/* `steering` must outlive the result. */
enum status referee_new(struct steering *steering, struct referee **referee, struct error *error);
/* Also takes NULL. */
void referee_free(struct referee *referee);

/* Starts the open round. It may be over at once, if no play reaches a decision. */
void referee_deal(struct referee *referee);

/* The seat's information sets at which plays now wait: sorted, one entry per play, and maybe none. Until the
 * round is over some seat has one. */
const int32_t *referee_prompts(const struct referee *referee, int32_t player, size_t *count);

/* Takes, per player, a legal action for each prompt, and plays on to the next prompts. */
void referee_advance(struct referee *referee, const int32_t *const *actions);

/* True once every play has ended. The round is then paid and booked in the steering. */
bool referee_is_over(const struct referee *referee);

/* Valid from the end of a round until the next deal. */
struct play_results referee_results(const struct referee *referee, int32_t player);
/* Where plays have many steps: what came of the seat's last actions in this round. Valid until the next move.
 */
struct play_steps referee_steps(const struct referee *referee, int32_t player);

#endif
