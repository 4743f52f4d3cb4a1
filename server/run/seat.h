/* What a seat is told about itself, in JSON. */
#ifndef RUN_SEAT_H
#define RUN_SEAT_H

#include "protocol/seated_learner.h"
#include "run/round_engine.h"

/* One-way, so that a seat cannot work back to the seed that deals the plays. It fits in a JSON number. */
uint64_t seat_seed(uint64_t seed, int32_t player);

/* A built-in learner that knows the seat's description, and is placed where the seat stands. */
enum status seat_make_learner(const struct round_engine *engine, int32_t player, struct learner_choice choice,
                              struct seated_learner **seated, struct error *error);

/* Appends the seat's description. */
enum status seat_describe(const struct round_engine *engine, int32_t player, struct buffer *text,
                          struct error *error);

/* Appends the `recommendations` of the seat's offers. */
enum status seat_recommend(struct round_engine *engine, int32_t player, struct buffer *text,
                           struct error *error);

/* Appends the seat's amount for each sequence. Refuses a rule that pays in another form. */
enum status seat_list_payments(const struct round_engine *engine, int32_t player, enum encoding encoding,
                               struct buffer *text, struct error *error);

/* New strings; NULL when memory is out. */
json_t *seat_name_infoset(const struct round_engine *engine, int32_t player, int32_t infoset);
json_t *seat_name_action(const struct round_engine *engine, int32_t player, int32_t infoset, int32_t action);

/* In the round last played: the means of its plays, for each of those whom the seat stands for. */
struct seat_earnings {
    double payoff;
    double payment;
};

struct seat_earnings seat_last_earnings(const struct round_engine *engine, int32_t player);

/* The player, information set and action of a sequence, as a new object; NULL when memory is out. */
json_t *seat_describe_sequence(const struct round_engine *engine, int32_t player, int32_t sequence);

#endif
