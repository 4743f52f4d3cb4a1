/* What a seat is told of each step, in a game whose plays have many. */
#ifndef COMMON_STEP_H
#define COMMON_STEP_H

#include <stddef.h>
#include <stdint.h>

/* These numbers are on the wire. */
enum step_fate {
    STEP_GOES_ON = 0,
    STEP_ENDED = 1,   /* by the game's rules: nothing follows */
    STEP_CUT_OFF = 2, /* by the discount: the game would have gone on at `next` */
};

/* The wire has these bytes. */
struct play_step {
    double reward; /* without the payment */
    double payment;
    int32_t play; /* its position among the round's plays, from 0 */
    int32_t sequence;
    int32_t next; /* an information set; -1 if the play has ended */
    int32_t fate;
};

struct play_steps {
    size_t count;
    const struct play_step *items;
};

#endif
