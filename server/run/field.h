/* The values of a create body. A null counts as absent, and a number may come as a string. Errors name the
 * key. */
#ifndef RUN_FIELD_H
#define RUN_FIELD_H

#include <jansson.h>

#include "common/buffer.h"

/* NULL if the key is absent. */
const json_t *field_get(const json_t *body, const char *key);

/* Refuses any key but `keys`, which ends with NULL. */
enum status field_check_keys(const json_t *body, const char *const *keys, struct error *error);

/* Each leaves `*value` as it is if the key is absent. */
enum status field_text(const json_t *body, const char *key, const char **value, struct error *error);
enum status field_flag(const json_t *body, const char *key, bool *value, struct error *error);
enum status field_integer(const json_t *body, const char *key, int64_t least, int64_t most, int64_t *value,
                          struct error *error);
enum status field_real(const json_t *body, const char *key, double least, double most, double *value,
                       struct error *error);

/* Appends the bytes that a base64 value stands for. */
enum status field_base64(const json_t *body, const char *key, struct buffer *bytes, struct error *error);

#endif
