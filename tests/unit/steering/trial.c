#include "trial.h"

#include <math.h>
#include <string.h>

#include "common/array.h"
#include "kinds/tree/game/profile.h"
#include "kinds/tree/play/open.h"
#include "support/games.h"

struct steering_settings trial_settings(const char *rule)
{
    struct steering_settings settings = {.rounds = 1000,
                                         .playouts = 250,
                                         .p_mult = 2,
                                         .margin = 0.3,
                                         .lambda = 100,
                                         .regret_constant = 1,
                                         .pay_until = PAY_FOR_EVER,
                                         .budget = INFINITY,
                                         .allowance = INFINITY,
                                         .fade = INFINITY,
                                         .seed = 1};
    struct error error = {0};
    assert_ok(rule_find(rule, &settings.rule, &error), &error);
    settings.feedback = rule_default_feedback(settings.rule);
    if (rule_is(settings.rule, RULE_FIXED_ALPHA)) {
        settings.alpha_mode = ALPHA_FIXED;
        settings.alpha = 0.3;
    }
    return settings;
}

enum status trial_check(const struct steering_settings *settings, const struct game *game,
                        const struct target *target, struct error *error)
{
    const struct problem problem = {
        .game = {kind_named("tree"), .outcomes = game->terminal_count, .strategic = game->strategic},
        .concept_info = target->concept_info,
        .profile = target->kind == TARGET_PROFILE ? (double[]){0} : NULL,
    };
    return steering_check(settings, &problem, error);
}

static void build(struct trial *trial, const char *aim)
{
    const struct game *game = trial->game;
    struct error error = {0};
    struct game_limits limits = game_default_limits();
    double *profile = array_new((size_t)game->action_count, sizeof *profile);
    struct target target = {.kind = TARGET_PROFILE, .profile = profile};
    if (strncmp(aim, "NE,", 3) == 0) {
        assert_ok(profile_parse(game, aim, profile, &error), &error);
    } else {
        assert_ok(concept_find(aim, &target.concept_info, &error), &error);
        target.kind = target.concept_info == NULL                  ? TARGET_NONE
                      : rule_is(trial->settings.rule, RULE_ONLINE) ? TARGET_OPEN
                                                                   : TARGET_POLICY;
    }
    if (target.kind == TARGET_POLICY) {
        struct solve_problem problem = {game, target.concept_info, trial->objective, .limits = limits};
        assert_ok(solve_optimum(&problem, NULL, &trial->solution, &error), &error);
        target.policy = trial->solution.policy;
    }
    assert_ok(trial_check(&trial->settings, game, &target, &error), &error);
    struct tree_payoffs payoffs = {game, trial->objective};
    struct play_setup options = {.sampled = true, .limits = &limits};
    assert_ok(tree_environment_open(payoffs, payoffs, &target, options, &trial->environment, &error), &error);
    trial->mediated = trial->environment->tree.mediated;
    free(profile);
}

struct trial trial_make(struct game *game, const char *aim, struct steering_settings settings)
{
    assert_true(game->players <= TRIAL_SEATS);
    struct trial trial = {.game = game,
                          .objective = games_objective(game, NULL),
                          .settings = settings,
                          .rng = rng_make(settings.seed, 0)};
    build(&trial, aim);
    for (int32_t player = 0; player < game->players; player++) {
        const struct mediated_seat *seat = &trial.mediated->seats[player];
        size_t sequences = (size_t)seat->treeplex.sequences;
        trial.strategies[player] = array_new(sequences, sizeof(double));
        trial.utilities[player] = array_new(sequences, sizeof(double));
        trial.actions[player] = array_new((size_t)settings.playouts, sizeof(int32_t));
        if (seat->obedient != NULL) {
            memcpy(trial.strategies[player], seat->obedient, sequences * sizeof(double));
        }
    }
    trial_restart(&trial);
    return trial;
}

void trial_free(struct trial *trial)
{
    for (int32_t player = 0; player < TRIAL_SEATS; player++) {
        learner_free(trial->learners[player]);
        free(trial->strategies[player]);
        free(trial->utilities[player]);
        free(trial->actions[player]);
    }
    referee_free(trial->referee);
    steering_free(trial->steering);
    environment_free(trial->environment);
    tree_solution_free(&trial->solution);
    free(trial->objective);
    game_free(trial->game);
}

void trial_restart(struct trial *trial)
{
    struct error error = {0};
    referee_free(trial->referee);
    trial->referee = NULL;
    steering_free(trial->steering);
    assert_ok(steering_new(trial->environment, &trial->settings, &trial->steering, &error), &error);
    if (trial->settings.feedback == FEEDBACK_TRAJECTORY) {
        assert_ok(referee_new(trial->steering, &trial->referee, &error), &error);
    }
}

