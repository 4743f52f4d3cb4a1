/* A payoff table as a game, with a sentence on how it was read. */
#include "formats/error_text.h"
#include "kinds/tree/game/files/format.h"
#include "kinds/tree/game/files/table/grid.h"
#include "kinds/tree/game/files/table/profiles.h"

static const struct {
    const char *name;
    const char *meaning;
} kinds[] = {
    [TABLE_PAIRS] = {"pairs", "both players' payoffs side by side"},
    [TABLE_ZERO_SUM] = {"zero-sum", "each number is player 1's payoff and player 2's loss"},
    [TABLE_SYMMETRIC] = {"symmetric", "player 2's matrix is the transpose"},
    [TABLE_MATRICES] = {"matrices", "player 1's matrix, then player 2's"},
    [TABLE_PROFILES] = {"profiles", "a row has each player's action, then the payoffs"},
};

static void open_player(struct game_builder *builder, int32_t player)
{
    char name[24];
    snprintf(name, sizeof name, "Player %d", player + 1);
    builder_player(builder, name);
    if (builder_ok(builder)) {
        builder_open(builder, player, BUILDER_STRATEGIC_LABEL);
    }
}

static void finish(struct game_builder *builder, enum table_kind kind, const char *remark,
                   const struct read_options *options)
{
    SCOPED(buffer_free) struct buffer note = {0};
    for (int32_t player = 0; builder_ok(builder) && player < builder->game->players; player++) {
        buffer_printf(&note, "%s%d", player == 0 ? "the table is read as " : " by ",
                      builder->game->infosets[player].actions);
    }
    buffer_printf(&note, ", %s (%s), %s%s", kinds[kind].name, kinds[kind].meaning, remark,
                  options->table == TABLE_AUTO ? "; --table and --labels give other readings" : "");
    builder->game->layout = kinds[kind].name;
    builder_note(builder, buffer_text(&note));
    builder_strategic_tree(builder);
}

static void build_profiles(const struct profile_table *table, const struct read_options *options,
                           struct game_builder *builder)
{
    builder_expect(builder, table->players, (double)table->profiles);
    for (int32_t player = 0; player < table->players; player++) {
        open_player(builder, player);
        for (int32_t action = 0; builder_ok(builder) && action < table->actions[player].count; action++) {
            builder_action(builder, intern_key(&table->actions[player], action, &(size_t){0}), 0);
        }
    }
    for (int64_t profile = 0; builder_ok(builder) && profile < table->profiles; profile++) {
        const double *row = table->values + profile * table->width;
        builder_profile(builder, table->width > 1 ? row : (const double[]){row[0], -row[0]});
    }
    finish(builder, TABLE_PROFILES,
           table->width > 1 ? "with the actions as labels" : "with the actions as labels, and zero-sum",
           options);
}

static void add_actions(struct game_builder *builder, int32_t player, const struct csv_cell *labels,
                        int64_t count)
{
    SCOPED(buffer_free) struct buffer label = {0};
    open_player(builder, player);
    for (int64_t action = 0; builder_allocated(builder, !label.failed) && action < count; action++) {
        csv_unescape(labels ? labels[action] : (struct csv_cell){0}, &label);
        builder_action(builder, buffer_text(&label), 0);
    }
}

static void build_grid(const struct grid *grid, enum table_kind kind, const struct read_options *options,
                       struct game_builder *builder)
{
    static const char *const labels[] = {"with no labels", "with labels for the rows",
                                         "with labels for the columns", "with labels for rows and columns"};
    builder_expect(builder, 2, (double)grid->rows * (double)grid->columns);
    add_actions(builder, 0, grid->row_labels, grid->rows);
    add_actions(builder, 1, grid->column_labels, grid->columns);
    for (int64_t profile = 0; builder_ok(builder) && profile < grid->rows * grid->columns; profile++) {
        builder_profile(builder, grid->values + 2 * profile);
    }
    char remark[128];
    snprintf(remark, sizeof remark, "%s%s",
             labels[(grid->row_labels != NULL) + 2 * (grid->column_labels != NULL)],
             grid->reordered ? ", which come in two orders and are matched by name" : "");
    finish(builder, kind, remark, options);
}

static void refuse_start(struct stream stream, struct error *error)
{
    stream_skip_space(&stream);
    struct span start = stream.rest;
    span_split(&stream.rest, '\n', &start);
    *error = (struct error){0};
    error_line(error, stream.line, "expected EFG, NFG or a table with payoffs such as (7, 2), found %s",
               error_text_quote(start).text);
}

void table_read(struct stream stream, const struct read_options *options, struct game_builder *builder)
{
    enum status status = STATUS_NOT_FOUND;
    if (options->table == TABLE_PROFILES ||
        (options->table == TABLE_AUTO && options->labels != LABELS_ROWS && options->labels != LABELS_BOTH)) {
        SCOPED(profiles_free) struct profile_table table = {0};
        status = profiles_read(stream, options, 0, &table, builder->error);
        if (status == STATUS_OK) {
            build_profiles(&table, options, builder);
        }
    }
    if (status == STATUS_NOT_FOUND) {
        SCOPED(grid_free) struct grid grid = {0};
        enum table_kind kind = TABLE_AUTO;
        status = bimatrix_read(stream, options, &grid, &kind, builder->error);
        if (status == STATUS_OK) {
            build_grid(&grid, kind, options, builder);
        }
    }
    if (status == STATUS_NOT_FOUND) {
        refuse_start(stream, builder->error);
    }
}
