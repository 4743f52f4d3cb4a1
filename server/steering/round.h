/* Keeping the ledger: a round's payments are checked and booked, and its row goes into the means. */
#ifndef STEERING_ROUND_H
#define STEERING_ROUND_H

#include "steering/offers/offers.h"

/* How many of the rounds played lie in the last tenth; 0 or less before it. */
int64_t steering_tail_rounds(const struct steering *steering);

/* Whether the open round lies in the last tenth. */
static inline bool steering_is_in_tail(const struct steering *steering)
{
    return steering_tail_rounds(steering) >= 0;
}

/* The open round's random numbers. The tag sets them apart from those of learners with the same seed. */
static inline struct rng steering_round_rng(const struct steering *steering)
{
    const uint64_t tag = UINT64_C(0x72656665726565);
    return rng_make(steering->settings.seed ^ tag, (uint64_t)steering->progress.rounds + 1);
}

/* Whether the open round's moves are to be kept. */
static inline bool steering_is_recording(const struct steering *steering)
{
    return steering->settings.record && steering->record.totals.rounds == steering->progress.rounds;
}

/* Takes the rounding out of a payment that it has pushed past 0 or past the open offer's most. A payment
 * that is further out is a fault. */
double steering_check_payment(struct steering *steering, int32_t player, double payment);

/* A seat's round, for each of those whom it stands for. */
struct seat_account {
    double payment;
    double posted; /* what the posted prices alone come to, for its play */
    /* What the payment was for: so many amounts, at these sequences or if they are NULL at all in turn. */
    size_t entries;
    const int32_t *sequences;
    const double *amounts;
    double utility; /* without the payment, and yet to be divided by */
    double whole;
    double obeyed;
};

/* A stand-in moves for the seat in the open round. So the seat is not paid for it, and has not obeyed. */
void steering_mark_absent(struct steering *steering, int32_t player);

/* The one place where payments and tallies are booked. It comes once for each seat, before the round is
 * closed. */
void steering_book_seat(struct steering *steering, int32_t player, const struct seat_account *account);

/* Takes the open round into the ledger and the means, and opens the next. */
void steering_close_round(struct steering *steering, double objective, double leaving);

/* The ledger row of the round last played. */
const double *steering_row(const struct steering *steering);
/* [players] their other figures of that round. */
const struct player_figures *steering_players(const struct steering *steering);
/* Those of that round: see struct gauge_list. */
const double *steering_gauges(const struct steering *steering);
/* NULL unless the rule has paid outside its offer. That round is void, and the run cannot go on. */
const struct error *steering_fault(const struct steering *steering);

#endif
