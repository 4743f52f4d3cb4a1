/* One run's rounds, as a machine that takes posts and makes steps. It has no locks, clock or store.
 *
 * A step is made once every seat has posted. Under full feedback it is a whole round. Under trajectory
 * feedback it answers only the seats that must move, and the others' posts go on waiting; each seat counts
 * its own steps. So a seat cannot tell from its replies whether, or how often, the others moved.
 *
 * The state after a step depends on the posts alone. To store a run it is enough to keep a snapshot from the
 * start of some round, and the entries of the steps since. */
#ifndef RUN_ROUND_ENGINE_H
#define RUN_ROUND_ENGINE_H

#include "protocol/message.h"
#include "run/last_exchange.h"
#include "run/request/request.h"
#include "steering/referee.h"

struct round_engine {
    struct arena arena;
    const struct request *request;
    struct last_exchange *exchanges; /* [players] */
    int32_t players;
    int64_t round; /* the open one; 0 once all are played */
    bool dealt;    /* a round of sampled plays is under way */
    struct environment *environment;
    const struct seat *seats; /* its own */
    struct steering *steering;
    struct referee *referee; /* NULL under full feedback */

    struct buffer answer; /* to the rule's question, until the step that takes it */

    /* Each has an entry per player. */
    struct buffer *recommendations; /* JSON, made when first asked for */
    double **strategies;
    double **utilities;
    const int32_t **actions;
    uint32_t *missed;      /* for the reply that ends the open round */
    struct reply *replies; /* the latest; their arrays are valid until the next step */
};

/* May take seconds. `request` and `exchanges` must outlive the result; `solution` need not. */
enum status round_engine_new(const struct request *request, const struct solution *solution,
                             const struct game_limits *limits, struct last_exchange *exchanges,
                             struct round_engine **engine, struct error *error);
/* Also takes NULL. */
void round_engine_free(struct round_engine *engine);

/* Takes a post, of which `bytes` is the binary form, or the same one again. A refusal changes nothing. */
enum status round_engine_post(struct round_engine *engine, int32_t player, int64_t round,
                              const struct post *post, const struct buffer *bytes, struct error *error);

/* The same for a seat that is due, and is played in this process. Nothing is kept for a repeat or for an
 * entry, and the post's actions must stay as they are until the step. */
enum status round_engine_post_directly(struct round_engine *engine, int32_t player, const struct post *post,
                                       struct error *error);

/* Has the rule a question, to which there is no answer yet? No step is ready until there is. */
bool round_engine_is_asking(const struct round_engine *engine);
/* Takes the answer. A refusal changes nothing. */
enum status round_engine_answer(struct round_engine *engine, const struct buffer *answer,
                                struct error *error);

/* The seat's information sets that the next step takes its actions for; none between rounds. */
const int32_t *round_engine_prompts(const struct round_engine *engine, int32_t player, size_t *count);
/* A stand-in moves for the seat in the open round, as it has in so many rounds in a row. */
void round_engine_mark_absent(struct round_engine *engine, int32_t player, int64_t rounds);

bool round_engine_is_ready(const struct round_engine *engine);

/* Makes the step, and puts its replies in the last exchanges. After a steering_fault there are none. */
void round_engine_step(struct round_engine *engine);
/* Its two halves. While all seats post directly, only the last of many steps needs the second. */
void round_engine_step_directly(struct round_engine *engine);
void round_engine_encode_replies(struct round_engine *engine);
/* Ends the run without its open round, and takes back the seats' posts and their last replies. */
void round_engine_drop_round(struct round_engine *engine);
/* Gives the steering's fault. */
enum status round_engine_check(const struct round_engine *engine, struct error *error);

/* Appends the entry of the step that is ready. */
void round_engine_save_posts(const struct round_engine *engine, struct buffer *entry);
/* Posts an entry again, which makes its step ready. */
enum status round_engine_load_posts(struct round_engine *engine, struct cursor *entry, struct error *error);

/* Takes what steering_save wrote, which is whole only while no plays are dealt. */
enum status round_engine_load(struct round_engine *engine, struct cursor *snapshot, struct error *error);

#endif
