#include "steering/referee.h"

#include "common/array.h"
#include "steering/play_payments.h"

/* Sets the referee's random numbers apart from those of learners with the same seed. */
#define SEED_TAG UINT64_C(0x72656665726565)

struct referee {
    struct arena arena;
    struct steering *steering;
    struct play_payments payments;
    const struct play_sampler *sampler;
    max_align_t state[];
};

enum status referee_new(struct steering *steering, struct referee **referee, struct error *error)
{
    const struct play_sampler *sampler = steering->environment->calls->sampler;
    struct referee *made =
        steering->settings.playouts <= INT32_MAX ? array_new(1, sizeof *made + sampler->size) : NULL;
    *referee = NULL;
    TRY(memory_status(made != NULL, error));
    made->steering = steering;
    made->sampler = sampler;
    play_payments_init(&made->payments, steering, &made->arena);
    if (!sampler->init(made->state, steering->environment, (int32_t)steering->settings.playouts) ||
        made->arena.failed) {
        referee_free(made);
        return error_no_memory(error);
    }
    *referee = made;
    return STATUS_OK;
}

void referee_free(struct referee *referee)
{
    if (referee != NULL) {
        referee->sampler->release(referee->state);
        arena_free(&referee->arena);
        free(referee);
    }
}

static void close_if_over(struct referee *referee)
{
    if (!referee_is_over(referee)) {
        return;
    }
    struct steering *steering = referee->steering;
    for (int32_t player = 0; player < steering->seating->players; player++) {
        play_payments_settle(&referee->payments, player,
                             referee->sampler->lots(referee->state, player, referee->payments.lots));
    }
    struct round_totals totals = referee->sampler->totals(
        referee->state, steering_is_in_tail(steering) ? steering->tallies.outcomes : NULL);
    steering->view.endings = totals.endings;
    steering->view.ending_count = totals.ending_count;
    steering_close_round(steering, totals.objective, totals.leaving);
}

static struct draw draw_advice(const void *context, struct rng *rng)
{
    const struct rule_view *view = context;
    return view->settings->rule->advice->draw(view, rng);
}

void referee_deal(struct referee *referee)
{
    const struct steering *steering = referee->steering;
    struct rng rng = rng_make(steering->settings.seed ^ SEED_TAG, (uint64_t)steering->progress.rounds + 1);
    bool draws = rule_is(steering->settings.rule, RULE_DRAWS);
    referee->sampler->deal(referee->state, rng,
                           (struct open_advice){steering->mu, draws ? draw_advice : NULL, &steering->view});
    close_if_over(referee);
}

const int32_t *referee_prompts(const struct referee *referee, int32_t player, size_t *count)
{
    return referee->sampler->prompts(referee->state, player, count);
}

void referee_advance(struct referee *referee, const int32_t *const *actions)
{
    referee->sampler->advance(referee->state, actions);
    close_if_over(referee);
}

bool referee_is_over(const struct referee *referee)
{
    return referee->sampler->is_over(referee->state);
}

struct play_results referee_results(const struct referee *referee, int32_t player)
{
    return play_payments_results(&referee->payments, player);
}
