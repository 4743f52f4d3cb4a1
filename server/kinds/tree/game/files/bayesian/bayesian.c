/* A Bayesian table as a tree: chance picks a draw, and then all players make one joint move. A player's
 * information set is its type. */
#include <math.h>

#include "common/array.h"
#include "common/containers/groups.h"
#include "formats/error_text.h"
#include "kinds/tree/game/files/bayesian/rows.h"
#include "kinds/tree/game/files/format.h"
#include "kinds/tree/game/objective.h"

#define MOST_LISTED_PLAYERS 4

struct bayesian_table {
    struct game_builder *builder;
    struct bayesian_heading heading;
    struct bayesian_rows rows;
    struct groups actions;  /* by type */
    struct int_list movers; /* the players with a type to report or an action to take */
    int32_t *play;          /* [players + 1] the key of the row in hand */
    struct buffer text;
};

static bool has_column(const struct bayesian_table *table, int32_t player, enum bayesian_role role)
{
    return table->heading.players[player].roles & 1U << role;
}

/* Of a type or an action. */
static const char *label_of(const struct bayesian_table *table, const struct intern *ids, int32_t id)
{
    return bayesian_label(&table->rows, bayesian_key(ids, id)[1]);
}

static void append_item(struct buffer *text, const char *item)
{
    if (item[0] != '\0') {
        buffer_printf(text, "%s%s", text->size > 0 ? ", " : "", item);
    }
}

/* Replaces `text` with the draw's world and types. */
static const char *name_draw(struct bayesian_table *table, int32_t draw)
{
    const int32_t *key = bayesian_key(&table->rows.draws, draw);
    buffer_clear(&table->text);
    append_item(&table->text, bayesian_label(&table->rows, key[table->heading.player_count]));
    for (int32_t player = 0; player < table->heading.player_count; player++) {
        append_item(&table->text, label_of(table, &table->rows.types, key[player]));
    }
    return buffer_text(&table->text);
}

static enum status sum_priors(const struct bayesian_rows *rows, struct bayesian_draw *all,
                              struct error *error)
{
    for (const struct bayesian_draw *draw = rows->draw_facts; draw < rows->draw_facts + rows->draws.count;
         draw++) {
        if (isnan(draw->prior)) {
            return error_line(
                error, draw->line,
                "expected a number under \"prior\" in some row of this draw, found empty cells");
        }
        all->prior += draw->prior;
        all->rounding += draw->rounding;
    }
    return STATUS_OK;
}

static enum status check_sum(struct bayesian_draw all, int32_t draws, struct error *error)
{
    if (all.prior > 0 && fabs(all.prior - 1) <= fmax(BUILDER_CHANCE_TOLERANCE, all.rounding)) {
        return STATUS_OK;
    }
    return error_set(
        error, STATUS_INVALID,
        "the priors of the %d draw%s of types sum to %.10g; expected 1. Each row has the chance of "
        "its whole draw, as a decimal or a fraction such as 1/3",
        draws, error_text_plural(draws), all.prior);
}

static enum status index_table(struct bayesian_table *table, struct error *error)
{
    const struct bayesian_rows *rows = &table->rows;
    SCOPED_ARRAY(int32_t, type_of, rows->actions.count);
    table->play = array_new((size_t)table->heading.player_count + 1, sizeof *table->play);
    TRY(memory_status(type_of && table->play, error));
    for (int32_t action = 0; action < rows->actions.count; action++) {
        type_of[action] = bayesian_key(&rows->actions, action)[0];
    }
    for (int32_t player = 0; player < table->heading.player_count; player++) {
        if (has_column(table, player, ROLE_TYPE) || has_column(table, player, ROLE_ACTION)) {
            int_list_push(&table->movers, player);
        }
    }
    return memory_status(!table->movers.failed &&
                             groups_make(&table->actions, type_of, rows->actions.count, rows->types.count),
                         error);
}

static void add_draws(struct bayesian_table *table)
{
    builder_open(table->builder, GAME_CHANCE, "types");
    for (int32_t draw = 0; draw < table->rows.draws.count; draw++) {
        builder_action(table->builder, name_draw(table, draw), table->rows.draw_facts[draw].prior);
    }
    builder_move(table->builder);
}

static void add_move(struct bayesian_table *table, int32_t player, int32_t type)
{
    const struct groups *actions = &table->actions;
    const char *label = label_of(table, &table->rows.types, type);
    buffer_clear(&table->text);
    buffer_printf(&table->text, "%s%s", label[0] != '\0' ? "type " : BUILDER_STRATEGIC_LABEL, label);
    if (builder_open(table->builder, player, buffer_text(&table->text))) {
        for (int32_t at = actions->first[type]; at < actions->first[type + 1]; at++) {
            label = label_of(table, &table->rows.actions, actions->members[at]);
            builder_action(table->builder, label[0] != '\0' ? label : "wait", 0);
        }
    }
    builder_move(table->builder);
}

static enum status refuse_missing_row(struct bayesian_table *table, int32_t draw, struct error *error)
{
    struct error_text types = error_text_quote(span_of(name_draw(table, draw)));
    buffer_clear(&table->text);
    for (int32_t player = 0; player < table->heading.player_count; player++) {
        append_item(&table->text, label_of(table, &table->rows.actions, table->play[player]));
    }
    return error_line(
        error, table->rows.draw_facts[draw].line,
        "the draw %s has no row for the actions %s: each draw needs a row for every joint action "
        "of its types",
        types.text, error_text_quote(span_of(buffer_text(&table->text))).text);
}

