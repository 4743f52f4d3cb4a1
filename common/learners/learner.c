/* What all learners share: their arrays, exploration, sampling, and the stored form. */
#include "common/learners/learner.h"

#include <float.h>
#include <string.h>

#include "common/array.h"
#include "common/learners/feedback.h"
#include "common/learners/portable_math.h"
#include "common/learners/steps.h"

#define STATE_VERSION 1
#define SPEC_TEXT_LIMIT 1024

static bool takes(const struct learner *learner, enum learner_setting setting)
{
    return (learner->spec.kind->settings >> setting & 1) != 0;
}

static bool sends_sample(const struct learner *learner)
{
    return learner->feedback == FEEDBACK_FULL && learner->spec.kind->input == LEARNER_OWN_PAYOFFS;
}

static size_t memory_vectors(const struct learner *learner)
{
    return (size_t)learner->spec.kind->method->vectors + (learns_by_steps(learner) ? STEP_VECTORS : 0);
}

static size_t memory_size(const struct learner *learner)
{
    return memory_vectors(learner) * (size_t)learner->treeplex->sequences * sizeof(double);
}

/* Random numbers depend on the round and the step alone, so they need no saving. */
static struct rng step_rng(const struct learner *learner, uint32_t step)
{
    return rng_make(rng_make(learner->seed, STREAM_ROUNDS + (uint64_t)learner->updates).state, step);
}

/* Mixes whole strategies. Mixing at each set would reach a deep one with only a power of the share. */
static void explore(struct learner *learner)
{
    const struct treeplex *treeplex = learner->treeplex;
    double *strategy = learner->strategy;
    double share = learner->spec.value[LEARNER_EXPLORE];
    if (isnan(share)) {
        /* The cube root balances what exploring costs against the variance that it removes. */
        share = portable_exp(-portable_log(2 + (double)learner->updates * learner->plays) / 3);
    }
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        double reach = strategy[treeplex->parent[infoset]];
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            strategy[at] = (1 - share) * strategy[at] + share * learner->balanced[at];
            learner->behaviour[at] = reach > 0 ? strategy[at] / reach : learner->policy[at];
        }
    }
}

/* An action's threshold is the chance of it or an earlier one; or 1, which no draw reaches, if none later has
 * any. */
static void set_thresholds(struct learner *learner)
{
    const struct treeplex *treeplex = learner->treeplex;
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        double sum = 0;
        int32_t last_possible = treeplex->first[infoset];
        for (int32_t at = last_possible; at < treeplex->first[infoset + 1]; at++) {
            sum += learner->behaviour[at];
            learner->thresholds[at] = sum;
            last_possible = learner->behaviour[at] > 0 ? at : last_possible;
        }
        for (int32_t at = last_possible; at < treeplex->first[infoset + 1]; at++) {
            learner->thresholds[at] = 1;
        }
    }
}

static void draw_sample(struct learner *learner)
{
    const struct treeplex *treeplex = learner->treeplex;
    struct rng rng = step_rng(learner, 0);
    memset(learner->sample, 0, (size_t)treeplex->sequences * sizeof(double));
    learner->sample[0] = 1;
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        if (learner->sample[treeplex->parent[infoset]] > 0) {
            int32_t first = treeplex->first[infoset];
            int32_t action =
                rng_choose(&rng, learner->behaviour + first, treeplex_actions(treeplex, infoset));
            learner->sample[first + action] = 1;
        }
    }
}

/* Derives the coming round's play from what was learnt. */
static void plan(struct learner *learner)
{
    if (learns_at_once(learner)) {
        return;
    }
    learner->spec.kind->method->plan(learner);
    treeplex_strategy(learner->treeplex, learner->policy, learner->strategy);
    if (takes(learner, LEARNER_EXPLORE)) {
        explore(learner);
    }
    if (sends_sample(learner)) {
        draw_sample(learner);
    } else if (learner->feedback == FEEDBACK_TRAJECTORY) {
        set_thresholds(learner);
    }
}

static double measure_diameter(const struct treeplex *treeplex, double *work)
{
    work[0] = 0;
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        double entropy = portable_log(treeplex_actions(treeplex, infoset));
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            work[at] = entropy;
        }
    }
    return fmax(1, treeplex_best_value(treeplex, work));
}

