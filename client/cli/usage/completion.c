/* `steer completion`: the tables of commands and options as a script for bash or zsh.
 *
 * The names of games, concepts, rules and learners are not in the script. It asks a private mediator. */
#include "cli/output/print.h"
#include "cli/usage/arguments.h"
#include "common/usage/flag_help.h"

#define ASK_FOR_NAMES "$(env STEER_URL= steer %s --names 2>/dev/null)"

/* How each shell offers each kind of value. The %s stands for the words. */
static const struct {
    const char *bash;
    const char *zsh;
} offers[] = {
    [OFFER_NOTHING] = {"", " "},
    [OFFER_WORDS] = {"offer=(-W '%s')", "{compadd -- %s}"},
    [OFFER_OUTPUT] = {"offer=(-W \"" ASK_FOR_NAMES "\")", "{compadd -- " ASK_FOR_NAMES "}"},
    [OFFER_FILES] = {"offer=(-f)", "_files"},
    [OFFER_FOLDERS] = {"offer=(-d)", "_files -/"},
    [OFFER_OUTPUT_OR_FILES] = {"offer=(-f -W \"" ASK_FOR_NAMES "\")",
                               "{compadd -- " ASK_FOR_NAMES "; _files}"},
};

static void append_offer(struct buffer *script, const char *form, const char *words)
{
    const char *gap = strstr(form, "%s");
    buffer_append(script, form, gap ? (size_t)(gap - form) : strlen(form));
    buffer_printf(script, "%s%s", gap ? words : "", gap ? gap + 2 : "");
}

static void bash_offer(struct buffer *script, const struct completion *completion)
{
    append_offer(script, offers[completion->kind].bash, completion->words);
    buffer_append_text(script, " ;;\n");
}

static void write_bash(struct buffer *script, const struct command *commands)
{
    buffer_append_text(script, "# shellcheck shell=bash\n"
                               "_steer() {\n"
                               "    local word=$2 before=$3 offer=(-W '')\n"
                               "    [[ $before != = ]] || before=${COMP_WORDS[COMP_CWORD - 2]}\n"
                               "    case $COMP_CWORD/${COMP_WORDS[1]}/$before/$word in\n"
                               "    1/* | 2/help/*) offer=(-W '--help --version");
    for (const struct command *command = commands; command->name; command++) {
        buffer_printf(script, " %s", command->name);
    }
    buffer_append_text(script, "') ;;\n");
    for (size_t id = 0; id < OPTION_COUNT; id++) {
        if (option_at(id)->value) {
            buffer_printf(script, "    */%s/*) ", flag_spell(option_at(id)).text);
            bash_offer(script, &option_at(id)->completion);
        }
    }
    for (const struct command *command = commands; command->name; command++) {
        buffer_printf(script, "    *[0-9]/%s/*/-*) offer=(-W '", command->name);
        struct flag_set set = command_flags(command);
        flag_help_names(script, &set);
        buffer_printf(script, "') ;;\n    *[0-9]/%s/*/*) ", command->name);
        bash_offer(script, &command->completion);
    }
    buffer_append_text(script, "    esac\n"
                               "    [[ ${offer[0]} == -W ]] || compopt -o filenames 2>/dev/null\n"
                               "    mapfile -t COMPREPLY < <(compgen \"${offer[@]}\" -- \"$word\")\n"
                               "}\n"
                               "complete -F _steer steer\n");
}

/* Appends a description that stands in single quotes. */
static void zsh_text(struct buffer *script, const char *text)
{
    for (; *text; text++) {
        if (*text == '\'') {
            buffer_append_text(script, "'\\''");
        } else {
            buffer_printf(script, "%s%c", strchr("[]:", *text) ? "\\" : "", *text);
        }
    }
}

static void zsh_offer(struct buffer *script, const char *name, const struct completion *completion)
{
    buffer_printf(script, ":%s:", name);
    append_offer(script, offers[completion->kind].zsh, completion->words);
}

static void zsh_command(struct buffer *script, const struct command *command)
{
    buffer_printf(script, "%s) _arguments", command->name);
    struct flag_set set = command_flags(command);
    const struct flag *option;
    for (size_t id = 0; (option = flag_next(&set, &id)); id++) {
        buffer_printf(script, " \\\n    '%s%s%s[", option->repeats ? "*" : "", flag_spell(option).text,
                      option->value ? "=" : "");
        zsh_text(script, option->summary);
        buffer_append_text(script, "]");
        if (option->value) {
            zsh_offer(script, option->value, &option->completion);
        }
        buffer_append_text(script, "'");
    }
    if (command->operand) {
        buffer_append_text(script, " \\\n    '");
        zsh_offer(script, command->operand, &command->completion);
        buffer_append_text(script, "'");
    }
    buffer_append_text(script, " ;;\n");
}

static void write_zsh(struct buffer *script, const struct command *commands)
{
    buffer_append_text(script, "#compdef steer\n"
                               "if [[ $CURRENT == 2 || $words[2] == help ]]; then\n"
                               "    local commands=(\n");
    for (const struct command *command = commands; command->name; command++) {
        buffer_printf(script, "        '%s:", command->name);
        zsh_text(script, command->summary);
        buffer_append_text(script, "'\n");
    }
    buffer_append_text(script, "    )\n"
                               "    _describe command commands\n"
                               "    return\n"
                               "fi\n"
                               "shift words\n"
                               "((CURRENT--))\n"
                               "case $words[1] in\n");
    for (const struct command *command = commands; command->name; command++) {
        zsh_command(script, command);
    }
    buffer_append_text(script, "esac\n");
}

enum status command_completion(const struct arguments *arguments, struct error *error)
{
    SCOPED(buffer_free) struct buffer script = {0};
    if (strcmp(arguments->operand, "bash") == 0) {
        write_bash(&script, arguments->commands);
    } else if (strcmp(arguments->operand, "zsh") == 0) {
        write_zsh(&script, arguments->commands);
    } else {
        return error_set(error, STATUS_INVALID, "SHELL must be bash or zsh, not '%s'", arguments->operand);
    }
    return print_out(&script, error);
}
