/* A create body as the user gave it, and as the mediator takes it. */
#ifndef CLI_REQUEST_H
#define CLI_REQUEST_H

#include <jansson.h>

#include "cli/usage/arguments.h"
#include "common/buffer.h"

/* Start it as {0}, and free it whatever the result of making it. */
struct typed_request {
    json_t *typed; /* "game" may be a path, and "objective" may be file:PATH */
    json_t *body;  /* with the files' bytes in their place */
};

/* Takes the reference to `typed`, which may be NULL for want of memory. Relative paths are tried from
 * `folder` first, unless that is NULL. */
enum status request_make(json_t *typed, const char *folder, struct typed_request *request,
                         struct error *error);
/* Adds the paths of a road network's other files to the settings, unless others are named there. `found` is
 * where the game's own path leads. A folder with a link.csv stands for that file. False when memory is out.
 */
bool companions_name(json_t *typed, const char *found);
/* From the operand GAME and the options. */
enum status request_from_arguments(const struct arguments *arguments, struct typed_request *request,
                                   struct error *error);
/* From a stored run's settings, with those who played it. It stays empty if the run came from a file, which
 * they do not hold. */
enum status request_from_settings(json_t *settings, json_t *learners, struct typed_request *request,
                                  struct error *error);
void request_free(struct typed_request *request);

/* Whether a run with these settings has an unpaid run to set beside it. */
bool request_is_paid(const json_t *settings);
/* A new body for the same learners with no payments; NULL when memory is out. `settings` are the paid run's.
 */
json_t *request_unpaid(json_t *body, const json_t *settings);

/* Whether a `steer run` command can make the request again. */
bool request_has_command(const struct typed_request *request);
/* Appends that command. */
void request_command(const struct typed_request *request, struct buffer *command);
/* Appends the options --out and --no-baseline as they were given. */
void request_command_files(const struct arguments *arguments, struct buffer *command);

/* The key of `typed` that an error blames; may be empty. */
const char *request_blamed_key(const struct error *error);
/* Starts the message of a refusal with the file that it is about, if any. */
void request_name_file(const struct typed_request *request, struct error *error);
/* The same, or else with the option. */
void request_name_source(const struct typed_request *request, struct error *error);

#endif
