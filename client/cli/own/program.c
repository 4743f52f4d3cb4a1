#include "cli/own/program.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "cli/files.h"
#include "cli/own/spec.h"
#include "protocol/played_by.h"

#define SHELL_SYNTAX "$;&|<>()`\n"
#define BETWEEN_WORDS " \t=" SHELL_SYNTAX

enum {
    MOST_WORDS = 32,
    MOST_VARIABLES = 16
};

/* It points into itself. */
struct launch {
    struct child_plan plan;
    const char *words[MOST_WORDS];
    size_t count;
    struct child_variable variables[MOST_VARIABLES];
    struct buffer line;
    char name[PLAYED_BY_LIMIT + 1];
    char ca_file[PATH_MAX];
    char steer[PATH_MAX];
};

static void launch_free(struct launch *launch)
{
    buffer_free(&launch->line);
}

const char *own_python(void)
{
    const char *named = getenv("STEER_PYTHON");
    return named && *named ? named : "python3";
}

bool own_next_word(struct span *command, struct span *word)
{
    *command = span_after(*command, strspn(command->start, BETWEEN_WORDS));
    const char quote[] = {command->start[0], '\0'};
    size_t quoted = quote[0] == '"' || quote[0] == '\'';
    const char *start = command->start + quoted;
    *word = (struct span){start, strcspn(start, quoted ? quote : BETWEEN_WORDS)};
    size_t taken = quoted + word->size + (quoted && start[word->size] != '\0');
    *command = span_after(*command, taken);
    return taken > 0;
}

static bool names_file_in(const char *command, const char *folder)
{
    struct span word;
    for (struct span rest = span_of(command); own_next_word(&rest, &word);) {
        char path[PATH_MAX];
        struct stat about;
        if (word.start[0] != '/' &&
            !file_path(path, &(struct error){0}, "%s/%.*s", folder, (int)word.size, word.start) &&
            stat(path, &about) == 0 && S_ISREG(about.st_mode)) {
            return true;
        }
    }
    return false;
}

const char *own_command_folder(const char *command, const char *folder)
{
    return folder && (names_file_in(command, folder) || !names_file_in(command, ".")) ? folder : NULL;
}

/* A NULL value leaves the option out. */
static void add_option(struct launch *launch, const char *flag, const char *value)
{
    if (value != NULL) {
        launch->words[launch->count++] = flag;
        launch->words[launch->count++] = value;
    }
}

/* Python's client takes the command line of steer itself. */
static enum status plan_client(const struct own_part *part, struct launch *launch, struct error *error)
{
    if (part->spec == NULL) {
        TRY(child_own_path(launch->steer, error));
        launch->words[launch->count++] = launch->steer;
    } else {
        launch->words[launch->count++] = own_python();
        add_option(launch, "-m", "steer_client");
    }
    launch->words[launch->count++] = part->players ? "learn" : "pay";
    add_option(launch, "--run", part->run);
    add_option(launch, "--player", part->players);
    add_option(launch, part->players ? "--learner" : "--rule", part->spec);
    add_option(launch, "--folder", part->spec ? part->folder : NULL);
    for (const char *const *option = part->options; *option; option++) {
        launch->words[launch->count++] = *option;
    }
    return STATUS_OK;
}

/* A plain command gets its arguments at the end. A line with the shell's syntax places them itself. */
static enum status plan_command(const struct own_part *part, struct launch *launch, struct error *error)
{
    const char *command = part->spec + strlen(OWN_EXEC);
    if (span_trim(span_of(command)).size == 0) {
        return error_field(error, part->players ? "learner" : "rule",
                           "exec: needs a command, such as exec:./greedy");
    }
    bool plain = strpbrk(command, SHELL_SYNTAX) == NULL;
    buffer_printf(&launch->line, "%s%s%s", plain ? "exec env " : "", command, plain ? " \"$@\"" : "");
    const char *words[] = {"/bin/sh", "-c",         buffer_text(&launch->line), "sh", part->url,
                           part->run, part->players};
    memcpy(launch->words, words, sizeof words);
    launch->plan.folder = own_command_folder(command, part->folder);
    snprintf(launch->name, sizeof launch->name, "%s", part->spec);
    for (char *at = launch->name; *at != '\0'; at++) {
        if (*at < ' ' || *at > '~') {
            *at = '?';
        }
    }
    return buffer_status(&launch->line, error);
}

static enum status plan_launch(const struct own_part *part, struct launch *launch, struct error *error)
{
    bool is_command = part->spec && !own_is_python(part->spec);
    bool has_path = part->ca_file && realpath(part->ca_file, launch->ca_file);
    const struct child_variable variables[] = {
        {"STEER_URL", part->url},
        {"STEER_RUN", part->run},
        {"STEER_PLAYER", part->players},
        {"STEER_TOKEN", part->tokens},
        {"STEER_CA_FILE", has_path ? launch->ca_file : part->ca_file},
        {"STEER_PATIENCE", part->patience},
        {PLAYED_BY_VARIABLE, is_command ? launch->name : NULL},
        {"STEER_OPERATOR_TOKEN", NULL},
        {"MEDIATORD_OPERATOR_TOKEN", NULL},
        {"PYTHONUNBUFFERED", "1"}, /* so that the last lines of one that crashes are not lost */
    };
    memcpy(launch->variables, variables, sizeof variables);
    launch->plan = (struct child_plan){launch->words, launch->variables, .keep_errors = true,
                                       .foreign = part->spec != NULL};
    return (is_command ? plan_command : plan_client)(part, launch, error);
}

enum status own_start(const struct own_part *part, struct child_process *child, struct error *error)
{
    SCOPED(launch_free) struct launch launch = {0};
    TRY(plan_launch(part, &launch, error));
    return child_start(&launch.plan, child, error);
}

enum status own_become(const struct own_part *part, struct error *error)
{
    SCOPED(launch_free) struct launch launch = {0};
    TRY(plan_launch(part, &launch, error));
    return child_become(&launch.plan, error);
}
