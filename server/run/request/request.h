/* A create body, checked once at the door: the game, the target and how to steer. */
#ifndef RUN_REQUEST_REQUEST_H
#define RUN_REQUEST_REQUEST_H

#include "problem/reader.h"
#include "steering/rules/catalog.h"

#define REQUEST_DIGEST_SIZE 32

/* It does not change once made. */
struct request {
    struct read_options reading;
    struct problem problem;
    struct steering_settings steering;
    int64_t seed;
    unsigned ledger; /* the position of its word, which the run reads from the settings */
    bool solve_only;
    bool hosted;
    bool reveal;
    double deadline;  /* in seconds; may be infinite */
    json_t *notices;  /* sentences on how the body was taken */
    json_t *settings; /* the API's Settings */
    /* Equal for two requests with the same game, concept, objective and other settings of a solve. */
    unsigned char problem_digest[REQUEST_DIGEST_SIZE];
    char inputs[33]; /* the same for the games, the objective and the outcome alone, in hexadecimal */
};

/* The caller frees `*request`, which is NULL on failure. Unless it is NULL, `resolved` gets the body again
 * with every default filled in, so that it means the same to a release with other defaults. */
enum status request_parse(const char *body, size_t size, const struct request_limits *limits,
                          struct request **request, struct buffer *resolved, struct error *error);
/* Also takes NULL. */
void request_free(struct request *request);
/* The same, for a SCOPED pointer. */
void request_end_scope(struct request **request);

/* For a stored request: a limit lowered since then must not lock out a stored run. */
struct request_limits request_no_limits(void);

/* The paper's rules pay a target's price only if it is no equilibrium, and not for strictness alone. */
bool request_pays_price(const struct request *request, const struct solution *solution);

/* Each refuses a game that has no tree. The first also refuses a request that has no linear program. */
enum status request_check_lp(const struct request *request, struct error *error);
enum status request_write_efg(const struct request *request, struct buffer *text, struct error *error);

/* A step of request_parse, once the feedback is known: checks the learners and the stand-in, and puts the
 * briefing's text in the settings. */
enum status request_read_seats(const struct request *request, struct problem_reader *reader,
                               struct error *error);
/* Whether that seat has something to obey. */
bool request_advises(const struct request *request, int32_t player);
const char *request_learner(const struct request *request, int32_t player);
/* For a request with a deadline. */
const char *request_stand_in(const struct request *request, int32_t player);

#endif
