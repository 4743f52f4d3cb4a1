/* `steer learn` with a learner of the user's own, and `steer pay` with a rule: this process becomes it. */
#include "cli/connect.h"
#include "cli/own/program.h"
#include "cli/own/spec.h"
#include "common/array.h"

/* What only a Python program is told. */
static const enum option_id passed_on[] = {OPTION_SEED,      OPTION_CHECKPOINT, OPTION_TRACE,
                                           OPTION_ENCODING,  OPTION_TIMEOUT,    OPTION_JSON,
                                           OPTION_TOKEN_FILE};

static enum status become(const struct arguments *arguments, const char *spec, struct error *error)
{
    struct flag_spelling flags[ARRAY_LENGTH(passed_on)];
    const char *options[2 * ARRAY_LENGTH(passed_on) + 1] = {0};
    size_t count = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(passed_on); i++) {
        const struct flag *flag = option_at(passed_on[i]);
        if (arguments->value[passed_on[i]] == NULL) {
            continue;
        }
        flags[i] = flag_spell(flag);
        if (!own_is_python(spec) && passed_on[i] != OPTION_TOKEN_FILE) {
            return error_set(error, STATUS_INVALID,
                             "%s cannot be passed to an exec: command; put it in the command", flags[i].text);
        }
        options[count++] = flags[i].text;
        if (flag->value != NULL) {
            options[count++] = arguments->value[passed_on[i]];
        }
    }
    struct own_part part = {
        .spec = spec,
        .url = arguments->value[OPTION_URL],
        .ca_file = arguments->value[OPTION_CA_FILE],
        .patience = arguments->value[OPTION_PATIENCE],
        .run = arguments->value[OPTION_RUN],
        .players = arguments->value[OPTION_PLAYER],
        .tokens = getenv("STEER_TOKEN"),
        .options = options,
    };
    struct bearer_token token;
    if (!own_is_python(spec)) {
        if (part.players != NULL && strchr(part.players, '-') != NULL) {
            return error_field(error, "player", "an exec: command plays one seat, and --player is %s",
                               part.players);
        }
        TRY(connect_token(arguments, OPTION_TOKEN_FILE, "STEER_TOKEN", &token, error));
        part.tokens = token.text;
    }
    return own_become(&part, error);
}

enum status own_learn(const struct arguments *arguments, struct error *error)
{
    return become(arguments, arguments->value[OPTION_LEARNER], error);
}

enum status command_pay(const struct arguments *arguments, struct error *error)
{
    if (arguments->value[OPTION_URL] == NULL) {
        return error_field(error, "url", "steer pay needs the mediator's address, from --url or STEER_URL");
    }
    if (!own_is_spec(arguments->value[OPTION_RULE])) {
        return error_field(error, "rule",
                           "steer pay takes --rule python:MODULE:CLASS or exec:COMMAND; the mediator itself "
                           "plays the built-in rules");
    }
    return become(arguments, arguments->value[OPTION_RULE], error);
}
