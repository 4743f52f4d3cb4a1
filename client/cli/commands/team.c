/* `steer learn --player 1-200`: built-in learners in many seats, over one connection. */
#include "protocol/team.h"
#include "cli/connect.h"
#include "cli/output/print.h"
#include "common/file.h"
#include "common/learners/spec.h"
#include "learner/session.h"

#define MOST_TOKEN_BYTES ((size_t)1 << 30)
#define TOKEN_SEPARATORS ", \t\r\n"

/* Leaves `tokens` with the first one as a string, and the rest after it. */
static enum status seat_team(const struct arguments *arguments, struct buffer *tokens, struct team *team,
                             int64_t *first, struct error *error)
{
    const char *path = arguments->value[OPTION_TOKEN_FILE];
    const char *variable = getenv("STEER_TOKEN");
    int64_t last = 0;
    buffer_append_text(tokens, path || !variable ? "" : variable);
    TRY(arguments_players(arguments, first, &last, error));
    if (path) {
        TRY(file_read_text(path, MOST_TOKEN_BYTES, tokens, error));
    }
    int64_t player = *first;
    char *rest = NULL;
    char *token = tokens->data ? strtok_r(tokens->data, TOKEN_SEPARATORS, &rest) : NULL;
    for (; token; token = strtok_r(NULL, TOKEN_SEPARATORS, &rest), player++) {
        if (player == *first) {
            token = memmove(tokens->data, token, strlen(token) + 1);
        }
        if (player <= last) {
            TRY(team_add(team, (int32_t)player, cursor_make(token, strlen(token)), error));
        }
    }
    if (player != last + 1) {
        return error_field(error, "token",
                           "--player %s needs %lld tokens, in the seats' order, and %s has %lld",
                           arguments->value[OPTION_PLAYER], (long long)(last - *first + 1),
                           path ? path : "STEER_TOKEN", (long long)(player - *first));
    }
    return STATUS_OK;
}

static enum status check_options(const struct arguments *arguments, struct learner_choice *choice,
                                 struct error *error)
{
    const char *encoding = arguments->value[OPTION_ENCODING];
    if (arguments->value[OPTION_CHECKPOINT] || arguments->value[OPTION_TRACE] ||
        (encoding && !span_is(span_of(encoding), "binary"))) {
        return error_field(
            error, "player",
            "--checkpoint, --trace and --encoding json are for one seat, and --player has a range");
    }
    *choice = (struct learner_choice){arguments->value[OPTION_LEARNER], -1};
    if (choice->learner) {
        TRY(learner_spec_parse(choice->learner, &(struct learner_spec){0}, error));
    }
    return arguments_integer(arguments, OPTION_SEED, 0, INT64_MAX, &choice->seed, error);
}

enum status team_learn(const struct arguments *arguments, struct error *error)
{
    SCOPED(buffer_free) struct buffer tokens = {0};
    SCOPED(session_close) struct session lead = {0};
    SCOPED(team_free) struct team team = {0};
    int64_t first = 0;
    TRY(check_options(arguments, &team.choice, error));
    TRY(seat_team(arguments, &tokens, &team, &first, error));
    TRY(connect_seat(arguments, tokens.data, (int32_t)first, &lead, error));
    while (team_write(&team, &lead.sent, &lead.played_by)) {
        TRY(session_send(&lead, "/batch", error));
        TRY(team_hear(&team, &lead.received, error));
    }
    SCOPED(buffer_free) struct buffer text = {0};
    if (arguments->value[OPTION_JSON] != NULL) {
        buffer_printf(&text, "{\"run\": \"%s\", \"first_player\": %lld, \"seats\": %zu}\n", lead.run,
                      (long long)first, team.count);
    } else {
        print_line(&text, "Players %s played to the end of the run", arguments->value[OPTION_PLAYER]);
    }
    return print_out(&text, error);
}