const char *trial_concept(uint64_t seed)
{
    size_t count = 1;
    while (concept_at(count) != NULL) {
        count++;
    }
    return concept_at(seed % count)->name;
}

void trial_randomise(struct trial *trial, int32_t player)
{
    const struct treeplex *treeplex = &trial->mediated->seats[player].treeplex;
    for (int32_t sequence = 0; sequence < treeplex->sequences; sequence++) {
        trial->strategies[player][sequence] = rng_unit(&trial->rng) - 0.2;
    }
    treeplex_repair(treeplex, trial->strategies[player]);
}

void trial_randomise_all(struct trial *trial)
{
    for (int32_t player = 0; player < trial->game->players; player++) {
        trial_randomise(trial, player);
    }
}

void trial_seat(struct trial *trial, int32_t player, const char *learner)
{
    struct error error = {0};
    struct learner_spec spec;
    struct learner_setup setup = {
        .treeplex = &trial->mediated->seats[player].treeplex,
        .obedient = trial->mediated->seats[player].obedient,
        .feedback = trial->settings.feedback,
        .playouts = trial->settings.playouts,
        .seed = rng_next(&trial->rng),
        .payoff_min = trial->game->payoff_min,
        .payoff_max = trial->game->payoff_max,
        .payment_max = steering_largest_payment(trial->steering),
    };
    learner_free(trial->learners[player]);
    assert_ok(learner_spec_parse(learner, &spec, &error), &error);
    assert_ok(learner_new(&spec, &setup, &trial->learners[player], &error), &error);
}

void trial_seat_all(struct trial *trial, const char *learner)
{
    for (int32_t player = 0; player < trial->game->players; player++) {
        trial_seat(trial, player, learner);
    }
}

static int32_t sample_action(struct trial *trial, int32_t player, int32_t infoset)
{
    const struct treeplex *treeplex = &trial->mediated->seats[player].treeplex;
    const double *weights = trial->strategies[player] + treeplex->first[infoset];
    double reach = trial->strategies[player][treeplex->parent[infoset]];
    assert_true(reach > 0);
    double left = rng_unit(&trial->rng) * reach - weights[0];
    int32_t action = 0;
    while (left >= 0 && action + 1 < treeplex_actions(treeplex, infoset)) {
        left -= weights[++action];
    }
    return action;
}

void trial_step(struct trial *trial, uint32_t step)
{
    for (int32_t player = 0; player < trial->game->players; player++) {
        size_t count = 0;
        const int32_t *prompts = referee_prompts(trial->referee, player, &count);
        if (trial->learners[player] != NULL) {
            learner_act(trial->learners[player], step, prompts, count, trial->actions[player]);
            continue;
        }
        for (size_t at = 0; at < count; at++) {
            trial->actions[player][at] = sample_action(trial, player, prompts[at]);
        }
    }
    referee_advance(trial->referee, (const int32_t *const *)trial->actions);
}

const double *trial_play(struct trial *trial)
{
    if (trial->referee != NULL) {
        referee_deal(trial->referee);
        for (uint32_t step = 1; !referee_is_over(trial->referee); step++) {
            trial_step(trial, step);
        }
    } else {
        const double *strategies[TRIAL_SEATS];
        for (int32_t player = 0; player < TRIAL_SEATS; player++) {
            struct learner *learner = trial->learners[player];
            strategies[player] = learner != NULL ? learner_strategy(learner) : trial->strategies[player];
        }
        steering_play(trial->steering, strategies, trial->utilities);
    }
    for (int32_t player = 0; player < TRIAL_SEATS; player++) {
        if (trial->learners[player] != NULL && trial->referee != NULL) {
            struct play_results results = referee_results(trial->referee, player);
            learner_observe_plays(trial->learners[player], &results);
        } else if (trial->learners[player] != NULL) {
            learner_observe_utility(trial->learners[player], trial->utilities[player]);
        }
    }
    return steering_row(trial->steering);
}

struct steering_summary trial_finish(struct trial *trial)
{
    while (steering_offer(trial->steering, 0).round != 0) {
        trial_play(trial);
    }
    return steering_summarise(trial->steering);
}

double trial_dot(const struct trial *trial, int32_t player, const double *first, const double *second)
{
    double sum = 0;
    for (int32_t sequence = 0; sequence < trial->mediated->seats[player].treeplex.sequences; sequence++) {
        sum += first[sequence] * second[sequence];
    }
    return sum;
}

double trial_best_value(struct trial *trial, int32_t player)
{
    return treeplex_best_value(&trial->mediated->seats[player].treeplex, trial->utilities[player]);
}