static void add_terminal(struct bayesian_table *table, const int32_t *types)
{
    struct game_builder *builder = table->builder;
    size_t players = (size_t)table->heading.player_count;
    for (size_t player = 0, moves = 0; player < players; player++) {
        bool moved = moves < table->movers.count && table->movers.items[moves] == (int32_t)player;
        int32_t action = moved ? builder->history[++moves] : 0;
        table->play[player] = table->actions.members[table->actions.first[types[player]] + action];
    }
    table->play[players] = builder->history[0];
    int32_t row = intern_find(&table->rows.plays, table->play, (players + 1) * sizeof *table->play);
    if (row < 0) {
        refuse_missing_row(table, builder->history[0], builder->error);
        return;
    }
    const double *numbers = table->rows.numbers + (size_t)row * (players + 1);
    if (builder->game->objective != NULL) {
        builder->game->objective[builder->game->terminal_count] = numbers[players];
    }
    builder->line = table->rows.lines.items[row];
    builder_terminal(builder, numbers);
}

static void add_tree(struct bayesian_table *table)
{
    struct game_builder *builder = table->builder;
    add_draws(table);
    while (builder_allocated(builder, !table->text.failed) && builder_wants_node(builder)) {
        const int32_t *types = bayesian_key(&table->rows.draws, builder->history[0]);
        if ((size_t)builder->depth > table->movers.count) {
            add_terminal(table, types);
        } else {
            int32_t player = table->movers.items[builder->depth - 1];
            add_move(table, player, types[player]);
        }
    }
}

static void describe_player(const struct bayesian_table *table, int32_t player, struct buffer *note)
{
    int32_t types = 0;
    int32_t least = INT32_MAX;
    int32_t most = 0;
    for (int32_t type = 0; type < table->rows.types.count; type++) {
        if (bayesian_key(&table->rows.types, type)[0] == player) {
            int32_t actions = groups_size(&table->actions, type);
            types++;
            least = actions < least ? actions : least;
            most = actions > most ? actions : most;
        }
    }
    buffer_printf(note, "; %s has %d type%s and ",
                  error_text_quote(table->heading.players[player].name.text).text, types,
                  error_text_plural(types));
    if (least < most) {
        buffer_printf(note, "%d to ", least);
    }
    buffer_printf(note, "%d action%s", most, error_text_plural(most));
}

static void add_note(struct bayesian_table *table, double prior_sum)
{
    struct buffer *note = &table->text;
    int32_t draws = table->rows.draws.count;
    buffer_clear(note);
    buffer_printf(note, "the table is read as a Bayesian game with %d draw%s, in which all move at once",
                  draws, error_text_plural(draws));
    for (int32_t player = 0; player < table->heading.player_count && player < MOST_LISTED_PLAYERS; player++) {
        describe_player(table, player, note);
    }
    if (fabs(prior_sum - 1) > BUILDER_CHANCE_TOLERANCE) {
        buffer_printf(note, "; the rounded priors sum to %.10g, and are rescaled to 1", prior_sum);
    }
    builder_note(table->builder, buffer_text(note));
}

static enum status build(struct bayesian_table *table, struct csv sheet, struct error *error)
{
    struct game_builder *builder = table->builder;
    struct bayesian_draw all = {0};
    TRY(bayesian_heading_read(sheet, &table->heading, error));
    for (int32_t player = 0; player < table->heading.player_count; player++) {
        csv_unescape(table->heading.players[player].name, &table->text);
        builder_player(builder, buffer_text(&table->text));
    }
    TRY(error->status);
    TRY(bayesian_rows_read(&table->heading, builder->limits->max_mediated_size, &table->rows, error));
    builder_expect(builder, table->heading.player_count, table->rows.plays.count);
    TRY(error->status);
    TRY(sum_priors(&table->rows, &all, error));
    TRY(index_table(table, error));
    if (table->heading.roles & 1U << ROLE_OBJECTIVE) {
        builder->game->objective = array_new((size_t)table->rows.plays.count, sizeof(double));
        TRY(memory_status(builder->game->objective != NULL, error));
        builder_default_objective(builder, OBJECTIVE_COLUMN);
    }
    builder->simultaneous = true;
    builder->game->layout = "bayesian";
    /* A misspelt type makes a wrong sum too, but the rows that it lacks tell where it is. */
    builder->rounding = INFINITY;
    add_note(table, all.prior);
    add_tree(table);
    TRY(error->status);
    return check_sum(all, table->rows.draws.count, error);
}

bool bayesian_read(struct stream stream, const struct read_options *options, struct game_builder *builder)
{
    struct csv sheet;
    if (options->table != TABLE_AUTO || options->labels == LABELS_NONE || options->labels == LABELS_ROWS ||
        !bayesian_heading_find(stream, &sheet)) {
        return false;
    }
    struct bayesian_table table = {.builder = builder};
    build(&table, sheet, builder->error);
    bayesian_heading_free(&table.heading);
    bayesian_rows_free(&table.rows);
    groups_free(&table.actions);
    free(table.movers.items);
    free(table.play);
    buffer_free(&table.text);
    return true;
}
