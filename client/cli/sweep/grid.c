#include "cli/sweep/grid.h"

#include "cli/output/print.h"
#include "common/array.h"
#include "protocol/document.h"
#include "protocol/fields.h"

enum {
    MOST_RUNS = 100000
};

static enum status check_values(const char *key, const json_t *values, struct error *error)
{
    if (json_array_size(values) == 0) {
        return error_set(error, STATUS_INVALID, "vary.%s must be a list of one value or more", key);
    }
    json_auto_t *seen = json_object();
    SCOPED(buffer_free) struct buffer text = {0};
    for (size_t i = 0; i < json_array_size(values); i++) {
        buffer_clear(&text);
        print_append_value(&text, json_array_get(values, i));
        if (json_object_get(seen, buffer_text(&text))) {
            return error_set(error, STATUS_INVALID, "vary.%s lists %s twice", key, buffer_text(&text));
        }
        TRY(memory_status(json_object_set_new(seen, buffer_text(&text), json_null()) == 0, error));
    }
    return STATUS_OK;
}

static enum status count_runs(struct sweep_grid *grid, struct error *error)
{
    if (grid->vary && !json_is_object(grid->vary)) {
        return error_set(error, STATUS_INVALID, "vary must map keys to lists, as in {\"seed\": [1, 2, 3]}");
    }
    if (field_get(grid->document, "solve_only") || json_object_get(grid->vary, "solve_only")) {
        return error_set(error, STATUS_INVALID, "a sweep plays its runs, so it does not take solve_only");
    }
    grid->count = 1;
    for (void *at = json_object_iter(grid->vary); at; at = json_object_iter_next(grid->vary, at)) {
        TRY(check_values(json_object_iter_key(at), json_object_iter_value(at), error));
        grid->count *= json_array_size(json_object_iter_value(at));
        if (grid->count > MOST_RUNS) {
            return error_set(error, STATUS_INVALID, "vary makes more than %d runs; split the sweep",
                             MOST_RUNS);
        }
    }
    return STATUS_OK;
}

static enum status read_axes(struct sweep_grid *grid, struct error *error)
{
    for (size_t i = 0; grid->paths && i < ARRAY_LENGTH(grid->axes); i++) {
        struct grid_axis *axis = &grid->axes[i];
        if (json_array_size(grid->paths) != ARRAY_LENGTH(grid->axes) ||
            json_unpack(json_array_get(grid->paths, i), "{s:i, s:i, s:s !}", "player", &axis->player,
                        "sequence", &axis->sequence, "label", &axis->label) ||
            axis->player < 1 || axis->sequence < 1) {
            return error_set(
                error, STATUS_INVALID,
                "paths must list two axes such as {\"player\": 1, \"sequence\": 2, \"label\": \"stag\"}");
        }
    }
    return STATUS_OK;
}

enum status grid_make(json_t *document, const char *folder, struct sweep_grid *grid, struct error *error)
{
    grid->document = document;
    grid->folder = folder;
    if (!json_is_object(document)) {
        return error_set(error, STATUS_INVALID, "expected a JSON object: a create body with the key vary");
    }
    grid->vary = field_get(document, "vary");
    grid->paths = field_get(document, "paths");
    grid->sources = field_get(document, "sources");
    bool are_paths = grid->sources == NULL || json_is_array(grid->sources);
    for (size_t i = 0; i < json_array_size(grid->sources); i++) {
        are_paths = are_paths && json_is_string(json_array_get(grid->sources, i));
    }
    if (!are_paths) {
        return error_set(error, STATUS_INVALID, "sources must list files, as in [\"weights.pt\"]");
    }
    TRY(count_runs(grid, error));
    return read_axes(grid, error);
}

/* NULL unless the key varies. */
static json_t *varied_value(const struct sweep_grid *grid, size_t run, const char *key)
{
    size_t stride = grid->count;
    for (void *at = json_object_iter(grid->vary); at; at = json_object_iter_next(grid->vary, at)) {
        const json_t *values = json_object_iter_value(at);
        stride /= json_array_size(values);
        if (strcmp(json_object_iter_key(at), key) == 0) {
            return json_array_get(values, run / stride % json_array_size(values));
        }
    }
    return NULL;
}

json_t *grid_varied(const struct sweep_grid *grid, size_t run)
{
    json_t *varied = json_object();
    for (void *at = json_object_iter(grid->vary); at; at = json_object_iter_next(grid->vary, at)) {
        const char *key = json_object_iter_key(at);
        varied = document_join(varied, json_pack("{s:O}", key, varied_value(grid, run, key)));
    }
    return varied;
}

enum status grid_request(const struct sweep_grid *grid, size_t run, struct typed_request *request,
                         struct error *error)
{
    json_t *typed = json_copy(grid->document);
    json_object_del(typed, "vary");
    json_object_del(typed, "paths");
    json_object_del(typed, "sources");
    return request_make(document_join(typed, grid_varied(grid, run)), grid->folder, request, error);
}

bool grid_agree(const struct sweep_grid *grid, size_t run, size_t other, const char *key)
{
    return varied_value(grid, run, key) == varied_value(grid, other, key);
}

void grid_name_run(const struct sweep_grid *grid, size_t run, struct error *error)
{
    SCOPED(buffer_free) struct buffer name = {0};
    SCOPED(buffer_free) struct buffer value = {0};
    for (void *at = json_object_iter(grid->vary); at; at = json_object_iter_next(grid->vary, at)) {
        buffer_clear(&value);
        print_append_value(&value, varied_value(grid, run, json_object_iter_key(at)));
        buffer_printf(&name, "%s %s=%.60s", name.size ? "," : "with", json_object_iter_key(at),
                      buffer_text(&value));
    }
    if (name.size) {
        print_amend(error, "%s: %s", buffer_text(&name), error->message);
    }
}
