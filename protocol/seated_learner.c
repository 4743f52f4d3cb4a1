#include "protocol/seated_learner.h"

#include "common/array.h"
#include "common/learners/learner.h"
#include "protocol/played_by.h"
#include "protocol/seat.h"

struct seated_learner {
    struct seat_description seat;
    struct learner *learner;
    struct reply reply;   /* the latest */
    struct reply decoded; /* holds its arrays, if it came as bytes */
    int32_t *actions;     /* [playouts] */
    struct buffer sent;
    struct learner_name name;
    int64_t learnt;     /* from so many rounds */
    int64_t next_round; /* the next to learn from: not one whose first moves were another's */
};

enum status seated_learner_new(const struct buffer *seat, struct learner_choice choice,
                               struct seated_learner **seated, struct error *error)
{
    struct seated_learner *made = *seated = array_new(1, sizeof *made);
    TRY(memory_status(made != NULL, error));
    struct learner_spec spec;
    TRY(seat_decode(seat->data, seat->size, &made->seat, error));
    TRY(learner_spec_parse(choice.learner ? choice.learner : made->seat.learner, &spec, error));
    learner_name_start(&made->name, &spec, choice.seed);
    struct learner_setup setup = seat_learner_setup(&made->seat, choice.seed);
    made->actions = array_new((size_t)setup.playouts, sizeof *made->actions);
    return made->actions ? learner_new(&spec, &setup, &made->learner, error) : error_no_memory(error);
}

void seated_learner_free(struct seated_learner *seated)
{
    if (seated != NULL) {
        learner_free(seated->learner);
        seat_free(&seated->seat);
        reply_free(&seated->decoded);
        buffer_free(&seated->sent);
        free(seated->actions);
        free(seated);
    }
}

static enum status read_reply(struct seated_learner *seated, const struct buffer *bytes, struct error *error)
{
    TRY(reply_decode(ENCODING_BINARY, bytes->data, bytes->size, &seated->decoded, error));
    return seat_check_reply(&seated->seat, &seated->decoded, error);
}

enum status seated_learner_place(struct seated_learner *seated, const struct buffer *latest, int64_t round,
                                 struct error *error)
{
    seated->reply = (struct reply){.kind = REPLY_UTILITY, .offer.round = round};
    if (latest->size > 0) {
        TRY(read_reply(seated, latest, error));
        seated->reply = seated->decoded;
    }
    seated->next_round = seated_learner_round(seated) + (seated->reply.kind == REPLY_PROMPTS);
    return STATUS_OK;
}

uint32_t seated_learner_step(const struct seated_learner *seated)
{
    return seated->reply.kind == REPLY_PROMPTS ? seated->reply.step : 0;
}

int64_t seated_learner_round(const struct seated_learner *seated)
{
    return seated->reply.kind == REPLY_PROMPTS ? seated->reply.round : seated->reply.offer.round;
}

struct post seated_learner_decide(struct seated_learner *seated)
{
    const struct reply *reply = &seated->reply;
    struct post post = {.feedback = seated->seat.feedback, .actions = seated->actions};
    if (post.feedback == FEEDBACK_FULL) {
        post.count = (size_t)seated->seat.treeplex.sequences;
        post.strategy = learner_strategy(seated->learner);
    } else if (reply->kind == REPLY_PROMPTS) {
        post.count = reply->count;
        post.step = reply->step;
        learner_act(seated->learner, reply->step, reply->prompts, reply->count, seated->actions);
    }
    return post;
}

struct post seated_learner_post(struct seated_learner *seated, const struct buffer **bytes)
{
    struct post post = seated_learner_decide(seated);
    buffer_clear(&seated->sent);
    post_encode(&post, ENCODING_BINARY, &seated->sent);
    *bytes = &seated->sent;
    return post;
}

const char *seated_learner_name(struct seated_learner *seated)
{
    learner_name_update(&seated->name, seated->next_round, seated->learnt);
    return seated->name.text;
}

void seated_learner_take(struct seated_learner *seated, const struct reply *reply)
{
    seated->reply = *reply;
    if (reply->kind != REPLY_UTILITY && reply->round >= seated->next_round) {
        learner_observe_steps(seated->learner, reply_answered_step(reply), reply->steps);
    }
    if (reply->kind == REPLY_PROMPTS || reply->round < seated->next_round) {
        return;
    }
    seated->next_round = reply->round + 1;
    if (reply->kind == REPLY_UTILITY) {
        learner_observe_utility(seated->learner, reply->utility);
    } else if (reply->missed == 0) {
        learner_observe_plays(seated->learner, &reply->results);
    } else {
        return; /* a stand-in's plays say nothing of this learner's strategy */
    }
    seated->learnt++;
}

enum status seated_learner_hear(struct seated_learner *seated, const struct buffer *bytes,
                                struct error *error)
{
    TRY(read_reply(seated, bytes, error));
    seated_learner_take(seated, &seated->decoded);
    return STATUS_OK;
}

void seated_learner_save(const struct seated_learner *seated, struct buffer *bytes)
{
    buffer_put_u64(bytes, (uint64_t)seated->learnt);
    buffer_put_u64(bytes, (uint64_t)seated->next_round);
    learner_save(seated->learner, bytes);
}

enum status seated_learner_load(struct seated_learner *seated, struct cursor bytes, struct error *error)
{
    seated->learnt = (int64_t)cursor_u64(&bytes);
    seated->next_round = (int64_t)cursor_u64(&bytes);
    /* One that is stored has heard every round since its first. */
    seated->name.late_by = seated->next_round - 1 - seated->learnt;
    return learner_load(seated->learner, bytes.next, bytes.left, error);
}