/* Takes each action in proportion to the sequences that end a play from there on. `balanced` starts as 0. */
static void balance(const struct treeplex *treeplex, double *balanced)
{
    for (int32_t infoset = treeplex->infosets - 1; infoset >= 0; infoset--) {
        double ends = 0;
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            balanced[at] = fmax(balanced[at], 1);
            ends += balanced[at];
        }
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            balanced[at] /= ends;
        }
        balanced[treeplex->parent[infoset]] += ends;
    }
    treeplex_strategy(treeplex, balanced, balanced);
}

/* All vectors are parts of one block, which starts with `start`. */
static bool allocate_vectors(struct learner *learner)
{
    double **vectors[] = {&learner->start,    &learner->log_start, &learner->policy,     &learner->behaviour,
                          &learner->strategy, &learner->sample,    &learner->utility,    &learner->share,
                          &learner->work,     &learner->balanced,  &learner->thresholds, &learner->memory};
    size_t length = (size_t)learner->treeplex->sequences;
    size_t count = ARRAY_LENGTH(vectors) - 1 + memory_vectors(learner);
    double *block = array_new(count * length, sizeof(double));
    if (block == NULL) {
        return false;
    }
    for (size_t i = 0; i < ARRAY_LENGTH(vectors); i++) {
        *vectors[i] = block + i * length;
    }
    if (!takes(learner, LEARNER_EXPLORE)) {
        learner->behaviour = learner->policy;
    }
    return true;
}

/* Where plays have many steps, `payment_max` is far above any usual payment, and a value is that of a whole
 * play. V-learning's payoffs lie within about a reward range of their set's value. */
static void scale_to_steps(struct learner *learner, const struct learner_setup *setup)
{
    learner->discount = setup->discount;
    learner->longest = setup->longest;
    learner->top = setup->longest * fmax(setup->payoff_max, setup->payoff_max / setup->longest);
    learner->span = setup->feedback == FEEDBACK_FULL ? setup->longest : 2;
}

/* High first values make a learner try everything. Without a discount they would take too long to wear off.
 */
static void set_first_values(struct learner *learner)
{
    double initial = learner->spec.value[LEARNER_INITIAL];
    if (isnan(initial) && learns_at_once(learner) && learner->discount < 1) {
        initial = learner->top;
    }
    for (int32_t at = 1; !isnan(initial) && at < learner->treeplex->sequences; at++) {
        learner->memory[at] = learns_at_once(learner) ? initial : (initial - learner->top) * learner->unit;
    }
}

enum status learner_new(const struct learner_spec *spec, const struct learner_setup *setup,
                        struct learner **learner, struct error *error)
{
    *learner = NULL;
    TRY(learner_spec_check(spec, setup->feedback, setup->obedient != NULL, error));
    struct learner *made = malloc(sizeof *made);
    TRY(memory_status(made != NULL, error));
    double range = setup->payoff_max - setup->payoff_min;
    double unit = range > 0 ? 1 / fmin(fmax(range, DBL_MIN), DBL_MAX) : 1;
    *made = (struct learner){
        .spec = *spec,
        .treeplex = setup->treeplex,
        .feedback = setup->feedback,
        .seed = setup->seed,
        .unit = unit,
        .top = setup->payoff_max + setup->payment_max,
        .span = 1 + setup->payment_max * unit,
        .plays = setup->feedback == FEEDBACK_TRAJECTORY ? fmax(1, (double)setup->playouts) : 1,
    };
    if (setup->longest > 0) {
        scale_to_steps(made, setup);
    }
    if (!allocate_vectors(made)) {
        free(made);
        return error_no_memory(error);
    }
    made->diameter = measure_diameter(made->treeplex, made->work);
    made->policy[0] = made->behaviour[0] = 1;
    balance(made->treeplex, made->balanced);
    learner_choose_start(made, setup->obedient);
    set_first_values(made);
    plan(made);
    *learner = made;
    return STATUS_OK;
}

void learner_free(struct learner *learner)
{
    if (learner != NULL) {
        free(learner->start);
        free(learner);
    }
}

const double *learner_behaviour(struct learner *learner)
{
    if (learns_at_once(learner)) {
        steps_set_policy(learner);
    }
    return learner->behaviour;
}

const double *learner_strategy(const struct learner *learner)
{
    return sends_sample(learner) ? learner->sample : learner->strategy;
}

