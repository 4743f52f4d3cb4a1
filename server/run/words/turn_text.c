/* A Turn as sentences, for a person or a language model. */
#include "common/text/span.h"
#include "common/text/text.h"
#include "formats/error_text.h"
#include "protocol/document.h"
#include "protocol/fields.h"
#include "run/words/turn.h"

/* Line ends stay, and other control characters are spelt out. */
static void write_paragraph(struct buffer *text, const char *paragraph)
{
    if (paragraph[0] == '\0') {
        return;
    }
    SCOPED(buffer_free) struct buffer copy = {0};
    struct span line;
    for (struct span rest = span_trim(span_of(paragraph)); span_split(&rest, '\n', &line);) {
        buffer_clear(&copy);
        buffer_append(&copy, line.start, line.size);
        for (char *tab = strchr(buffer_text(&copy), '\t'); tab != NULL; tab = strchr(tab, '\t')) {
            *tab = ' ';
        }
        text_append_printable(text, buffer_text(&copy));
        buffer_append_text(text, "\n");
    }
    buffer_append_text(text, "\n");
}

static void write_label(struct buffer *text, const char *before, const json_t *label, const char *after)
{
    buffer_append_text(text, before);
    text_append_printable(text, json_is_string(label) ? json_string_value(label) : "");
    buffer_append_text(text, after);
}

/* Of a round in the history, or of the open one. */
static void write_moves(struct buffer *text, const json_t *round)
{
    const json_t *moves = json_object_get(round, "moves");
    long long made = field_integer(round, "moves_made");
    if (made > (long long)json_array_size(moves)) {
        buffer_printf(text, "%lld moves, ending with these: ", made);
    }
    for (size_t at = 0; at < json_array_size(moves); at++) {
        const json_t *move = json_array_get(moves, at);
        bool stand_in = json_is_true(json_object_get(move, "stand_in"));
        bool same = at > 0 && json_equal(json_object_get(move, "stand_in"),
                                         json_object_get(json_array_get(moves, at - 1), "stand_in"));
        buffer_append_text(text, at > 0 ? ", " : "");
        if (!same) {
            buffer_append_text(text, stand_in ? "a stand-in played " : "you played ");
        }
        write_label(text, "", json_object_get(move, "action"), "");
        if (field_get(move, "payoff")) {
            buffer_printf(text, " (payoff %g, paid %g)", field_number(move, "payoff"),
                          field_number(move, "payment"));
        }
    }
    buffer_append_text(text, made > 0 ? "." : "you had no move.");
}

static void write_last_round(struct buffer *text, const json_t *turn)
{
    const json_t *history = json_object_get(turn, "history");
    const json_t *last = json_array_get(history, json_array_size(history) - 1);
    if (last == NULL) {
        return;
    }
    const char *each = field_integer(turn, "playouts") > 1 ? " a play, on average" : "";
    buffer_printf(text, "Round %lld: ", field_integer(last, "round"));
    write_moves(text, last);
    buffer_printf(text, " Your payoff was %g, and you were paid %g%s.\n", field_number(last, "payoff"),
                  field_number(last, "payment"), each);
    if (field_get(last, "revealed")) {
        write_label(text, "How it went: ", json_object_get(last, "revealed"), ".\n");
    }
    const json_t *totals = json_object_get(turn, "earnings");
    long long rounds = field_integer(totals, "rounds");
    buffer_printf(text, "In %lld round%s you have earned %g: %g in payoffs and %g in payments%s.\n", rounds,
                  error_text_plural(rounds), field_number(totals, "payoff") + field_number(totals, "payment"),
                  field_number(totals, "payoff"), field_number(totals, "payment"), each);
}

static void write_absence(struct buffer *text, const json_t *turn)
{
    long long absent = field_integer(turn, "absent");
    if (json_is_true(json_object_get(turn, "late"))) {
        buffer_append_text(text, "Your answer came after the deadline, and was not played.\n");
    }
    if (absent > 0) {
        buffer_printf(text,
                      "You have missed the deadline in %lld round%s. A stand-in moved for you, and such a "
                      "round is not paid.\n",
                      absent, error_text_plural(absent));
    }
}

static void write_action(struct buffer *text, const json_t *turn, size_t at)
{
    const json_t *payment = json_array_get(json_object_get(turn, "payments"), at);
    double least = field_number(payment, "least");
    double most = field_number(payment, "most");
    if (json_is_true(json_object_get(turn, "numbered"))) {
        buffer_printf(text, "  %zu. ", at + 1);
    } else {
        buffer_append_text(text, "  - ");
    }
    write_label(text, "", json_array_get(json_object_get(turn, "actions"), at), "");
    if (least < most) {
        buffer_printf(text, " (the mediator pays you from %g to %g)\n", least, most);
    } else if (most > 0) {
        buffer_printf(text, " (the mediator pays you %g)\n", most);
    } else {
        buffer_append_text(text, " (no payment)\n");
    }
}

static void write_choice(struct buffer *text, const json_t *turn)
{
    if (field_integer(turn, "choices") > 1) {
        buffer_printf(text, "This is choice %lld of %lld, each in a play of its own.\n",
                      field_integer(turn, "choice"), field_integer(turn, "choices"));
    }
    write_label(text, "Your situation: ", json_object_get(turn, "situation"), ".\n");
    if (field_get(turn, "advice")) {
        write_label(text, "The mediator's advice: ", json_object_get(turn, "advice"), ".\n");
    }
    buffer_append_text(text, "Choose an action. A payment comes on top of your payoff from the game.\n");
    for (size_t at = 0; at < json_array_size(json_object_get(turn, "actions")); at++) {
        write_action(text, turn, at);
    }
    if (field_get(turn, "offer")) {
        buffer_printf(text, "%s\n", field_text(turn, "offer"));
    }
    if (field_get(turn, "seconds_left")) {
        long long seconds = (long long)field_number(turn, "seconds_left");
        buffer_printf(text, "You have %lld second%s.\n", seconds, error_text_plural(seconds));
    }
}

static void write_news(struct buffer *text, const json_t *turn)
{
    write_absence(text, turn);
    write_last_round(text, turn);
    buffer_append_text(text, text->size > 0 ? "\n" : "");
    if (field_is(turn, "state", "finished")) {
        buffer_append_text(text, "The run has finished.\n");
        return;
    }
    buffer_printf(text, "Round %lld of %lld. ", field_integer(turn, "round"), field_integer(turn, "rounds"));
    write_label(text, "You are ", json_object_get(turn, "name"), ".\n");
    if (field_integer(turn, "moves_made") > 0) {
        buffer_append_text(text, "So far in this round: ");
        write_moves(text, turn);
        buffer_append_text(text, "\n");
    }
    if (field_is(turn, "state", "your_turn")) {
        write_choice(text, turn);
    } else {
        buffer_append_text(text, field_is(turn, "state", "not_begun") ? "Play has not begun.\n"
                                                                      : "Waiting for the others.\n");
    }
}

bool turn_add_text(json_t *turn)
{
    struct buffer news = {0};
    struct buffer whole = {0};
    write_news(&news, turn);
    write_paragraph(&whole, field_text(turn, "briefing"));
    write_paragraph(&whole, field_text(turn, "payoffs"));
    buffer_append(&whole, news.data, news.size);
    return json_object_update_new(turn, json_pack("{s:o, s:o}", "text", document_take_string(&whole),
                                                  "short_text", document_take_string(&news))) == 0;
}
