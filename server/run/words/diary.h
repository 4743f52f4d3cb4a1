/* What one seat did and got, by name: its totals, its latest rounds, and its moves in the open one. It is a
 * JSON object with the members of the API's Turn that have those names. */
#ifndef RUN_WORDS_DIARY_H
#define RUN_WORDS_DIARY_H

#include "run/round_engine.h"

/* NULL when memory is out. The others leave out what memory does not hold. */
json_t *diary_new(void);
/* Before a step: notes the seat's moves in it. */
void diary_note_moves(json_t *diary, const struct round_engine *engine, int32_t player, bool by_stand_in);
/* After a step that answered the seat: where each step has its rewards, adds them to those moves. */
void diary_note_rewards(json_t *diary, struct play_steps steps);
void diary_clear_moves(json_t *diary);
/* After the step that ended a round. `revealed` may be NULL. */
void diary_close_round(json_t *diary, const struct round_engine *engine, int32_t player, bool absent,
                       json_t *revealed);

/* With the setting `reveal`, in reveal.c: how a round went for everybody. Nothing else in a turn looks at
 * another seat. */

/* Before a step: adds all seats' moves to `moves`, an object that starts each round empty. */
void reveal_note_moves(json_t *moves, const struct round_engine *engine);
/* After the step that ended a round: a text for the seat, or NULL when memory is out. */
json_t *reveal_describe(const json_t *moves, const struct round_engine *engine, int32_t player);

#endif
