/* A number per terminal. For a strategic game it may be laid out as the game's own table is, and its labels
 * then say which number is whose. Otherwise it is a list. */
#include <inttypes.h>

#include "common/array.h"
#include "formats/cell.h"
#include "formats/error_text.h"
#include "kinds/tree/game/files.h"
#include "kinds/tree/game/files/table/grid.h"
#include "kinds/tree/game/files/table/labels.h"
#include "kinds/tree/game/files/table/numbers.h"
#include "kinds/tree/game/files/table/profiles.h"

/* Sets each action's place among the labels. False unless those are the player's own, in any order. */
static bool match_labels(const struct game *game, int32_t player, const struct intern *labels,
                         int32_t *places)
{
    const struct game_infoset *infoset = &game->infosets[player];
    bool matched = labels->count == infoset->actions;
    for (int32_t entry = infoset->first_action; matched && entry < infoset->first_action + infoset->actions;
         entry++) {
        places[entry] =
            intern_find(labels, game->action_labels[entry], strlen(game->action_labels[entry]) + 1);
        matched = places[entry] >= 0 && !game->action_label_repeats[entry];
    }
    return matched;
}

/* For labels that are not exactly the player's own. */
static enum status place_other_labels(const struct game *game, int32_t player, const struct intern *labels,
                                      const struct values_file *file, int32_t *places, struct error *error)
{
    const struct game_infoset *infoset = &game->infosets[player];
    int32_t count = infoset->actions;
    SCOPED_ARRAY(struct csv_cell, cells, 2 * (size_t)count);
    TRY(memory_status(cells != NULL, error));
    bool compared = file->options->aligns_labels && labels->count == count;
    for (int32_t action = 0; compared && action < count; action++) {
        cells[action].text = span_of(game->action_labels[infoset->first_action + action]);
        cells[count + action].text = span_of(intern_key(labels, action, &(size_t){0}));
    }
    struct label_match match;
    TRY(labels_match(cells, compared ? cells + count : NULL, count, places + infoset->first_action, &match,
                     error));
    if (match.fit == FIT_CLASHING) {
        return error_set(
            error, STATUS_INVALID,
            "player %d's labels are partly the game's, in other places, but %s does not fit; give the "
            "game's own labels, each once and in any order",
            player + 1, error_text_quote(match.odd).text);
    }
    if (match.fit == FIT_OTHER_NAMES) {
        buffer_printf(file->note,
                      "; player %d's labels, such as %s, are not the game's, and are taken in their order",
                      player + 1, error_text_quote(match.odd).text);
    } else if (file->options->aligns_labels && labels->count > 1 && !compared) {
        buffer_printf(file->note, "; player %d's labels repeat, and are taken in their order", player + 1);
    }
    return STATUS_OK;
}

/* `source` is in the order of the terminals, but for each player's actions, which are in that of its labels.
 */
static enum status arrange(const struct game *game, const struct intern *labels, const double *source,
                           const struct values_file *file, double *values, struct error *error)
{
    SCOPED_ARRAY(int32_t, places, game->action_count);
    TRY(memory_status(places != NULL, error));
    for (int32_t player = 0; game->players == 2 && player < 2; player++) {
        if (!match_labels(game, player, &labels[player], places) &&
            match_labels(game, 1 - player, &labels[player], places)) {
            return error_set(error, STATUS_INVALID,
                             "player %d's labels stand where player %d's belong: transpose the table",
                             2 - player, player + 1);
        }
    }
    for (int32_t player = 0; player < game->players; player++) {
        if (!match_labels(game, player, &labels[player], places)) {
            TRY(place_other_labels(game, player, &labels[player], file, places, error));
        }
    }
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        int32_t place = 0;
        for (int32_t player = 0, stride = 1; player < game->players;
             stride *= game->infosets[player++].actions) {
            const struct game_infoset *infoset = &game->infosets[player];
            place += stride * places[infoset->first_action + terminal / stride % infoset->actions];
        }
        values[terminal] = source[place];
    }
    return STATUS_OK;
}

static bool has_shape(const struct grid *grid, int64_t rows, int64_t columns)
{
    return grid->values != NULL && grid->width == 1 && grid->rows == rows && grid->columns == columns;
}

static bool heads_list(const struct grid *grid)
{
    for (int64_t column = 0; grid->column_labels != NULL && column < grid->columns; column++) {
        if (cell_is_one_of(grid->column_labels[column].text, "terminal objective value")) {
            return true;
        }
    }
    return false;
}

