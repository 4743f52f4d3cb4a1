#include "run/request/request_game.h"

#include <math.h>
#include <string.h>

#include "common/array.h"
#include "common/text/number.h"
#include "kinds/catalog.h"
#include "problem/field.h"
#include "protocol/document.h"

#define BY_COST "choose the target with --payment-cost (payment_cost in a request)"
#define ONLY_ROADS "it is for road networks"
#define FOR_ROADS "this file goes with a road network, and the game is none"

/* The settings that not every kind of game takes. */
static const struct setting_need {
    const char *key;
    unsigned needs;
    const char *refusal; /* the whole of it; or NULL, and then: */
    const char *instead;
    const char *is_none; /* a number that stands for leaving it out, or NULL */
} setting_needs[] = {
    {"trips", OFFERS_COMPANION_FILES, .refusal = FOR_ROADS},
    {"nodes", OFFERS_COMPANION_FILES, .refusal = FOR_ROADS},
    {"config", OFFERS_COMPANION_FILES, .refusal = FOR_ROADS},
    {"toll_factor", OFFERS_ROAD_SETTINGS, .instead = ONLY_ROADS},
    {"distance_factor", OFFERS_ROAD_SETTINGS, .instead = ONLY_ROADS},
    {"uptake", OFFERS_ROAD_SETTINGS, .instead = ONLY_ROADS, .is_none = "1"},
    {"slip", OFFERS_SLIP, .instead = "it is for crowds", .is_none = "0"},
    {"model", OFFERS_MODEL,
     .refusal =
         "roads, crowds and Markov games have no model; the game and its model must both be trees or tables"},
    {"target", OFFERS_PROFILE, .instead = BY_COST},
    {"outcome", OFFERS_OUTCOME, .instead = BY_COST},
    {"strict", OFFERS_STRICT, .instead = "raise --margin to put obeying further ahead", .is_none = "0"},
    {"max_price", OFFERS_MAX_PRICE, .instead = BY_COST},
    {"forgive", OFFERS_STEPS,
     .instead =
         "a mediator can punish only in a Markov game, or in a table that --discount or --horizon repeats"},
};

static void add_source(struct problem_reader *reader, const void *bytes, size_t size)
{
    add_to_digest(reader, bytes, size);
    hash_part(&reader->inputs, bytes, size);
}

static enum status read_file(struct problem_reader *reader, const char *key, struct span bytes,
                             struct game_outline *game, struct error *error)
{
    if (catalog_read_game(bytes, reader->reading, &reader->limits->game, game, error) != STATUS_OK) {
        error_blame(error, key);
        return error->status;
    }
    add_source(reader, bytes.start, bytes.size);
    if (game->layout != NULL) {
        add_source(reader, game->note, strlen(game->note));
    }
    SCOPED(buffer_free) struct buffer note = {0};
    buffer_printf(&note, "%s%s", game == &reader->problem->model && *game->note ? "in the model, " : "",
                  game->note);
    return notify(reader, buffer_text(&note), error);
}

/* The other keys of a setting that can be a file: for its text, and for its bytes. */
struct file_keys {
    char text[32];
    char base64[32];
};

static struct file_keys file_keys_of(const char *key)
{
    struct file_keys keys;
    snprintf(keys.text, sizeof keys.text, "%s_text", key);
    snprintf(keys.base64, sizeof keys.base64, "%s_base64", key);
    return keys;
}

static int count_given(const struct problem_reader *reader, const char *key)
{
    const struct file_keys keys = file_keys_of(key);
    return (field_get(reader->body, key) != NULL) + (field_get(reader->body, keys.text) != NULL) +
           (field_get(reader->body, keys.base64) != NULL);
}

static enum status read_game(struct problem_reader *reader, const char *key, struct game_outline *game,
                             struct error *error)
{
    const struct file_keys keys = file_keys_of(key);
    const char *text = NULL;
    const char *builtin = text_of(reader, key, NULL);
    TRY(field_read_text(reader->body, keys.text, &text, error));
    if (count_given(reader, key) != 1) {
        return error_field(error, key, "expected exactly one of %s, %s and %s", key, keys.text, keys.base64);
    }
    if (builtin != NULL) {
        add_source(reader, builtin, strlen(builtin));
        return catalog_make_game(reader, builtin, game, error);
    }
    if (text != NULL) {
        return read_file(reader, keys.text, span_of(text), game, error);
    }
    SCOPED(buffer_free) struct buffer bytes = {0};
    TRY(field_base64(reader->body, keys.base64, &bytes, error));
    return read_file(reader, keys.base64, (struct span){bytes.data, bytes.size}, game, error);
}

