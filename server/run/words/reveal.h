/* With the setting `reveal`: how a round went for everybody. Nothing else in a turn looks at another seat. */
#ifndef RUN_WORDS_REVEAL_H
#define RUN_WORDS_REVEAL_H

#include "run/round_engine.h"

/* Before a step: adds all seats' moves to `moves`, an object that starts each round empty. */
void reveal_note_moves(json_t *moves, const struct round_engine *engine);
/* After the step that ended a round: a text for the seat, or NULL when memory is out. */
json_t *reveal_describe(const json_t *moves, const struct round_engine *engine, int32_t player);

#endif
