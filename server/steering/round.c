#include "steering/round.h"

#include <math.h>

#define SETTLED_GAP 2e-6
/* Under trajectory feedback, about how many plays the chance of leaving is averaged over. */
#define REMEMBERED_PLAYS 1000.0

double steering_check_payment(struct steering *steering, int32_t player, double payment)
{
    /* With steps the most is that of one, and a play may take any number. */
    double most = steering->environment->steps ? fmax(payment, 0) : steering->offers[player].most;
    if (payment > 0 && payment <= most) {
        return payment;
    }
    double rounding = 1e-9 * (most + fmax(fabs(steering->environment->payoffs.least),
                                          fabs(steering->environment->payoffs.most)));
    if (!(payment >= -rounding && payment <= most + rounding)) {
        error_set(&steering->fault, STATUS_FAILED,
                  "rule %s would pay player %d %g, outside its offer of 0 to %g",
                  steering->settings.rule->name, player + 1, payment, most);
    }
    return payment > 0 ? most : 0;
}

int64_t steering_tail_rounds(const struct steering *steering)
{
    int64_t planned = steering->settings.rounds;
    return planned > 0 ? steering->progress.rounds - (planned - last_tenth(planned)) : 0;
}

static void track_leaving(struct steering *steering, double leaving)
{
    struct steering_progress *progress = &steering->progress;
    if (steering->settings.feedback == FEEDBACK_FULL) {
        progress->leaving = fmax(leaving, steering->latent_leaving);
        steering->latent_leaving = 0;
    } else {
        double share = (double)steering->settings.playouts / REMEMBERED_PLAYS;
        double weight = fmin(1, fmax(share, 1 / (double)progress->rounds));
        double average = (1 - weight) * progress->leaving + weight * leaving;
        /* Left to decay, it would end among the denormal numbers, which are slow. */
        progress->leaving = average > 1e-100 ? fmin(average, 1) : 0;
    }
    if (2 * leaving > SETTLED_GAP) {
        progress->settled_round = 0;
    } else if (progress->settled_round == 0) {
        progress->settled_round = progress->rounds;
    }
}

void steering_mark_absent(struct steering *steering, int32_t player)
{
    steering->absent[player] = true;
}

/* Whether leaving is a share of what all seats do, and not of plays on which any leaves. */
static bool counts_seats(const struct steering *steering)
{
    return steering->environment->counts_members || steering->environment->steps != NULL;
}

/* What is left of an absent seat's account. One that has no choice cannot leave. */
static struct seat_account forfeit(struct steering *steering, int32_t player,
                                   const struct seat_account *account)
{
    const struct seat *seat = &steering->seating->seats[player];
    struct seat_account left = {
        .utility = account->utility, .whole = account->whole, .obeyed = account->obeyed};
    if (seat_advice(seat) != NULL && treeplex_has_choice(&seat->treeplex)) {
        steering->absent_obeying += seat->weight * (counts_seats(steering) ? left.obeyed : 1);
        left.obeyed = 0;
    }
    steering->absent[player] = false;
    return left;
}

static double count_the_absent(struct steering *steering, double leaving)
{
    double obeying = steering->absent_obeying;
    steering->absent_obeying = 0;
    if (obeying == 0) {
        return leaving;
    }
    return counts_seats(steering) ? fmin(1, leaving + obeying / steering->seating->weight) : 1;
}

void steering_book_seat(struct steering *steering, int32_t player, const struct seat_account *account)
{
    struct seat_account left;
    if (steering->absent[player]) {
        left = forfeit(steering, player, account);
        account = &left;
    }
    double weight = steering->seating->seats[player].weight;
    double *paid = steering->tallies.paid[player];
    for (size_t at = 0; at < account->entries; at++) {
        paid[account->sequences ? (size_t)account->sequences[at] : at] += weight * account->amounts[at];
    }
    double payment = steering_check_payment(steering, player, account->payment);
    steering->row[LEDGER_PAYMENTS + player] = weight * payment;
    if (steering->offers[player].form != PAYMENT_NONE) {
        allowance_use(&steering->allowance, player, payment - account->posted);
    }
    steering->tallies.round[player] =
        (struct player_figures){weight * account->utility / account->whole, account->obeyed};
}

/* Takes the round into means that then cover so many rounds. */
static void add_to_means(const struct steering *steering, double *row, struct player_figures *figures,
                         double *gauges, int64_t rounds)
{
    running_means(row, steering->row, steering_row_size(steering), rounds);
    running_figures(figures, steering->tallies.round, steering->seating->players, rounds);
    step_tallies_add(&steering->step_tallies, gauges, steering->step_tallies.round, rounds);
}

void steering_close_round(struct steering *steering, double objective, double leaving)
{
    double *row = steering->row;
    row[LEDGER_OBJECTIVE] = objective;
    leaving = count_the_absent(steering, leaving);
    if (steering->settings.rule->state.learn != NULL) {
        steering->settings.rule->state.learn(&steering->view);
    }
    steering->progress.rounds++;
    row[LEDGER_DIRECTNESS_GAP] = steering_has_target(steering) ? 2 * leaving : NAN;
    if (steering_has_target(steering)) {
        track_leaving(steering, leaving);
    }
    if (steering->settings.worst_off) {
        row[LEDGER_OBJECTIVE] = tallies_least_utility(steering->tallies.round, steering->seating->players);
    }
    row[LEDGER_ALPHA] = 0;
    for (int32_t player = 0; player < steering->seating->players; player++) {
        row[LEDGER_ALPHA] = fmax(row[LEDGER_ALPHA], steering->offers[player].alpha);
        steering->progress.total_payment += row[LEDGER_PAYMENTS + player];
    }
    struct tallies *tallies = &steering->tallies;
    struct step_tallies *steps = &steering->step_tallies;
    add_to_means(steering, steering->average_row, tallies->average, steps->average,
                 steering->progress.rounds);
    add_to_means(steering, steering->tail_row, tallies->tail, steps->tail, steering_tail_rounds(steering));
    stop_means_add(&steering->stop, steering->progress.rounds, row, tallies->round);
    steering_open_round(steering);
}

const double *steering_row(const struct steering *steering)
{
    return steering->row;
}

const struct player_figures *steering_players(const struct steering *steering)
{
    return steering->tallies.round;
}

const double *steering_gauges(const struct steering *steering)
{
    return steering->step_tallies.round;
}

const struct error *steering_fault(const struct steering *steering)
{
    return steering->fault.status != STATUS_OK ? &steering->fault : NULL;
}
