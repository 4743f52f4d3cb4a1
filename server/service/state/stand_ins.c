#include "service/state/stand_ins.h"

#include "common/array.h"
#include "common/rng.h"
#include "run/seat.h"

void stand_ins_free(struct stand_ins *stand_ins)
{
    for (int32_t seat = 0; seat < stand_ins->seats; seat++) {
        seated_learner_free(stand_ins->learners[seat]);
    }
    free((void *)stand_ins->learners);
    *stand_ins = (struct stand_ins){0};
}

/* The seed has the round in it, so that one that is made again after a restart does not repeat its moves. */
static enum status make_learner(struct stand_ins *stand_ins, const struct round_engine *engine, int32_t seat,
                                struct error *error)
{
    if (stand_ins->learners == NULL) {
        stand_ins->learners = (struct seated_learner **)array_new((size_t)engine->players, sizeof(void *));
        TRY(memory_status(stand_ins->learners, error));
        stand_ins->seats = engine->players;
    }
    if (stand_ins->learners[seat] != NULL) {
        return STATUS_OK;
    }
    struct rng rng = rng_make(seat_seed(engine->request->steering.seed, -1), (uint64_t)engine->round);
    struct learner_choice choice = {request_stand_in(engine->request, seat), (int64_t)(rng.state >> 1)};
    return seat_make_learner(engine, seat, choice, &stand_ins->learners[seat], error);
}

enum status stand_ins_post(struct stand_ins *stand_ins, struct round_engine *engine, int32_t seat,
                           struct error *error)
{
    TRY(make_learner(stand_ins, engine, seat, error));
    const struct buffer *bytes = NULL;
    struct post post = seated_learner_post(stand_ins->learners[seat], &bytes);
    TRY(buffer_status(bytes, error));
    return round_engine_post(engine, seat, engine->round, &post, bytes, error);
}

void stand_ins_hear(struct stand_ins *stand_ins, const struct round_engine *engine)
{
    for (int32_t seat = 0; seat < stand_ins->seats; seat++) {
        if (stand_ins->learners[seat] != NULL && !engine->exchanges[seat].posted) {
            struct reply reply = engine->replies[seat];
            reply.missed = 0; /* those moves were its own */
            seated_learner_take(stand_ins->learners[seat], &reply);
        }
    }
}
