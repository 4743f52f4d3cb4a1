#include "cli/usage/arguments.h"

#include <inttypes.h>

#include "common/array.h"
#include "common/text/number.h"
#include "common/usage/suggest.h"

const struct command *command_find(const struct command *commands, const char *name, struct error *error)
{
    struct suggestion suggestion = suggestion_make(name, strlen(name));
    for (const struct command *command = commands; command->name; command++) {
        if (strcmp(command->name, name) == 0) {
            return command;
        }
        suggestion_consider(&suggestion, command->name);
    }
    if (suggestion.best) {
        error_set(error, STATUS_INVALID, "unknown command '%s'; did you mean '%s'?", name, suggestion.best);
    } else {
        error_set(error, STATUS_INVALID, "unknown command '%s'; `steer --help` lists them", name);
    }
    return NULL;
}

struct flag_set command_flags(const struct command *command)
{
    return (struct flag_set){
        .at = option_at, .taken = command->options | options_of_groups(command->groups) | OPTION_BIT(HELP)};
}

static enum status take_option(char *const **words, struct arguments *arguments, struct error *error)
{
    char name[32];
    snprintf(name, sizeof name, "steer %s", arguments->command->name);
    struct flag_set set = command_flags(arguments->command);
    set.command = name;
    struct argument given;
    TRY(flag_read(&set, words, &given.id, &given.value, error));
    arguments->value[given.id] = given.value;
    arguments->given[arguments->count++] = given;
    return STATUS_OK;
}

static enum status take_operand(const char *word, struct arguments *arguments, struct error *error)
{
    const struct command *command = arguments->command;
    if (!command->operand) {
        return error_set(error, STATUS_INVALID, "`steer %s` takes only options, not '%s'", command->name,
                         word);
    }
    if (arguments->operand) {
        return error_set(error, STATUS_INVALID, "`steer %s` takes one %s, but got '%s' and '%s'",
                         command->name, command->operand, arguments->operand, word);
    }
    arguments->operand = word;
    return STATUS_OK;
}

/* Lets the environment stand in for absent options, and refuses what is still missing. */
static enum status complete(struct arguments *arguments, struct error *error)
{
    const struct command *command = arguments->command;
    if (command->operand && command->operand[0] != '[' && !arguments->operand) {
        return error_set(error, STATUS_INVALID, "`steer %s` needs %s; see `steer %s --help`", command->name,
                         command->operand, command->name);
    }
    struct flag_set set = command_flags(command);
    const struct flag *option;
    for (size_t id = 0; (option = flag_next(&set, &id)); id++) {
        if (!arguments->value[id] && option->variable) {
            const char *value = getenv(option->variable);
            arguments->value[id] = value && *value ? value : NULL;
        }
        if (!arguments->value[id] && (command->required >> id & 1)) {
            return error_set(error, STATUS_INVALID, "`steer %s` needs %s %s", command->name,
                             flag_spell(option).text, option->value);
        }
    }
    return STATUS_OK;
}

enum status arguments_parse(char *const *words, size_t count, struct arguments *arguments,
                            struct error *error)
{
    arguments->given = array_new(count, sizeof *arguments->given);
    TRY(memory_status(arguments->given, error));
    bool options_ended = false;
    while (*words && !arguments->value[OPTION_HELP]) {
        if (options_ended || words[0][0] != '-' || !words[0][1]) {
            TRY(take_operand(*words++, arguments, error));
        } else if (strcmp(*words, "--") == 0) {
            options_ended = true;
            words++;
        } else {
            TRY(take_option(&words, arguments, error));
        }
    }
    return arguments->value[OPTION_HELP] ? STATUS_OK : complete(arguments, error);
}

void arguments_free(struct arguments *arguments)
{
    free(arguments->given);
}

enum status arguments_integer(const struct arguments *arguments, enum option_id id, int64_t least,
                              int64_t most, int64_t *value, struct error *error)
{
    const char *text = arguments->value[id];
    if (text && (!number_parse_integer(text, strlen(text), value) || *value < least || *value > most)) {
        return error_set(error, STATUS_INVALID,
                         "%s must be a whole number from %" PRId64 " to %" PRId64 ", not '%s'",
                         flag_spell(option_at(id)).text, least, most, text);
    }
    return STATUS_OK;
}

enum status arguments_players(const struct arguments *arguments, int64_t *first, int64_t *last,
                              struct error *error)
{
    const char *text = arguments->value[OPTION_PLAYER];
    struct span rest = span_of(text);
    struct span start = rest;
    span_split(&rest, '-', &start);
    rest = rest.start ? rest : start;
    if (!number_parse_integer(start.start, start.size, first) ||
        !number_parse_integer(rest.start, rest.size, last) || *first < 1 || *first > *last ||
        *last > INT32_MAX) {
        return error_field(error, "player",
                           "--player is \"%.40s\"; expected a seat from 1, or a range such as 1-200", text);
    }
    return STATUS_OK;
}
