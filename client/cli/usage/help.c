/* The tables of commands and options as --help and as a manual page. */
#include "cli/output/print.h"
#include "cli/usage/arguments.h"
#include "common/array.h"
#include "common/usage/flag_help.h"

#define PURPOSE "steer no-regret learners to an optimal equilibrium"
#define COMMAND_COLUMN 24

/* Paragraphs that concern all commands. */
static const struct {
    const char *title;
    const char *text;
} topics[] = {
    {"Games", "GAME is a built-in such as sheriff:items=10,bribe=3, the path of an .efg, .nfg, CSV or TSV "
              "file, or - for standard input. Players count from 1."},
    {"The mediator",
     "With --url or STEER_URL, steer talks to that mediator, and takes its operator token from "
     "STEER_OPERATOR_TOKEN. Without, it starts a private mediatord and stops it on the way out. Variables "
     "such as MEDIATORD_MAX_SOLVE_SECONDS set that one's limits."},
    {"Exit status", "0 when done, 2 for bad input or usage, and 1 for any other failure."},
};

/* Appends such as "steer sweep FILE --out DIR [options]". */
static void append_usage(struct buffer *text, const struct command *command)
{
    buffer_printf(text, command->operand ? "steer %s %s" : "steer %s", command->name, command->operand);
    const struct flag_set required = {.at = option_at, .taken = command->required};
    for (size_t id = 0; flag_next(&required, &id); id++) {
        buffer_append_text(text, " ");
        flag_help_form(text, option_at(id));
    }
    buffer_append_text(text, command->options != command->required ? " [options]" : "");
}

static void describe_all(struct buffer *text, const struct command *commands)
{
    buffer_append_text(text, "steer: " PURPOSE "\n\n"
                             "Usage: steer COMMAND [options]\n"
                             "       steer COMMAND --help\n"
                             "       steer --version\n\n"
                             "Commands:\n");
    for (const struct command *command = commands; command->name; command++) {
        buffer_printf(text, "  %s %s", command->name, command->operand ? command->operand : "");
        text_append_wrapped(text, COMMAND_COLUMN, command->summary);
    }
    for (size_t i = 0; i < ARRAY_LENGTH(topics); i++) {
        buffer_printf(text, "\n%s:\n", topics[i].title);
        text_append_wrapped(text, 2, topics[i].text);
    }
}

static void describe_command(struct buffer *text, const struct command *command)
{
    buffer_append_text(text, "Usage: ");
    append_usage(text, command);
    buffer_printf(text, "\n\n%s.\n", command->summary);
    if (command->description) {
        buffer_append_text(text, "\n");
        text_append_wrapped(text, 0, command->description);
    }
    buffer_append_text(text, "\nOptions:\n");
    struct flag_set set = command_flags(command);
    flag_help_list(text, &set);
    if (command->example) {
        buffer_printf(text, "\nExample:\n  steer %s %s\n", command->name, command->example);
    }
}

enum status help_print(const struct command *commands, const struct command *command, struct error *error)
{
    SCOPED(buffer_free) struct buffer text = {0};
    if (command) {
        describe_command(&text, command);
    } else {
        describe_all(&text, commands);
    }
    return print_out(&text, error);
}

enum status command_help(const struct arguments *arguments, struct error *error)
{
    if (!arguments->operand) {
        return help_print(arguments->commands, NULL, error);
    }
    const struct command *command = command_find(arguments->commands, arguments->operand, error);
    return command ? help_print(arguments->commands, command, error) : error->status;
}

static void add_command(struct buffer *page, struct buffer *line, const struct command *command)
{
    buffer_append_text(page, ".TP\n.B ");
    append_usage(line, command);
    roff_take_line(page, line);
    buffer_printf(line, "%s. %s", command->summary, command->description ? command->description : "");
    roff_take_line(page, line);
    if (command->options) {
        buffer_append_text(page, ".IP\nOptions:\n");
        struct flag_set set = command_flags(command);
        flag_help_names(line, &set);
        roff_take_line(page, line);
    }
    if (command->example) {
        buffer_append_text(page, ".IP\nExample:\n");
        buffer_printf(line, "`steer %s %s`", command->name, command->example);
        roff_take_line(page, line);
    }
}

enum status command_manual(const struct arguments *arguments, struct error *error)
{
    SCOPED(buffer_free) struct buffer page = {0};
    SCOPED(buffer_free) struct buffer line = {0};
    buffer_append_text(&page, ".TH STEER 1 \"\" \"steer " STEER_VERSION "\" \"User Commands\"\n.nh\n.ad l\n"
                              ".SH NAME\nsteer \\- " PURPOSE "\n"
                              ".SH SYNOPSIS\n.B steer\n.I command\n.RI [ options ]\n"
                              ".SH DESCRIPTION\n");
    for (size_t i = 0; i < ARRAY_LENGTH(topics); i++) {
        buffer_printf(&page, ".SS %s\n", topics[i].title);
        buffer_append_text(&line, topics[i].text);
        roff_take_line(&page, &line);
    }
    buffer_append_text(&page, ".SH COMMANDS\n");
    for (const struct command *command = arguments->commands; command->name; command++) {
        add_command(&page, &line, command);
    }
    buffer_append_text(&page, ".SH OPTIONS\nA value follows its option after a space or an equals sign.\n"
                              "A variable in brackets stands in for an option that is absent.\n");
    flag_help_roff(&page, &(struct flag_set){.at = option_at, .taken = ~options_of_groups(GROUP_UNLISTED)});
    buffer_append_text(&page, ".SH SEE ALSO\n\\fBmediatord\\fR(1)\n");
    return print_out(&page, error);
}
