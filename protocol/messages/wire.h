/* What the encoders and decoders of a round's messages share. Private to protocol/. */
#ifndef PROTOCOL_MESSAGES_WIRE_H
#define PROTOCOL_MESSAGES_WIRE_H

#include "protocol/document.h"
#include "protocol/message.h"

/* Documents for these are read with JSON_DECODE_INT_AS_REAL, so that 1 and 1.0 are the same number. */

/* False unless `value` is a whole number from 0 to `most`. */
bool wire_read_whole(const json_t *value, double most, int64_t *whole);

/* Each appends the list's entries to `storage`, and errors name `field`. */
enum status wire_read_numbers(const json_t *list, const char *field, struct buffer *storage,
                              struct error *error);
enum status wire_read_indices(const json_t *list, const char *field, struct buffer *storage,
                              struct error *error);

void wire_write_indices(const int32_t *values, size_t count, struct buffer *text);

/* False unless it is an offer. */
bool offer_read_binary(struct cursor *bytes, struct offer *offer);
bool offer_read_json(const json_t *document, struct offer *offer);

/* steps.c: a reply's steps in JSON, as a list of objects. Reading appends their binary form. */
void wire_write_steps(struct play_steps steps, struct buffer *text);
bool wire_read_steps(const json_t *list, struct buffer *storage);

#endif