static void finish_round(struct learner *learner)
{
    const struct learner_method *method = learner->spec.kind->method;
    if (method->update != NULL && !learns_at_once(learner)) {
        method->update(learner);
    }
    learner->updates++;
    plan(learner);
}

void learner_observe_utility(struct learner *learner, const double *utility)
{
    int32_t sequences = learner->treeplex->sequences;
    if (sends_sample(learner) && learner->longest > 0) {
        feedback_tally_values(learner, utility);
    } else if (sends_sample(learner)) {
        double payoff = 0;
        for (int32_t at = 0; at < sequences; at++) {
            payoff += learner->sample[at] * utility[at];
        }
        feedback_tally_sample(learner, payoff);
    } else {
        double unit = learner->unit;
        for (int32_t at = 0; at < sequences; at++) {
            learner->utility[at] = utility[at] * unit;
        }
    }
    finish_round(learner);
}

void learner_act(const struct learner *learner, uint32_t step, const int32_t *infosets, size_t count,
                 int32_t *actions)
{
    const struct treeplex *treeplex = learner->treeplex;
    struct rng rng = step_rng(learner, step);
    if (learns_at_once(learner)) {
        double epsilon = learner_q_epsilon(learner, learner->memory[0]);
        for (size_t i = 0; i < count; i++) {
            actions[i] = steps_choose(learner, infosets[i], epsilon, &rng);
        }
        return;
    }
    for (size_t i = 0; i < count; i++) {
        /* Counting, where a search would end in a branch that the processor cannot predict. */
        const double *thresholds = learner->thresholds + treeplex->first[infosets[i]];
        int32_t last = treeplex_actions(treeplex, infosets[i]) - 1;
        double draw = rng_unit(&rng);
        int32_t action = 0;
        for (int32_t earlier = 0; earlier < last; earlier++) {
            action += draw >= thresholds[earlier];
        }
        actions[i] = action;
    }
}

void learner_observe_plays(struct learner *learner, const struct play_results *results)
{
    if (learns_by_steps(learner)) {
        steps_close_round(learner);
    } else {
        feedback_tally_plays(learner, results);
    }
    finish_round(learner);
}

void learner_observe_steps(struct learner *learner, uint32_t step, struct play_steps steps)
{
    if (learns_by_steps(learner)) {
        steps_observe(learner, step, steps);
    }
}

/* What a stored state must match. */
static void write_identity(const struct learner *learner, struct buffer *text)
{
    learner_spec_format(&learner->spec, text);
    buffer_printf(text, " on %d sequences", learner->treeplex->sequences);
}

void learner_save(const struct learner *learner, struct buffer *bytes)
{
    buffer_put_u32(bytes, STATE_VERSION);
    buffer_put_u64(bytes, (uint64_t)learner->updates);
    buffer_put_f64(bytes, learner->mixability_gap);
    buffer_put_block(bytes, learner->memory, memory_size(learner));
    write_identity(learner, bytes);
}

enum status learner_load(struct learner *learner, const void *bytes, size_t size, struct error *error)
{
    struct cursor cursor = cursor_make(bytes, size);
    uint32_t version = cursor_u32(&cursor);
    uint64_t updates = cursor_u64(&cursor);
    double mixability_gap = cursor_f64(&cursor);
    struct cursor memory = cursor_block(&cursor);
    if (cursor.failed || version != STATE_VERSION || updates > INT64_MAX / 2 ||
        cursor.left > SPEC_TEXT_LIMIT) {
        return error_set(error, STATUS_INVALID,
                         "the saved state is not that of a built-in learner, version %d", STATE_VERSION);
    }
    SCOPED(buffer_free) struct buffer identity = buffer_make(SPEC_TEXT_LIMIT);
    write_identity(learner, &identity);
    TRY(buffer_status(&identity, error));
    if (cursor.left != identity.size || memory.left != memory_size(learner) ||
        memcmp(cursor.next, buffer_text(&identity), cursor.left) != 0) {
        return error_set(error, STATUS_INVALID, "the saved state is that of the learner %.*s, not %s",
                         (int)cursor.left, cursor.next, buffer_text(&identity));
    }
    learner->updates = (int64_t)updates;
    learner->mixability_gap = mixability_gap;
    cursor_read(&memory, learner->memory, memory.left);
    plan(learner);
    return STATUS_OK;
}