/* Makes `*file` the bytes of a file that goes with the game, if it is given. `storage` may get them. */
static enum status read_companion(struct problem_reader *reader, const char *key, struct buffer *storage,
                                  struct span *file, struct error *error)
{
    const struct file_keys keys = file_keys_of(key);
    const char *text = NULL;
    if (count_given(reader, key) == 0) {
        return STATUS_OK;
    }
    if (count_given(reader, key) > 1 || text_of(reader, key, NULL) != NULL) {
        return error_field(error, key, "the mediator reads no file of its own: send one of %s and %s",
                           keys.text, keys.base64);
    }
    TRY(field_read_text(reader->body, keys.text, &text, error));
    TRY(field_base64(reader->body, keys.base64, storage, error));
    *file = text ? span_of(text) : (struct span){storage->data, storage->size};
    add_source(reader, file->start, file->size);
    if (file->size > (uint64_t)reader->limits->game.max_game_bytes) {
        return error_limit(error, "max_game_bytes", "the file of %s is past the limit max_game_bytes", key);
    }
    return STATUS_OK;
}

static enum status read_true_game(struct problem_reader *reader, struct error *error)
{
    struct read_options *reading = reader->reading;
    SCOPED(buffer_free) struct buffer trips = {0};
    SCOPED(buffer_free) struct buffer nodes = {0};
    SCOPED(buffer_free) struct buffer config = {0};
    reading->has_toll_factor = isfinite(reading->toll_factor);
    reading->has_distance_factor = isfinite(reading->distance_factor);
    if (read_companion(reader, "trips", &trips, &reading->trips, error) == STATUS_OK &&
        read_companion(reader, "nodes", &nodes, &reading->nodes, error) == STATUS_OK &&
        read_companion(reader, "config", &config, &reading->config, error) == STATUS_OK) {
        read_game(reader, "game", &reader->problem->game, error);
    }
    reading->trips = reading->nodes = reading->config = (struct span){0};
    return error->status;
}

static enum status check_needs(const struct problem_reader *reader, const struct kind *kind, unsigned among,
                               struct error *error)
{
    for (const struct setting_need *row = setting_needs; row < setting_needs + ARRAY_LENGTH(setting_needs);
         row++) {
        const json_t *value = json_object_get(reader->settings, row->key);
        bool is_none = row->is_none && json_is_number(value) &&
                       strcmp(number_format(json_number_value(value)).text, row->is_none) == 0;
        if ((row->needs & among & ~kind->offers) != 0 && count_given(reader, row->key) > 0 && !is_none) {
            return row->refusal ? error_field(error, row->key, "%s", row->refusal)
                                : reader_refuse(reader, row->key, row->instead, error);
        }
    }
    return STATUS_OK;
}

/* A Markov game has taken the discount and the horizon as it was read. */
static enum status repeat_game(struct problem_reader *reader, struct error *error)
{
    const struct read_options *reading = reader->reading;
    struct game_outline *game = &reader->problem->game;
    const char *key = reading->discount > 0 ? "discount" : "horizon";
    bool is_asked = reading->discount > 0 || reading->horizon > 0;
    if (reading->memory != 1 && !(is_asked && game->strategic)) {
        return error_field(error, "memory",
                           "memory is for a game in strategic form that --discount or --horizon repeats");
    }
    if (!is_asked) {
        return STATUS_OK;
    }
    const double repetition[] = {reading->discount, (double)reading->horizon, (double)reading->memory};
    hash_part(&reader->inputs, repetition, sizeof repetition);
    if ((game->kind->offers & OFFERS_STEPS) != 0) {
        return STATUS_OK;
    }
    if (!game->strategic) {
        return error_field(error, key, "%s repeats a game in strategic form, and this is %s", key,
                           game->kind->noun);
    }
    if (catalog_repeat_game(reading, &reader->limits->game, game, error) != STATUS_OK) {
        error_blame(error, key);
    }
    return error->status;
}

enum status request_read_games(struct problem_reader *reader, struct error *error)
{
    struct problem *problem = reader->problem;
    problem->terms.capped = isfinite(problem->terms.max_price);
    TRY(read_true_game(reader, error));
    TRY(repeat_game(reader, error));
    TRY(check_needs(reader, problem->game.kind, ~0U, error));
    if (count_given(reader, "model") == 0) {
        return STATUS_OK;
    }
    if (read_game(reader, "model", &problem->model, error) != STATUS_OK) {
        if (strncmp(error->field, "model", strlen("model")) != 0) {
            error_blame(error, "model");
        }
        return error->status;
    }
    return check_needs(reader, problem->model.kind, OFFERS_MODEL, error);
}

json_t *request_refused_settings(const struct kind *kind)
{
    json_t *keys = json_array();
    for (const struct setting_need *row = setting_needs; row < setting_needs + ARRAY_LENGTH(setting_needs);
         row++) {
        if ((row->needs & ~kind->offers) != 0) {
            document_append(&keys, json_string(row->key));
        }
    }
    return keys;
}
