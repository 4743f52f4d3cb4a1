/* Offers are fitted to the budget and the allowance for plays of the longest mean length. A round may take
 * longer, so its steps are paid only as far as those two still reach. */
#include "steering/step_payments.h"

#include <math.h>
#include <string.h>

#include "common/array.h"

void step_payments_init(struct step_payments *payments, struct steering *steering, struct arena *arena)
{
    const struct seating *seating = steering->seating;
    *payments = (struct step_payments){.steering = steering};
    arena_fill(arena, payments->logs, seating->players);
    arena_fill(arena, payments->sums, 2 * steering->settings.playouts);
    if (steering->settings.rule->state.learn != NULL) {
        steering->view.plays = payments->plays = seating_vectors(seating, arena);
    }
}

void step_payments_free(struct step_payments *payments)
{
    for (int32_t player = 0; payments->logs != NULL && player < payments->steering->seating->players;
         player++) {
        free(payments->logs[player].steps);
        free(payments->logs[player].sequences);
        free(payments->logs[player].numbers);
    }
}

void step_payments_open(struct step_payments *payments)
{
    payments->paid = 0;
    for (int32_t player = 0; player < payments->steering->seating->players; player++) {
        struct step_log *log = &payments->logs[player];
        log->count = log->latest = 0;
        log->extra = 0;
    }
}

static double within_caps(struct step_payments *payments, int32_t player, int32_t sequence)
{
    struct steering *steering = payments->steering;
    struct step_log *log = &payments->logs[player];
    double plays = (double)steering->settings.playouts;
    double amount = steering->vectors.payments[player][sequence];
    double posted = posted_price(&steering->prices, player, sequence);
    if (amount > posted && allowance_exists(&steering->allowance)) {
        double wanted = log->extra + amount - posted;
        double share =
            allowance_fit(&steering->allowance, player, steering->offers[player].round, wanted / plays);
        amount = share < 1 ? posted + fmax(0, share * wanted - log->extra) : amount;
    }
    double left =
        (steering->settings.budget / CAP_MARGIN - steering->progress.total_payment) * plays - payments->paid;
    if (amount > left && amount > 0) {
        amount = fmax(0, left);
        steering_note_budget_out(steering);
    }
    log->extra += amount - posted;
    payments->paid += amount;
    return amount;
}

void step_payments_pay(struct step_payments *payments, int32_t player, const struct play_step *steps,
                       size_t count)
{
    struct steering *steering = payments->steering;
    struct step_log *log = &payments->logs[player];
    if (!array_reserve(log->steps, log->capacity, log->count + count)) {
        error_no_memory(&steering->fault);
        return;
    }
    bool is_paid = steering->offers[player].form != PAYMENT_NONE && !steering->absent[player];
    log->latest = log->count;
    for (const struct play_step *step = steps; step < steps + count; step++) {
        log->steps[log->count] = *step;
        log->steps[log->count++].payment = is_paid ? within_caps(payments, player, step->sequence) : 0;
    }
}

static void tally_visits(const struct step_payments *payments, int32_t player)
{
    const struct steering *steering = payments->steering;
    const struct seat *seat = &steering->seating->seats[player];
    const struct step_log *log = &payments->logs[player];
    if (payments->plays != NULL) {
        memset(payments->plays[player], 0, (size_t)seat->treeplex.sequences * sizeof(double));
    }
    for (const struct play_step *step = log->steps; step < log->steps + log->count; step++) {
        if (payments->plays != NULL) {
            payments->plays[player][step->sequence]++;
        }
        steering->recent.open.endings[player][step->sequence]++;
        steering->tallies.outcomes[seat->outcomes[step->sequence]] += 1 / (double)steering->settings.playouts;
    }
}

void step_payments_settle(struct step_payments *payments, int32_t player, struct seat_plays plays,
                          const int32_t *play_at)
{
    struct steering *steering = payments->steering;
    struct step_log *log = &payments->logs[player];
    if (!array_reserve(log->sequences, log->sequence_capacity, log->count) ||
        !array_reserve(log->numbers, log->number_capacity, 3 * log->count)) {
        error_no_memory(&steering->fault);
        return;
    }
    double *utilities = log->numbers;
    double *paid = utilities + log->count;
    double *amounts = paid + log->count;
    double *sums = memset(payments->sums, 0, 2 * (size_t)steering->settings.playouts * sizeof *sums);
    struct seat_account account = {.entries = log->count,
                                   .sequences = log->sequences,
                                   .amounts = amounts,
                                   .whole = plays.whole,
                                   .obeyed = plays.obeyed};
    for (size_t at = log->count; at-- > 0;) {
        const struct play_step *step = &log->steps[at];
        double *following = sums + 2 * (size_t)step->play;
        log->sequences[at] = step->sequence;
        utilities[at] = following[0] += step->reward;
        paid[at] = following[1] += steering->absent[player] ? 0 : step->payment;
        amounts[at] = step->payment / plays.whole;
        account.utility += step->reward;
        account.payment += amounts[at];
        account.posted += posted_price(&steering->prices, player, step->sequence) / plays.whole;
    }
    tally_visits(payments, player);
    if (steering_is_recording(steering)) {
        move_record_add_steps(&steering->record, player, (struct play_steps){log->count, log->steps},
                              play_at);
    }
    steering_book_seat(steering, player, &account);
}

struct play_steps step_payments_latest(const struct step_payments *payments, int32_t player)
{
    const struct step_log *log = &payments->logs[player];
    return (struct play_steps){log->count - log->latest, log->count > 0 ? log->steps + log->latest : NULL};
}

struct play_results step_payments_results(const struct step_payments *payments, int32_t player)
{
    const struct step_log *log = &payments->logs[player];
    return (struct play_results){log->count, log->sequences, log->numbers, log->numbers + log->count};
}
