#include "steering/measures/recent_play.h"

#include <string.h>

#include "steering/measures/tallies.h"

#define WINDOWS_PER_RUN 20

void recent_play_init(struct recent_play *recent, const struct environment *environment, bool sampled,
                      double *outcomes, struct arena *arena)
{
    const struct seating *seating = &environment->seating;
    *recent = (struct recent_play){
        environment, .open.outcomes = outcomes,
        .count = 2 + (sampled ? 2 * seating->sequences + (size_t)environment->outcomes : 0)};
    if (!arena_fill(arena, recent->numbers, recent->count)) {
        return;
    }
    recent->open.rounds = recent->numbers;
    recent->earlier.rounds = recent->numbers + 1;
    if (sampled) {
        double *endings = recent->numbers + 2;
        recent->open.endings = seating_split(seating, arena, endings);
        recent->earlier.endings = seating_split(seating, arena, endings + seating->sequences);
        recent->earlier.outcomes = endings + 2 * seating->sequences;
    }
}

static void pour(double *from, double *into, size_t count)
{
    for (size_t at = 0; at < count; at++) {
        into[at] += from[at];
        from[at] = 0;
    }
}

/* Leaves `from` empty. */
static void pour_sums(const struct recent_play *recent, struct play_sums from, struct play_sums into)
{
    pour(from.rounds, into.rounds, 1);
    pour(from.outcomes, into.outcomes, (size_t)recent->environment->outcomes);
    pour(from.endings[0], into.endings[0], recent->environment->seating.sequences);
}

static void clear(const struct recent_play *recent, struct play_sums sums)
{
    *sums.rounds = 0;
    if (sums.outcomes != NULL) {
        memset(sums.outcomes, 0, (size_t)recent->environment->outcomes * sizeof *sums.outcomes);
    }
    if (sums.endings != NULL) {
        memset(sums.endings[0], 0, recent->environment->seating.sequences * sizeof **sums.endings);
    }
}

void recent_play_forget(struct recent_play *recent)
{
    clear(recent, recent->open);
    clear(recent, recent->earlier);
}

void recent_play_add_round(struct recent_play *recent, int64_t played, int64_t planned)
{
    int64_t before_tail = planned - last_tenth(planned);
    bool is_full = (*recent->open.rounds + 1) * WINDOWS_PER_RUN > (double)played;
    if (played == before_tail) {
        recent_play_forget(recent);
    } else if (played < before_tail && is_full && recent->open.endings != NULL) {
        clear(recent, recent->earlier);
        if (played < WINDOWS_PER_RUN) {
            clear(recent, recent->open); /* a tenth is one round */
        }
        pour_sums(recent, recent->open, recent->earlier);
    }
    *recent->open.rounds += 1;
}

void recent_play_join(struct recent_play *recent)
{
    if (recent->open.endings != NULL) {
        pour_sums(recent, recent->earlier, recent->open);
    }
}
