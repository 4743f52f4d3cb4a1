/* The daemon's command line: its settings, from flags, environment and config file, or a request for help. */
#ifndef CONFIG_LOAD_H
#define CONFIG_LOAD_H

#include <stdio.h>

#include "config/config.h"

/* A flag overrides the environment, which overrides the config file. `arguments` has no program name, and
 * ends with NULL. The operator token's file is read into `operator_token`. */
enum status config_load(char *const *arguments, struct config *config, struct error *error);

/* The steps of config_load that touch no file and no environment. */
void config_set_defaults(struct config *config);
enum status config_apply_text(struct config *config, const char *text, struct error *error);

/* Replaces `text` with a small text file, such as a certificate. */
enum status config_read_file(const char *setting, const char *path, struct buffer *text, struct error *error);

/* If `argument` asks for help, the version, the manual page, a sample config file or a completion script,
 * prints that and is true. */
bool help_print(const char *argument, FILE *out);

#endif
