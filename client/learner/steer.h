/* libsteer: play one seat of a mediator's run with your own learner.
 *
 * Make a seat, join a run, read the decision problem, and hand your functions to the steer_play_* call that
 * fits the run's feedback. The library does the tokens, encodings, retries and checkpoints.
 *
 * The decision problem is a tree. Sequence 0 is the empty one. Action a of information set j is the sequence
 * steer_first(j) + a, and the set follows the sequence steer_parent(j); parents come first. A strategy has an
 * entry per sequence: entry 0 is 1, and each set's entries sum to its parent's. Amounts are in the game's
 * units.
 *
 * The first failure sticks: later calls do nothing and return it, so one check at the end is enough. One
 * thread uses a seat at a time. Pointers that a seat gives out last until steer_free; those that it passes to
 * your functions last for the call. */
#ifndef STEER_H
#define STEER_H

#include <signal.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct steer_seat steer_seat;

typedef enum {
    STEER_OK = 0,
    STEER_INVALID = 1,     /* a bad setting, strategy, action or checkpoint */
    STEER_DENIED = 2,      /* the token does not open the seat */
    STEER_UNAVAILABLE = 3, /* the mediator stayed away for longer than the patience */
    STEER_STOPPED = 4,     /* see steer_stop_on */
    STEER_FAILED = 5       /* anything else */
} steer_status;

/* NULL when memory is out, which the calls that return a status take as a failed seat. */
steer_seat *steer_new(void);
void steer_free(steer_seat *seat);
/* Why the seat failed; empty if it has not. */
const char *steer_error(const steer_seat *seat);

/* Before joining. The settings are those of `steer learn`: "ca_file", "encoding", "patience" and "timeout".
 * "played_by" names your learner in the run's summary, in up to 200 bytes of printable ASCII. */
steer_status steer_set(steer_seat *seat, const char *name, const char *value);
/* Before joining. Calls end promptly once `*flag` is set, as by a signal handler or one of your functions. */
steer_status steer_stop_on(steer_seat *seat, const volatile sig_atomic_t *flag);

/* Fetches the decision problem, and waits if the run is still solving. Players count from 1. */
steer_status steer_join(steer_seat *seat, const char *url, const char *run, int32_t player,
                        const char *token);

/* These need a seat that has joined, and an information set or a sequence that exists. */
int32_t steer_infosets(const steer_seat *seat);
int32_t steer_sequences(const steer_seat *seat);
int32_t steer_parent(const steer_seat *seat, int32_t infoset);
int32_t steer_first(const steer_seat *seat, int32_t infoset);
int32_t steer_actions(const steer_seat *seat, int32_t infoset);
const char *steer_infoset_label(const steer_seat *seat, int32_t infoset);
const char *steer_action_label(const steer_seat *seat, int32_t sequence);
/* The strategy that follows all advice; NULL if the run gives none. */
const double *steer_obedient(const steer_seat *seat);

typedef enum {
    STEER_IS_TRAJECTORY = 0, /* 1 under trajectory feedback, 0 under full feedback */
    STEER_ROUNDS = 1,
    STEER_PLAYOUTS = 2,
    STEER_SEED = 3, /* for the learner's own random choices; a whole number under 2^53 */
    STEER_PAYOFF_MIN = 4,
    STEER_PAYOFF_MAX = 5,
    STEER_PAYMENT_MAX = 6,
    /* The round being played, from 1, and its offer. */
    STEER_ROUND = 7,
    STEER_OFFER_ALPHA = 8,
    STEER_OFFER_BONUS = 9,
    STEER_OFFER_COMPENSATION = 10,
    STEER_OFFER_MOST = 11,
    /* In a Markov game, and else NaN. The payoffs and payments above are then those of one step. */
    STEER_DISCOUNT = 12
} steer_fact;

/* NaN for a fact that this version does not know. */
double steer_get(const steer_seat *seat, steer_fact fact);

/* Under a rule that pays per sequence, such as top-up: asks the mediator for the amount that a play brings
 * for each last sequence. Under trajectory feedback they are the open round's, and under full feedback those
 * of the round last played. Your functions may call it. */
steer_status steer_payments(steer_seat *seat, double *amounts);

/* Full feedback. `choose` writes the round's strategy. `learn` gets a vector whose product with any strategy
 * is what that strategy would have got, payment included. It returns when the run is over. */
typedef void steer_choose_strategy(void *context, double *strategy);
typedef void steer_learn_utility(void *context, const double *utility);
steer_status steer_play_full(steer_seat *seat, steer_choose_strategy *choose, steer_learn_utility *learn,
                             void *context);

/* Trajectory feedback. A round takes a few steps, counted from 1. In each, `choose` writes an action, counted
 * from 0, for each information set at which a play waits. Then `learn` gets, for each play, the seat's last
 * sequence, its utility, and the payment on top of that. A step may be asked again after the mediator has
 * restarted. */
typedef void steer_choose_actions(void *context, uint32_t step, size_t count, const int32_t *infosets,
                                  int32_t *actions);
typedef void steer_learn_plays(void *context, size_t count, const int32_t *sequences, const double *utilities,
                               const double *payments);
steer_status steer_play_trajectory(steer_seat *seat, steer_choose_actions *choose, steer_learn_plays *learn,
                                   void *context);

/* Trajectory feedback in a Markov game, where `learn` above gets an entry for each visit: what followed it in
 * the play. Call this between joining and playing to hear of each step at once too. `hear` gets the context
 * of the other two, and what came of the last actions, in their order. The plays that go on wait for the next
 * step, in that order. A step may be heard again after the mediator has restarted. */
typedef enum {
    STEER_GOES_ON = 0,
    STEER_ENDED = 1,  /* by the game's rules */
    STEER_CUT_OFF = 2 /* by the discount: the game would have gone on at `next` */
} steer_fate;

typedef struct {
    double reward; /* without the payment */
    double payment;
    int32_t play; /* its position among the round's plays, from 0 */
    int32_t sequence;
    int32_t next; /* an information set; -1 if the play has ended */
    int32_t fate; /* a steer_fate */
} steer_step;

typedef void steer_hear_step(void *context, const steer_step *step);
steer_status steer_hear_steps(steer_seat *seat, steer_hear_step *hear);

/* Between joining and playing: keeps the learner's state in the file `path`, and resumes from one that is
 * there. The state is the `size` bytes at `state`, so it must hold no pointers. A file made for another run,
 * seat, size or `name` is refused. */
steer_status steer_checkpoint(steer_seat *seat, const char *path, const char *name, void *state, size_t size);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
