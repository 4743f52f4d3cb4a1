/* The learners that move for late seats. One is made when its seat first needs it, and from then on sees that
 * seat's replies. They are not stored, since their posts are. */
#ifndef SERVICE_STATE_STAND_INS_H
#define SERVICE_STATE_STAND_INS_H

#include "run/round_engine.h"

/* Start it as {0}. */
struct stand_ins {
    int32_t seats;
    struct seated_learner **learners; /* [seats], or NULL; each may be NULL */
};

void stand_ins_free(struct stand_ins *stand_ins);
/* For a seat that is due. */
enum status stand_ins_post(struct stand_ins *stand_ins, struct round_engine *engine, int32_t seat,
                           struct error *error);
/* After each step. */
void stand_ins_hear(struct stand_ins *stand_ins, const struct round_engine *engine);

#endif
