/* Plays that ended alike are paid and sorted as one. So a single play costs only the writing of its results.
 */
#include "steering/play_payments.h"

#include <string.h>

void play_payments_init(struct play_payments *payments, struct steering *steering, struct arena *arena)
{
    const struct seating *seating = steering->seating;
    size_t plays = (size_t)steering->settings.playouts;
    size_t results = plays * (size_t)seating->players;
    *payments = (struct play_payments){.steering = steering};
    arena_fill(arena, payments->lots, plays);
    arena_fill(arena, payments->paid_sequences, plays);
    arena_fill(arena, payments->paid_amounts, plays);
    arena_fill(arena, payments->results, 2 * plays);
    arena_fill(arena, payments->sequences, results);
    arena_fill(arena, payments->utilities, results);
    arena_fill(arena, payments->payments, results);
    if (rule_is(steering->settings.rule, RULE_PER_SEQUENCE)) {
        steering->view.plays = payments->plays = seating_vectors(seating, arena);
    }
}

static bool precedes(const struct alike_results *first, const struct alike_results *second)
{
    if (first->sequence != second->sequence) {
        return first->sequence < second->sequence;
    }
    return first->utility != second->utility ? first->utility < second->utility
                                             : first->payment < second->payment;
}

/* A merge sort, since qsort allocates. Returns whichever of the two arrays it ends in. */
static const struct alike_results *sort_results(struct alike_results *results, struct alike_results *spare,
                                                size_t count)
{
    for (size_t width = 1; width < count; width *= 2) {
        for (size_t start = 0; start < count; start += 2 * width) {
            size_t middle = start + width < count ? start + width : count;
            size_t end = middle + width < count ? middle + width : count;
            for (size_t at = start, left = start, right = middle; at < end; at++) {
                bool take_right =
                    left == middle || (right < end && precedes(&results[right], &results[left]));
                spare[at] = results[take_right ? right++ : left++];
            }
        }
        struct alike_results *merged = spare;
        spare = results;
        results = merged;
    }
    return results;
}

static double payment_for(struct steering *steering, int32_t player, const struct lot *lot)
{
    enum payment_form form = steering->offers[player].form;
    if (form == PAYMENT_NONE || steering->absent[player]) {
        return 0;
    }
    if (form == PAYMENT_PER_SEQUENCE) {
        return steering_check_payment(steering, player, steering->vectors.payments[player][lot->sequence]);
    }
    double asked = steering->settings.rule->by_alpha->pay_play(&steering->view, player, lot->ending);
    return steering_check_payment(steering, player,
                                  asked * (1 - steering->offers[player].cut) +
                                      posted_price(&steering->prices, player, lot->sequence));
}

/* Writes a lot's results from `play` on, and gives `sum` with its utilities added. */
static double write_results(struct play_payments *payments, size_t play, const struct lot *lot,
                            double payment, double sum)
{
    size_t count = (size_t)lot->plays;
    for (size_t at = play; at < play + count; at++) {
        payments->sequences[at] = lot->sequence;
        payments->payments[at] = payment;
    }
    double *utilities = payments->utilities + play;
    if (lot->utilities == NULL) {
        for (size_t at = 0; at < count; at++) {
            utilities[at] = lot->utility;
        }
        return sum + lot->mass * lot->utility;
    }
    for (size_t at = 0; at < count; at++) {
        sum += utilities[at] = lot->utilities[at];
    }
    return sum;
}

static void count_plays(const struct play_payments *payments, int32_t player, size_t lots)
{
    size_t sequences = (size_t)payments->steering->seating->seats[player].treeplex.sequences;
    double *plays = memset(payments->plays[player], 0, sequences * sizeof *plays);
    for (const struct lot *lot = payments->lots; lot < payments->lots + lots; lot++) {
        plays[lot->sequence] += lot->plays;
    }
}

/* Before the results are sorted, since the lots of all seats are then in one order. */
static void note_lots(const struct play_payments *payments, int32_t player, size_t lots)
{
    struct steering *steering = payments->steering;
    bool is_recording = steering_is_recording(steering);
    int32_t first_play = 0;
    for (size_t at = 0; at < lots; at++) {
        const struct lot *lot = &payments->lots[at];
        steering->recent.open.endings[player][lot->sequence] += lot->plays;
        if (is_recording) {
            move_record_add(&steering->record, &steering->seating->seats[player], player, lot, first_play,
                            payments->results[at].payment);
        }
        first_play += lot->plays;
    }
}

void play_payments_settle(struct play_payments *payments, int32_t player, struct seat_plays plays)
{
    struct steering *steering = payments->steering;
    for (size_t at = 0; at < plays.lots; at++) {
        const struct lot *lot = &payments->lots[at];
        payments->results[at] = (struct alike_results){lot->sequence, (int32_t)at, lot->utility,
                                                       payment_for(steering, player, lot)};
    }
    note_lots(payments, player, plays.lots);
    const struct alike_results *sorted =
        sort_results(payments->results, payments->results + plays.lots, plays.lots);
    struct seat_account account = {.entries = plays.lots,
                                   .sequences = payments->paid_sequences,
                                   .amounts = payments->paid_amounts,
                                   .whole = plays.whole,
                                   .obeyed = plays.obeyed};
    size_t play = (size_t)player * (size_t)steering->settings.playouts;
    for (size_t at = 0; at < plays.lots; at++) {
        const struct lot *lot = &payments->lots[sorted[at].lot];
        account.utility = write_results(payments, play, lot, sorted[at].payment, account.utility);
        play += (size_t)lot->plays;
        payments->paid_sequences[at] = lot->sequence;
        payments->paid_amounts[at] = sorted[at].payment * lot->mass / plays.whole;
        account.payment += payments->paid_amounts[at];
        account.posted += posted_price(&steering->prices, player, lot->sequence) * lot->mass / plays.whole;
    }
    steering_book_seat(steering, player, &account);
    if (payments->plays != NULL) {
        count_plays(payments, player, plays.lots);
    }
}

struct play_results play_payments_results(const struct play_payments *payments, int32_t player)
{
    size_t plays = (size_t)payments->steering->settings.playouts;
    size_t first = (size_t)player * plays;
    return (struct play_results){plays, payments->sequences + first, payments->utilities + first,
                                 payments->payments + first};
}
