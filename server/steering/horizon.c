#include "steering/horizon.h"

#include <math.h>
#include <string.h>

void steering_end_after(struct steering *steering, int64_t round)
{
    if (steering->view.settings == &steering->settings) {
        steering->planned = steering->settings;
        steering->view.settings = &steering->planned;
    }
    steering->settings.rounds = round;
    for (int32_t player = 0; steering->step_tallies.gains != NULL && player < steering->seating->players;
         player++) {
        steering->step_tallies.gains[player] = NAN; /* unless that round is still to be played */
    }
    if (round == steering->progress.rounds) {
        steering_open_round(steering);
    }
}

static void clear_tail(struct steering *steering)
{
    memset(steering->tail_row, 0, steering_row_size(steering) * sizeof *steering->tail_row);
    memset(steering->tallies.tail, 0, (size_t)steering->seating->players * sizeof *steering->tallies.tail);
    for (int32_t gauge = 0; gauge < steering->step_tallies.gauges; gauge++) {
        steering->step_tallies.tail[gauge] = 0;
    }
}

bool steering_forget_tail(struct steering *steering)
{
    clear_tail(steering);
    recent_play_forget(&steering->recent);
    return steering_tail_rounds(steering) <= 0;
}

int64_t steering_restart_tail(struct steering *steering)
{
    clear_tail(steering);
    recent_play_join(&steering->recent);
    return steering_tail_rounds(steering);
}

void steering_add_to_tail(struct steering *steering, int64_t count, struct past_round past)
{
    const struct player_figures *figures = past.figures;
    size_t size = steering_row_size(steering);
    running_means(steering->tail_row, past.row, past.has_totals ? LEDGER_PAYMENTS + 1 : size, count);
    step_tallies_add(&steering->step_tallies, steering->step_tallies.tail, past.gauges, count);
    if (figures != NULL) {
        running_figures(steering->tallies.tail, figures, steering->seating->players, count);
    }
    if (count < steering_tail_rounds(steering)) {
        return;
    }
    if (figures == NULL) {
        memcpy(steering->tallies.tail, steering->tallies.round,
               (size_t)steering->seating->players * sizeof *figures);
    }
    const double *shares =
        steering_paid_in(steering, steering->row) > 0 ? steering->row : steering->average_row;
    double whole = steering_paid_in(steering, shares);
    double paid = steering->tail_row[LEDGER_PAYMENTS];
    for (size_t column = LEDGER_PAYMENTS; past.has_totals && whole > 0 && column < size; column++) {
        steering->tail_row[column] = paid * (shares[column] / whole);
    }
}
