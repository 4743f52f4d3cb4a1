/* What the *payer*, the party that gives the payments under an external rule, is told and sends. */
#ifndef RUN_PAYER_H
#define RUN_PAYER_H

#include "run/round_engine.h"

/* Appends JSON: the seats' decision problems, and the bounds on payments. */
enum status payer_describe(const struct round_engine *engine, struct buffer *text, struct error *error);
/* Appends the round that it is to pay for, and what was seen of the one before. JSON also has the rounds
 * that it was late for. */
enum status payer_describe_turn(const struct round_engine *engine, int64_t absent, enum encoding encoding,
                                struct buffer *text, struct error *error);

/* Turns a JSON post into the binary one: all seats' payments, end to end. */
enum status payer_read_json(const struct round_engine *engine, const struct buffer *body,
                            struct buffer *payments, struct error *error);
/* Takes a round's payments, or the same ones again. A refusal changes nothing. */
enum status payer_post(struct round_engine *engine, int64_t round, const struct buffer *payments,
                       struct error *error);
/* For a payer that is late. */
enum status payer_post_nothing(struct round_engine *engine, struct error *error);

#endif
