/* The values of a create body. A null counts as absent, and a number or a switch may come as a string. Errors
 * name the key. */
#ifndef PROBLEM_FIELD_H
#define PROBLEM_FIELD_H

#include "common/buffer.h"
#include "protocol/fields.h"
#include "protocol/run_settings.h"

/* Refuses a key that a create body cannot have. */
enum status field_check_keys(json_t *body, struct error *error);

/* Leaves `*value` as it is if the key is absent. */
enum status field_read_text(const json_t *body, const char *key, const char **value, struct error *error);

/* Where a setting is stored, by the name of its kind. */
union field_member {
    bool *SWITCH;
    unsigned *WORD;
    int64_t *INTEGER;
    double *REAL;
};

/* Checks the setting, and stores it or its default. The caller owns `*value`, its form in the API's Settings:
 * null for a list, a file, or an absent text. */
enum status field_setting(const json_t *body, const struct run_setting *setting, union field_member member,
                          json_t **value, struct error *error);

/* Appends the bytes that a base64 value stands for. */
enum status field_base64(const json_t *body, const char *key, struct buffer *bytes, struct error *error);

#endif
