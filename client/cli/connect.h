/* From the options --url, --ca-file and --patience, and a token, to a link. */
#ifndef CLI_CONNECT_H
#define CLI_CONNECT_H

#include "cli/arguments.h"
#include "link/link.h"

struct token {
    char text[512]; /* empty if none was given */
};

/* Reads the file that the option `file` names, else the environment's `variable`, without outer white space.
 */
enum status connect_token(const struct arguments *arguments, enum option_id file, const char *variable,
                          struct token *token, struct error *error);

/* Fills in everything. `url` is NULL if none was given. The options point into `arguments` and `token`. */
enum status connect_options(const struct arguments *arguments, const struct token *token,
                            struct link_options *options, struct error *error);

#endif
