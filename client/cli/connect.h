/* A token for a link, which comes from a file or the environment and never from an argument. */
#ifndef CLI_CONNECT_H
#define CLI_CONNECT_H

#include "cli/usage/arguments.h"

struct bearer_token {
    char text[512]; /* empty if none was given */
};

/* Reads the file that the option `file` names, else the environment's `variable`, without outer white space.
 */
enum status connect_token(const struct arguments *arguments, enum option_id file, const char *variable,
                          struct bearer_token *token, struct error *error);

struct session;

/* Opens a seat at --url and --run. Close the session whatever the result. */
enum status connect_seat(const struct arguments *arguments, const char *token, int32_t player,
                         struct session *session, struct error *error);
/* The same for the one seat of --player, with its token. `missing` is the refusal if that or --url is absent.
 */
enum status connect_player(const struct arguments *arguments, const char *missing, struct session *session,
                           struct error *error);

#endif
