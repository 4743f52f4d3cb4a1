/* `steer show`: a game's players and sizes, or the game itself. */
#include <unistd.h>

#include "cli/output/print.h"
#include "cli/output/table.h"
#include "cli/session.h"
#include "protocol/fields.h"

static void describe_population(struct buffer *text, const json_t *game)
{
    const json_t *network = field_get(game, "network");
    const json_t *actions = field_get(game, "actions");
    size_t seats = json_array_size(json_object_get(game, "players"));
    if (network != NULL) {
        print_line(text, "A road network of %lld nodes and %lld links, with %s drivers in %zu seats.",
                   field_integer(network, "nodes"), field_integer(network, "links"),
                   print_number(field_number(network, "drivers"), PRINT_EXACT).text, seats);
    } else {
        print_line(text, "A crowd of %zu players, who choose %s or %s, with payoffs from %s to %s.", seats,
                   json_string_value(json_array_get(actions, 0)),
                   json_string_value(json_array_get(actions, 1)),
                   print_number(field_number(game, "payoff_min"), PRINT_EXACT).text,
                   print_number(field_number(game, "payoff_max"), PRINT_EXACT).text);
    }
}

static void add_counts(struct text_table *sizes, const json_t *game)
{
    table_text(sizes, "form");
    if (field_get(game, "states")) {
        table_text(sizes,
                   json_is_true(json_object_get(game, "continuing")) ? "Markov, continuing" : "Markov");
        table_text(sizes, "states");
        table_printf(sizes, "%lld", field_integer(game, "states"));
        table_text(sizes, "joint actions");
        table_printf(sizes, "%lld in all states", field_integer(game, "joint_actions"));
        table_text(sizes, "discount");
        table_text(sizes, print_number(field_number(game, "discount"), PRINT_EXACT).text);
        return;
    }
    table_text(sizes, json_is_true(json_object_get(game, "strategic")) ? "strategic" : "extensive");
    for (const char *const *key = (const char *const[]){"terminals", "nodes", "depth", NULL}; *key; key++) {
        table_text(sizes, *key);
        table_printf(sizes, "%lld", field_integer(game, *key));
    }
}

static void describe(struct buffer *text, const json_t *game)
{
    if (*field_text(game, "title")) {
        print_line(text, "%s", field_text(game, "title"));
    }
    if (field_get(game, "network") || field_get(game, "actions")) {
        describe_population(text, game);
        return;
    }
    struct text_table sizes = table_make(2);
    add_counts(&sizes, game);
    if (field_get(game, "layout")) {
        table_text(&sizes, "layout");
        table_text(&sizes, field_text(game, "layout"));
    }
    table_text(&sizes, field_get(game, "states") ? "rewards of a step" : "payoffs");
    table_printf(&sizes, "%s to %s", print_number(field_number(game, "payoff_min"), PRINT_EXACT).text,
                 print_number(field_number(game, "payoff_max"), PRINT_EXACT).text);
    table_text(&sizes, "default objective");
    table_text(&sizes, field_text(game, "default_objective"));
    table_append_and_free(&sizes, text);

    struct text_table table = table_make(4);
    table_heading(&table, "player|name|information sets|sequences");
    const json_t *players = json_object_get(game, "players");
    for (size_t i = 0; i < json_array_size(players); i++) {
        const json_t *player = json_array_get(players, i);
        table_printf(&table, "%zu", i + 1);
        table_text(&table, field_text(player, "name"));
        table_printf(&table, "%lld", field_integer(player, "infosets"));
        table_printf(&table, "%lld", field_integer(player, "sequences"));
    }
    buffer_append_text(text, "\n");
    table_append_and_free(&table, text);
}

/* A file gets the labels as they are, but a terminal must not obey them. */
static void append_efg(struct command_session *session, struct buffer *efg)
{
    if (session->json) {
        json_auto_t *wrapped = json_pack("{s:s}", "efg", buffer_text(efg));
        print_append_json(&session->output, wrapped);
    } else if (isatty(STDOUT_FILENO)) {
        for (char *rest = efg->data; rest && *rest;) {
            print_line(&session->output, "%s", strsep(&rest, "\n"));
        }
    } else {
        buffer_append(&session->output, efg->data, efg->size);
    }
}

enum status command_show(struct command_session *session, struct error *error)
{
    if (!session->arguments->value[OPTION_EFG]) {
        json_auto_t *game = NULL;
        TRY(session_show_game(session, &game, error));
        (session->json ? print_append_json : describe)(&session->output, game);
        return STATUS_OK;
    }
    SCOPED(buffer_free) struct buffer efg = {0};
    TRY(session_convert(session, "/v1/efg", &efg, error));
    append_efg(session, &efg);
    return STATUS_OK;
}
