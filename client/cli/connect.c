#include "cli/connect.h"

#include <ctype.h>

#include "cli/output/print.h"
#include "cli/processes/interrupt.h"
#include "common/file.h"
#include "learner/session.h"

#define MOST_TOKEN_FILE_BYTES 65536

static enum status keep_token(const char *text, const char *source, struct bearer_token *token,
                              struct error *error)
{
    struct span word = span_trim(span_of(text));
    bool fits = word.size > 0 && word.size < sizeof token->text;
    for (size_t i = 0; i < word.size; i++) {
        fits = fits && isgraph((unsigned char)word.start[i]);
    }
    if (!fits) {
        return error_set(error, STATUS_INVALID,
                         "%s must hold one token: a word of under %zu ASCII characters", source,
                         sizeof token->text);
    }
    snprintf(token->text, sizeof token->text, "%.*s", (int)word.size, word.start);
    return STATUS_OK;
}

enum status connect_token(const struct arguments *arguments, enum option_id file, const char *variable,
                          struct bearer_token *token, struct error *error)
{
    token->text[0] = '\0';
    const char *path = arguments->value[file];
    if (!path) {
        const char *text = getenv(variable);
        return text && *text ? keep_token(text, variable, token, error) : STATUS_OK;
    }
    SCOPED(buffer_free) struct buffer text = {0};
    TRY(file_read_text(path, MOST_TOKEN_FILE_BYTES, &text, error));
    return keep_token(buffer_text(&text), path, token, error);
}

static void tell_away(const char *reason)
{
    print_notice("%s; trying again", reason);
}

enum status connect_seat(const struct arguments *arguments, const char *token, int32_t player,
                         struct session *session, struct error *error)
{
    struct link_options options = {
        .url = arguments->value[OPTION_URL],
        .token = token,
        .ca_file = arguments->value[OPTION_CA_FILE],
        .stop = interrupt_flag(),
        .on_away = tell_away,
    };
    struct session_settings settings = {
        .encoding = arguments->value[OPTION_ENCODING],
        .patience = arguments->value[OPTION_PATIENCE],
        .timeout = arguments->value[OPTION_TIMEOUT],
    };
    return session_open(session, &options, &settings, arguments->value[OPTION_RUN], player, error);
}

enum status connect_player(const struct arguments *arguments, const char *missing, struct session *session,
                           struct error *error)
{
    struct bearer_token token;
    int64_t player = 0;
    TRY(arguments_integer(arguments, OPTION_PLAYER, 1, INT32_MAX, &player, error));
    TRY(connect_token(arguments, OPTION_TOKEN_FILE, "STEER_TOKEN", &token, error));
    if (!arguments->value[OPTION_URL] || token.text[0] == '\0') {
        return error_set(error, STATUS_INVALID, "%s", missing);
    }
    return connect_seat(arguments, token.text, (int32_t)player, session, error);
}
