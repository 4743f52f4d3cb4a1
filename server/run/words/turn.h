/* A seat's turn in words: the API's Turn, and the answer to it.
 *
 * It is made from the seat's own description, prompts, offer and results. Only with the setting `reveal` does
 * it hold more. */
#ifndef RUN_WORDS_TURN_H
#define RUN_WORDS_TURN_H

#include "run/attendance.h"

/* The choice that the seat is to make now, if any. `engine` is NULL once the run has finished. */
struct turn_id turn_open(const struct round_engine *engine, const struct conversation *conversation,
                         int32_t player);

static inline bool turn_id_equal(struct turn_id a, struct turn_id b)
{
    return a.round == b.round && a.step == b.step && a.play == b.play;
}

/* The members that tell of the game and of the open choice, with their defaults where there is none. */
json_t *turn_describe(const struct round_engine *engine, int32_t player, struct turn_id id);

struct turn_answer {
    json_t *action;    /* a string */
    struct turn_id id; /* of round 0 if it names none */
    bool is_fallback;
};

/* From JSON, or from a body that is only the action. */
enum status turn_read_answer(const struct buffer *body, struct turn_answer *answer, struct error *error);
void turn_answer_free(struct turn_answer *answer);
/* Finds the action of an open choice. A refusal lists those that there are. */
enum status turn_find_action(const struct round_engine *engine, int32_t player, struct turn_id id,
                             const json_t *given, int32_t *action, struct error *error);

/* Adds `text` and `short_text`, which say nothing that the other members do not. False when memory is out. */
bool turn_add_text(json_t *turn);

#endif
