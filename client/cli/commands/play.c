/* `steer play`: a seat's turns on standard output, and an action from each line of standard input. */
#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include "cli/connect.h"
#include "cli/output/print.h"
#include "cli/processes/interrupt.h"
#include "common/clock.h"
#include "learner/session.h"
#include "protocol/document.h"
#include "protocol/fields.h"

#define MOST_LINE_BYTES 4096
#define LOOK_AGAIN_SECONDS 0.1 /* after a deadline */

struct terminal_seat {
    struct session session;
    FILE *screen;
    json_t *turn;
    struct buffer line; /* what has been typed of the next one */
};

static void close_seat(struct terminal_seat *seat)
{
    session_close(&seat->session);
    json_decref(seat->turn);
    buffer_free(&seat->line);
}

static void say(const struct terminal_seat *seat, const char *text)
{
    fputs(text, seat->screen);
    fflush(seat->screen);
}

/* Shows the turn that has just come, unless it is on the screen. */
static enum status take_turn(struct terminal_seat *seat, struct error *error)
{
    json_auto_t *before = seat->turn;
    seat->turn = json_loadb(buffer_text(&seat->session.received), seat->session.received.size, 0, NULL);
    if (!field_get(seat->turn, "text")) {
        return error_set(error, STATUS_FAILED, "the mediator's turn is malformed");
    }
    if (before == NULL || !field_is(before, "turn", field_text(seat->turn, "turn"))) {
        /* In a Markov game the payoffs are those of the state. */
        bool is_known = before != NULL && (field_is(before, "payoffs", field_text(seat->turn, "payoffs")) ||
                                           field_text(seat->turn, "payoffs")[0] == '\0');
        say(seat, before ? "\n" : "");
        say(seat, field_text(seat->turn, is_known ? "short_text" : "text"));
    }
    return STATUS_OK;
}

static enum status look(struct terminal_seat *seat, struct error *error)
{
    TRY(session_get(&seat->session, "/turn", error));
    return take_turn(seat, error);
}

/* Byte by byte, so that no line waits in a buffer while the descriptor is polled. Sets `*whole` unless the
 * time runs out first. */
static enum status read_line(struct terminal_seat *seat, double until, bool *whole, struct error *error)
{
    for (*whole = false; !*whole;) {
        double left = fmin(1000 * fmax(0, until - clock_seconds()), INT_MAX);
        int ready = poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, (int)left);
        char byte = 0;
        ssize_t size = ready > 0 ? read(STDIN_FILENO, &byte, 1) : -1;
        TRY(interrupt_status(error));
        if (ready == 0) {
            return STATUS_OK;
        }
        if ((size == 0 && seat->line.size == 0) || (size < 0 && errno != EINTR)) {
            return error_set(error, STATUS_FAILED,
                             "the input ended in round %lld; the same command takes the seat again",
                             field_integer(seat->turn, "round"));
        }
        *whole = size == 0 || byte == '\n';
        if (size > 0 && !*whole && seat->line.size < MOST_LINE_BYTES) {
            buffer_append(&seat->line, &byte, 1);
        }
    }
    return STATUS_OK;
}

/* An action that is refused is asked for again. */
static enum status answer(struct terminal_seat *seat, struct error *error)
{
    char action[MOST_LINE_BYTES + 1];
    text_copy(action, sizeof action, buffer_text(&seat->line));
    buffer_clear(&seat->line);
    if (span_trim(span_of(action)).size == 0) {
        return STATUS_OK;
    }
    json_auto_t *body = json_pack("{s:s, s:s}", "action", action, "turn", field_text(seat->turn, "turn"));
    buffer_clear(&seat->session.sent);
    document_write(body, JSON_COMPACT, &seat->session.sent);
    struct error refusal = {0};
    switch (session_send(&seat->session, "/turn", &refusal)) {
    case STATUS_OK:
        return take_turn(seat, error);
    case STATUS_INVALID:
        print_notice("%s", refusal.message);
        return STATUS_OK;
    case STATUS_CONFLICT:
        return look(seat, error);
    default:
        *error = refusal;
        return refusal.status;
    }
}

static enum status play_turns(struct terminal_seat *seat, struct error *error)
{
    bool typed = isatty(STDIN_FILENO);
    say(seat, typed ? "Waiting for the others...\n" : "");
    TRY(look(seat, error));
    while (field_is(seat->turn, "state", "your_turn")) {
        double left =
            field_get(seat->turn, "seconds_left") ? field_number(seat->turn, "seconds_left") : INFINITY;
        bool whole = false;
        say(seat, typed ? "> " : "");
        TRY(read_line(seat, clock_seconds() + left + LOOK_AGAIN_SECONDS, &whole, error));
        if (!whole && typed) {
            tcflush(STDIN_FILENO, TCIFLUSH); /* what was half typed is not for the next turn */
        }
        TRY(whole ? answer(seat, error) : look(seat, error));
    }
    return STATUS_OK;
}

enum status command_play(const struct arguments *arguments, struct error *error)
{
    bool json = arguments->value[OPTION_JSON] != NULL;
    SCOPED(close_seat) struct terminal_seat seat = {.screen = json ? stderr : stdout};
    TRY(connect_player(
        arguments,
        "`steer play` needs the mediator's address, in --url or STEER_URL, and the seat's token, in "
        "STEER_TOKEN or --token-file",
        &seat.session, error));
    seat.session.encoding = ENCODING_JSON;
    seat.session.played_by = "steer play";
    TRY(play_turns(&seat, error));
    if (!json) {
        return STATUS_OK;
    }
    SCOPED(buffer_free) struct buffer text = {0};
    print_append_json(&text, seat.turn);
    return print_out(&text, error);
}
