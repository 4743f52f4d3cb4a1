/* One seat's part in a run: the engine behind both steer.h and `steer learn`. */
#ifndef LEARNER_SESSION_H
#define LEARNER_SESSION_H

#include "link/link.h"
#include "protocol/message.h"
#include "protocol/played_by.h"
#include "protocol/seat.h"

/* Text as a user gave it, or NULL for the default. */
struct session_settings {
    const char *encoding;
    const char *patience;
    const char *timeout;
};

/* The functions are those of steer.h. The pair for the run's feedback must be there. */
struct session_player {
    void (*choose_strategy)(void *context, double *strategy);
    void (*learn_utility)(void *context, const double *utility);
    void (*choose_actions)(void *context, uint32_t step, size_t count, const int32_t *infosets,
                           int32_t *actions);
    void (*learn_plays)(void *context, size_t count, const int32_t *sequences, const double *utilities,
                        const double *payments);
    void *context;
    /* May be NULL. As learner_observe_steps. */
    void (*learn_steps)(const struct session_player *player, uint32_t step, struct play_steps steps);
    const void *owner; /* for that one, where the context is a user's */
};

/* How a learner's state gets into a checkpoint and back. */
struct session_keeper {
    const char *name; /* of the learner, with its parameters; must outlive the session */
    void (*save)(void *context, struct buffer *state);
    enum status (*load)(void *context, struct cursor state, struct error *error);
    void *context;
};

/* Over the rounds that this learner played. Under trajectory feedback a round adds its mean over the plays.
 */
struct session_totals {
    int64_t rounds;
    double utility; /* without payments */
    double payment;
};

/* Start it as {0}. */
struct session {
    struct seat_description seat;
    struct offer offer; /* of the round being played; its round is 0 once the run is over */
    struct session_totals totals;
    /* The caller may set one of these, once the session is open. */
    const char *played_by;
    struct learner_name *name; /* a built-in learner's, which the session keeps up to date */

    /* The rest is private. */
    struct link *link;
    enum encoding encoding;
    char run[64];
    char query[64]; /* for every request */
    struct buffer path;
    size_t seat_path_size; /* how much of `path` is the seat's own route */
    struct buffer sent;
    struct buffer received;
    struct reply reply;

    struct post post; /* the next one, for the round of `offer` */
    bool has_latest;  /* the mediator held a reply, when it was last asked */
    bool has_post;
    bool is_whole_round; /* this learner has made all of the round's moves so far */
    double *strategy;
    int32_t *actions;
    size_t action_capacity;

    struct checkpoint *checkpoint;
    struct session_keeper keeper;
    struct buffer record;
};

/* Fetches the seat. The settings stand in for the patience and the silence of `options`. Close the session
 * whatever the result. */
enum status session_open(struct session *session, const struct link_options *options,
                         const struct session_settings *settings, const char *run, int32_t player,
                         struct error *error);
void session_close(struct session *session);

/* Loads the file if it holds a state, and saves to it before every post. */
enum status session_keep(struct session *session, const char *path, const struct session_keeper *keeper,
                         struct error *error);

/* Plays from wherever the seat stands to the end of the run. */
enum status session_play(struct session *session, const struct session_player *player, struct error *error);

/* Fills an amount per sequence. */
enum status session_get_payments(struct session *session, double *amounts, struct error *error);

/* Posts `sent` to a route below the seat's own, and leaves the answer in `received`. */
enum status session_send(struct session *session, const char *route, struct error *error);

/* For the session's own files. Each takes a route below the seat's own, or none, and leaves the answer in
 * `received`. */
enum status session_get(struct session *session, const char *route, struct error *error);
enum status session_send_post(struct session *session, struct error *error);
/* Brings a built-in learner's name up to date. */
void session_update_name(struct session *session);
/* Writes the checkpoint, if there is one. */
enum status session_save(struct session *session, struct error *error);

#endif
