#include "steering/rules/parts/margin.h"

#include <math.h>

/* A seat that sends mixed strategies needs only a nudge at first. The nudge grows, because old regrets make a
 * learner ever slower to give up a rare fault. Off the path it learns slower still. */
#define FIRST_NUDGE 0.1
#define NUDGE_DOUBLES_AFTER 50.0
#define NUDGE_OFF_PATH 4
#define NUDGE_AT_MOST 10
/* A sampler always leaves a little, in order to explore, and that is not worth paying against. Its margin is
 * therefore small at a low rate of leaving, and steep above it. */
#define SAMPLER_LINEAR 1.5
#define SAMPLER_QUADRATIC 40
/* A target that allows for slips has little room for more, so there leaving is measured against them. */
#define SAMPLER_PER_SLIP 1

double top_up_margin(const struct rule_view *view, const struct move_counts *moves, double leaving,
                     bool off_path)
{
    const struct steering_settings *settings = view->settings;
    if (move_counts_are_exact(moves)) {
        double growth = 1 + (double)(view->rounds - settings->burn_in) / NUDGE_DOUBLES_AFTER;
        double nudge = fmin(FIRST_NUDGE * growth * (off_path ? NUDGE_OFF_PATH : 1), NUDGE_AT_MOST);
        return settings->margin * (nudge * sqrt(leaving));
    }
    /* With one sample a round, as under full feedback, exploring alone makes the rate high. */
    double steep = settings->feedback == FEEDBACK_TRAJECTORY ? SAMPLER_QUADRATIC * leaving : 0;
    double beside_slips = view->seating->slip > 0 ? SAMPLER_PER_SLIP / view->seating->slip : 0;
    return settings->margin * ((SAMPLER_LINEAR + steep + beside_slips) * leaving);
}
