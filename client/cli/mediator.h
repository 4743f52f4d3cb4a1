/* The mediator that a command talks to as its operator: the one at --url, or a private mediatord. */
#ifndef CLI_MEDIATOR_H
#define CLI_MEDIATOR_H

#include "cli/connect.h"
#include "cli/processes/child.h"
#include "link/link.h"

/* It points into itself, so it is never copied. */
struct mediator_link {
    struct link *link;
    struct link_options options;
    struct bearer_token token;
    struct child_process daemon; /* the private one */
    char greeting[128];          /* the daemon's, which holds its URL */
};

/* `cache` is a folder in which a private mediator keeps its solutions, or NULL. Start `mediator` as {0}, and
 * close it whatever the result. */
enum status mediator_open(const struct arguments *arguments, const char *cache,
                          struct mediator_link *mediator, struct error *error);
/* Takes the result of the work, and returns it with what the user can do about it. */
enum status mediator_close(struct mediator_link *mediator, enum status status, struct error *error);

static inline bool mediator_is_private(const struct mediator_link *mediator)
{
    return mediator->daemon.pid != 0;
}

/* Asks with GET for the path that the format gives. The caller owns `*reply`. */
__attribute__((format(printf, 4, 5))) enum status mediator_get(struct mediator_link *mediator, json_t **reply,
                                                               struct error *error, const char *format, ...);

/* Posts a create body, without the names of the user's programs. `key` makes a repeat harmless, and may be
 * NULL. */
enum status mediator_post(struct mediator_link *mediator, const char *path, const json_t *body,
                          const char *key, struct buffer *reply, struct error *error);

/* The same, for a route that answers in JSON. The caller owns `*document`. */
enum status mediator_ask(struct mediator_link *mediator, const char *path, const json_t *body,
                         const char *key, json_t **document, struct error *error);
/* A new random word, for a token or such a key. */
struct bearer_token mediator_secret(void);

/* The caller owns `*run`, which has the seats' tokens. An interrupt leaves no run behind. The mediator
 * deletes an `attended` run once nobody plays it or asks for it with attended=true. */
enum status mediator_create(struct mediator_link *mediator, const json_t *body, bool attended, json_t **run,
                            struct error *error);
enum status mediator_delete(struct mediator_link *mediator, const char *id, struct error *error);
/* Removes a run that is of no more use, if it can, even after an interrupt. `run` may be NULL. */
void mediator_discard(struct mediator_link *mediator, const json_t *run);

/* Refuses text that cannot be a run's id, and so could reach another route. */
enum status mediator_check_id(const char *id, struct error *error);

#endif
