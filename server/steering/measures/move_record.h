/* The sampled moves of a run that keeps them. A seat's last sequence fixes its earlier moves, and plays that
 * ended alike share an entry. */
#ifndef STEERING_MEASURES_MOVE_RECORD_H
#define STEERING_MEASURES_MOVE_RECORD_H

#include "common/step.h"
#include "environment/play_sampler.h"

/* The record ends before the round that would take it past so many moves. */
#define MOST_RECORDED_MOVES 5000000

/* These two are stored. A round is its head, and then its entries. */
struct recorded_round {
    int64_t round;
    int64_t moves; /* counting one for a play in which a seat made none */
    int64_t entries;
};

struct recorded_plays {
    int32_t player;
    int32_t sequence;
    int32_t
        first_play; /* the plays' numbers in the round run on from it; -1 if seats' plays are not matched */
    int32_t plays;
    int64_t step;   /* from 1, where plays have many and each has an entry; else 0 */
    double utility; /* of each */
    double payment;
};

/* Start it as {0}. */
struct move_record {
    struct recorded_round open;
    struct buffer entries; /* of the open round */
    struct buffer last;    /* the round last played, if it was kept */
    struct recorded_totals {
        int64_t rounds;
        int64_t moves;
    } totals; /* stored with the steering */
};

void move_record_free(struct move_record *record);

/* How many moves lead to the sequence. */
int32_t move_record_depth(const struct treeplex *treeplex, int32_t sequence);

/* `payment` is that of each of the lot's plays. `first_play` is how many plays the seat's earlier lots have.
 */
void move_record_add(struct move_record *record, const struct seat *seat, int32_t player,
                     const struct lot *lot, int32_t first_play, double payment);
/* A seat's steps of a round, in the order of their taking. `play_at` has the play at each of its positions.
 */
void move_record_add_steps(struct move_record *record, int32_t player, struct play_steps steps,
                           const int32_t *play_at);
void move_record_close_round(struct move_record *record);

#endif
