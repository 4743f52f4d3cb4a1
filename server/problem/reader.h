/* What the steps that read a create body share, among them each kind's own. */
#ifndef PROBLEM_READER_H
#define PROBLEM_READER_H

#include <sodium.h>

#include "problem/problem.h"
#include "protocol/run_settings.h"

struct request_limits {
    struct game_limits game;
    int64_t max_playouts;
    bool solve_follows; /* so a built-in game that is too large for one need not be built */
    bool stored;        /* the body is one that request_parse resolved, in this release or an earlier one */
};

struct problem_reader {
    crypto_generichash_state digest; /* of all that a solve depends on */
    crypto_generichash_state inputs; /* of the games' sources alone */
    json_t *body;
    const struct request_limits *limits;
    struct read_options *reading;
    struct problem *problem;
    json_t *settings; /* the API's Settings, so far */
    json_t *notices;
};

/* A setting as a text, or `otherwise`. */
static inline const char *text_of(const struct problem_reader *reader, const char *key, const char *otherwise)
{
    const char *text = json_string_value(json_object_get(reader->settings, key));
    return text ? text : otherwise;
}

static inline bool only_solves(const struct problem_reader *reader)
{
    return json_is_true(json_object_get(reader->settings, "solve_only"));
}

/* Records what a setting came to, and takes the reference to that. */
static inline enum status record(struct problem_reader *reader, const char *key, json_t *value,
                                 struct error *error)
{
    return json_object_set_new(reader->settings, key, value) ? error_no_memory(error) : STATUS_OK;
}

static inline enum status notify(struct problem_reader *reader, const char *sentence, struct error *error)
{
    return sentence[0] != '\0' && json_array_append_new(reader->notices, json_string(sentence))
               ? error_no_memory(error)
               : STATUS_OK;
}

/* The setting's value does not fit the kind of game. */
static inline enum status reader_refuse(const struct problem_reader *reader, const char *key,
                                        const char *instead, struct error *error)
{
    return error_field(error, key, "%s as given does not fit %s; %s", key, reader->problem->game.kind->noun,
                       instead);
}

static inline void hash_part(crypto_generichash_state *state, const void *bytes, size_t size)
{
    uint64_t length = size;
    crypto_generichash_update(state, (const unsigned char *)&length, sizeof length);
    crypto_generichash_update(state, bytes, size);
}

static inline void add_to_digest(struct problem_reader *reader, const void *bytes, size_t size)
{
    hash_part(&reader->digest, bytes, size);
}

#endif
