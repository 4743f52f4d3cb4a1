/* The frame of a command that talks to a mediator: it opens what the work needs, prints what the work has
 * written if that went well, and closes. */
#ifndef CLI_SESSION_H
#define CLI_SESSION_H

#include "cli/mediator.h"
#include "cli/request.h"

struct command_session {
    const struct arguments *arguments;
    struct mediator_link mediator;
    struct typed_request request; /* empty unless the command takes a game */
    struct buffer output;         /* for standard output */
    bool json;
    bool has_told_notices; /* those of its run */
};

/* Reads the command's game if it takes one, opens the mediator, does its work, and prints its output. */
enum status session_run(const struct arguments *arguments, struct error *error);

/* Asks for the description of the command's game, and prints how its file was read. The caller owns `*game`.
 */
enum status session_show_game(struct command_session *session, json_t **game, struct error *error);
/* Posts the create body to a route that answers with a file, and prints how the game's own file was read. */
enum status session_convert(struct command_session *session, const char *path, struct buffer *reply,
                            struct error *error);

#endif
