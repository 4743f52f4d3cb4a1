/* What the daemon says about its settings. */
#include <string.h>

#include "common/usage/flag_help.h"
#include "config/config.h"
#include "config/load.h"

#define DAEMON_PURPOSE "steer no-regret learners to an equilibrium, over HTTP"
#define SOURCES                                                                                              \
    "Each setting is a flag (--max-runs 8), an environment variable (MEDIATORD_MAX_RUNS=8), or a line of\n"  \
    "the config file (max_runs = 8), in that order of precedence. operator_token is never a flag.\n"
#define OTHER_FLAGS "--help --version --sample-config"
#define USAGE "[--listen HOST:PORT] [--data DIR] [--config FILE] ..."

static void write_usage(struct buffer *text, const struct flag_set *flags)
{
    buffer_append_text(
        text, "mediatord: " DAEMON_PURPOSE "\n\nUsage: mediatord " USAGE "\n"
              "       mediatord --help | --version | --sample-config | --manual | --bash-completion | "
              "--zsh-completion\n\n" SOURCES "\n");
    flag_help_list(text, flags);
}

static void write_manual(struct buffer *text, const struct flag_set *flags)
{
    buffer_append_text(
        text, ".TH MEDIATORD 1 \"\" \"steer " STEER_VERSION "\"\n.SH NAME\nmediatord \\- " DAEMON_PURPOSE "\n"
              ".SH SYNOPSIS\n.B mediatord\n" USAGE "\n.SH DESCRIPTION\n"
              "Holds games and their optimal equilibria, and serves each round's advice and payments\n"
              "to learners. Once it accepts requests it prints \"listening on URL\". It serves a dashboard\n"
              "at /, and its API's contract at /v1/openapi.yaml. SIGTERM and SIGINT stop it in good order.\n"
              ".SH SETTINGS\n" SOURCES);
    flag_help_roff(text, flags);
    buffer_append_text(
        text, ".SH EXIT STATUS\n0 after a signal to stop, 2 for a bad setting, 1 for any other failure.\n"
              ".SH SEE ALSO\n.BR steer (1)\n");
}

static void write_sample_config(struct buffer *text)
{
    buffer_append_text(text, "# Settings for mediatord --config. Each is shown with its default.\n");
    for (size_t i = 0; setting_at(i) != NULL; i++) {
        const struct flag *flag = &setting_at(i)->flag;
        if (strcmp(flag->name, "config") != 0) {
            buffer_printf(text, flag->fallback ? "\n# %s.\n#%s = %s\n" : "\n# %s.\n#%s =\n", flag->summary,
                          flag->name, flag->fallback);
        }
    }
}

bool help_print(const char *argument, FILE *out)
{
    const struct flag_set flags = setting_flags(false);
    SCOPED(buffer_free) struct buffer text = {0};
    if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0) {
        write_usage(&text, &flags);
    } else if (strcmp(argument, "--version") == 0) {
        buffer_append_text(&text, "mediatord " STEER_VERSION "\n");
    } else if (strcmp(argument, "--manual") == 0) {
        write_manual(&text, &flags);
    } else if (strcmp(argument, "--sample-config") == 0) {
        write_sample_config(&text);
    } else if (strcmp(argument, "--bash-completion") == 0) {
        buffer_append_text(&text, "_mediatord() {\n    [[ $2 == -* || $3 != --* ]] || return 0\n"
                                  "    mapfile -t COMPREPLY < <(compgen -W '" OTHER_FLAGS);
        flag_help_names(&text, &flags);
        buffer_append_text(&text, "' -- \"$2\")\n}\ncomplete -o default -F _mediatord mediatord\n");
    } else if (strcmp(argument, "--zsh-completion") == 0) {
        buffer_append_text(&text, "#compdef mediatord\nif [[ $PREFIX == -* ]]; then compadd -- " OTHER_FLAGS);
        flag_help_names(&text, &flags);
        buffer_append_text(&text, "; else _files; fi\n");
    } else {
        return false;
    }
    fputs(buffer_text(&text), out);
    return true;
}