static enum status arrange_grid(const struct game *game, const struct grid *grid,
                                const struct values_file *file, double *values, struct error *error)
{
    struct intern labels[2] = {0};
    SCOPED(buffer_free) struct buffer label = {0};
    for (int player = 0; player < 2; player++) {
        const struct csv_cell *cells = player ? grid->column_labels : grid->row_labels;
        for (int32_t action = 0; cells != NULL && action < game->infosets[player].actions; action++) {
            csv_unescape(cells[action], &label);
            if (intern_add(&labels[player], buffer_text(&label), label.size + 1, NULL) < 0 || label.failed) {
                error_no_memory(error);
            }
        }
    }
    if (!error->status) {
        arrange(game, labels, grid->values, file, values, error);
    }
    intern_free(&labels[0]);
    intern_free(&labels[1]);
    return error->status;
}

/* This and the next give STATUS_NOT_FOUND, with no error recorded, for a file of another kind. */
static enum status read_matrix(const struct game *game, struct stream stream, const struct values_file *file,
                               double *values, struct error *error)
{
    int64_t rows = game->infosets[0].actions;
    int64_t columns = game->infosets[1].actions;
    const enum table_labels labels[] = {LABELS_AUTO, LABELS_NONE, file->options->labels};
    enum status status = STATUS_NOT_FOUND;
    for (size_t i = 0; status == STATUS_NOT_FOUND && i < ARRAY_LENGTH(labels); i++) {
        SCOPED(grid_free) struct grid grid = {0};
        struct error cause = {0};
        bool read = search_grid(stream, &(struct read_options){TABLE_ZERO_SUM, .labels = labels[i]}, &grid,
                                &cause) == STATUS_OK &&
                    !heads_list(&grid);
        if (read && has_shape(&grid, rows, columns)) {
            buffer_printf(file->note,
                          "the %s is read as a %" PRId64 " by %" PRId64
                          " matrix, with a row per action of player 1",
                          file->field, rows, columns);
            status = arrange_grid(game, &grid, file, values, error);
        } else if (read && grid.rows > 1 && grid.columns > 1 && grid.rows * grid.columns == rows * columns &&
                   labels[i] == LABELS_AUTO) {
            status =
                error_set(error, STATUS_INVALID,
                          "the matrix is %" PRId64 " by %" PRId64 ", and the game is %" PRId64 " by %" PRId64
                          ": give a row per action of player 1, or one number on each line",
                          grid.rows, grid.columns, rows, columns);
        } else if (cause.status == STATUS_NO_MEMORY) {
            status = error_no_memory(error);
        }
    }
    return status;
}

static enum status read_profiles(const struct game *game, struct stream stream,
                                 const struct values_file *file, double *values, struct error *error)
{
    SCOPED(profiles_free) struct profile_table table = {0};
    bool fits = profiles_read(stream, file->options, game->players, &table, &(struct error){0}) == STATUS_OK;
    for (int32_t player = 0; fits && player < game->players; player++) {
        fits = table.actions[player].count == game->infosets[player].actions;
    }
    if (fits) {
        buffer_printf(file->note,
                      "the %s is read as a row per profile, with each player's action and then the number",
                      file->field);
    }
    return fits ? arrange(game, table.actions, table.values, file, values, error) : STATUS_NOT_FOUND;
}

static enum status read_list(const struct game *game, struct stream stream, const struct values_file *file,
                             double *values, struct error *error)
{
    size_t expected = (size_t)game->terminal_count;
    size_t found = 0;
    TRY(numbers_read(stream, file->options->table != TABLE_VERSION_1, expected, values, &found, error));
    if (found != expected) {
        return error_set(error, STATUS_INVALID, "%s: %zu number%s expected, one per terminal; %zu found",
                         file->field, expected, error_text_plural(game->terminal_count), found);
    }
    return STATUS_OK;
}

enum status game_read_values(const struct game *game, const struct values_file *file, double *values,
                             struct error *error)
{
    struct stream stream;
    SCOPED(buffer_free) struct buffer storage = {0};
    bool tabled = game->strategic && game->players > 1 && file->options->table != TABLE_VERSION_1;
    enum status status = stream_open(&stream, file->bytes.start, file->bytes.size, &storage, error);
    if (status == STATUS_OK) {
        status = tabled ? read_profiles(game, stream, file, values, error) : STATUS_NOT_FOUND;
    }
    if (status == STATUS_NOT_FOUND && tabled && game->players == 2 && game->infosets[0].actions > 1 &&
        game->infosets[1].actions > 1) {
        status = read_matrix(game, stream, file, values, error);
    }
    if (status == STATUS_NOT_FOUND) {
        status = read_list(game, stream, file, values, error);
    }
    if (status != STATUS_OK) {
        error_blame(error, file->field);
    }
    return status;
}
