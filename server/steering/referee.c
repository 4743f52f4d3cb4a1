#include "steering/referee.h"

#include "common/array.h"
#include "steering/play_payments.h"
#include "steering/step_payments.h"

struct referee {
    struct arena arena;
    struct steering *steering;
    const struct step_rules *steps;
    struct play_payments payments; /* or with steps: */
    struct step_payments step_payments;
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
    made->steps = steering->environment->steps;
    if (made->steps != NULL) {
        step_payments_init(&made->step_payments, steering, &made->arena);
        made->steps->calls->connect(made->state, steering->step_tallies.kept, steering->step_tallies.round);
    } else {
        play_payments_init(&made->payments, steering, &made->arena);
    }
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
        step_payments_free(&referee->step_payments);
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
    recent_play_add_round(&steering->recent, steering->progress.rounds, steering->view.settings->rounds);
    for (int32_t player = 0; player < steering->seating->players; player++) {
        struct seat_plays plays = referee->sampler->lots(referee->state, player, referee->payments.lots);
        if (referee->steps != NULL) {
            step_payments_settle(&referee->step_payments, player, plays,
                                 referee->steps->calls->play_at(referee->state, player));
        } else {
            play_payments_settle(&referee->payments, player, plays);
        }
    }
    struct round_totals totals = referee->sampler->totals(referee->state, steering->tallies.outcomes);
    if (steering_is_recording(steering)) {
        move_record_close_round(&steering->record);
    }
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
    struct rng rng = steering_round_rng(steering);
    bool draws = rule_is(steering->settings.rule, RULE_DRAWS);
    if (referee->steps != NULL) {
        step_payments_open(&referee->step_payments);
    }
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
    for (int32_t player = 0; referee->steps != NULL && player < referee->steering->seating->players;
         player++) {
        size_t count = 0;
        const struct play_step *steps = referee->steps->calls->last_steps(referee->state, player, &count);
        step_payments_pay(&referee->step_payments, player, steps, count);
    }
    close_if_over(referee);
}

bool referee_is_over(const struct referee *referee)
{
    return referee->sampler->is_over(referee->state);
}

struct play_results referee_results(const struct referee *referee, int32_t player)
{
    return referee->steps ? step_payments_results(&referee->step_payments, player)
                          : play_payments_results(&referee->payments, player);
}

struct play_steps referee_steps(const struct referee *referee, int32_t player)
{
    return referee->steps ? step_payments_latest(&referee->step_payments, player) : (struct play_steps){0};
}
