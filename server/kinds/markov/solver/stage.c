#include "kinds/markov/solver/stage.h"

#include "lp/simplex.h"

/* Where nobody may gain by leaving, what a gain costs in advice that has one even so. */
#define STRICT_PENALTY 1e6
/* The visits that every place is taken to have, since a best response may turn to it. */
#define LEAST_VISITS_COUNTED 1e-6
/* Random scores reach so many tolerances, which is about as far as values do. */
#define WHIM_SCALE 1e9
#define NEGLIGIBLE_CHANCE 1e-11

void stage_init(struct stage *stage, struct advice_worth *worth, double tolerance, struct arena *arena)
{
    const struct markov *game = worth->modes.game;
    int32_t rows = 0;
    for (int32_t state = 0; state < game->states; state++) {
        rows = markov_rows(game, state) > rows ? markov_rows(game, state) : rows;
    }
    *stage = (struct stage){.worth = worth, .tolerance = tolerance};
    arena_fill(arena, stage->score, rows);
    arena_fill(arena, stage->steps, rows);
    arena_fill(arena, stage->gains, rows);
    arena_fill(arena, stage->penalty, game->players);
    arena_fill(arena, stage->keep, game->players);
    arena_fill(arena, stage->leave, game->players);
    for (int32_t player = 0; !arena->failed && player < game->players; player++) {
        arena_fill(arena, stage->keep[player], rows);
        arena_fill(arena, stage->leave[player], rows);
    }
}

static const struct markov *game_of(const struct stage *stage)
{
    return stage->worth->modes.game;
}

static int32_t row_of(const struct stage *stage, int32_t joint)
{
    return game_of(stage)->first_row.items[stage->state] + joint;
}

static double onward(const struct stage *stage, const double *values, int32_t joint, int32_t leaver)
{
    return modes_onward(&stage->worth->modes, values, stage->place / game_of(stage)->states,
                        row_of(stage, joint), leaver);
}

static double player_value(const struct stage *stage, const double *values, int32_t joint, int32_t player,
                           int32_t leaver)
{
    return markov_reward(game_of(stage), row_of(stage, joint), player) + onward(stage, values, joint, leaver);
}

static double objective_value(const struct stage *stage, int32_t joint)
{
    return game_of(stage)->objective[row_of(stage, joint)] +
           onward(stage, stage->worth->objective, joint, -1);
}

static void fill_payoffs(const struct stage *stage, double *const *values)
{
    for (int32_t player = 0; player < game_of(stage)->players; player++) {
        for (int32_t joint = 0; joint < stage->rows; joint++) {
            stage->keep[player][joint] = player_value(stage, values[player], joint, player, -1);
            stage->leave[player][joint] = player_value(stage, values[player], joint, player, player);
        }
    }
}

static bool keeps_to(const struct stage *stage, const double *optimum, int32_t joint)
{
    const struct markov *game = game_of(stage);
    int32_t row = row_of(stage, joint);
    return game->objective[row] + game->discount * optimum[game->next.items[row]] >=
           optimum[stage->state] - stage->tolerance;
}

static void fill_priced(const struct stage *stage, const struct stage_aim *aim)
{
    const struct advice_worth *worth = stage->worth;
    int32_t players = game_of(stage)->players;
    double cost = aim->optimum ? 1 : aim->payment_cost;
    double visits = aim->by_visits ? worth->visits[stage->place] + LEAST_VISITS_COUNTED : 1;
    double most = visits;
    for (int32_t player = 0; player < players; player++) {
        stage->penalty[player] =
            aim->by_visits ? worth->best_visits[player][stage->place] + LEAST_VISITS_COUNTED : 1;
        most = fmax(most, stage->penalty[player]);
    }
    for (int32_t player = 0; player < players; player++) {
        stage->penalty[player] *= cost / most;
    }
    for (int32_t joint = 0; joint < stage->rows; joint++) {
        if (aim->optimum != NULL && !keeps_to(stage, aim->optimum, joint)) {
            stage->score[joint] = -INFINITY;
            continue;
        }
        double score = aim->optimum ? 0 : objective_value(stage, joint);
        for (int32_t player = 0; player < players; player++) {
            score += cost * visits / most * player_value(stage, worth->obeying[player], joint, player, -1) -
                     stage->penalty[player] * stage->keep[player][joint];
        }
        stage->score[joint] = score;
    }
}

void stage_fill(struct stage *stage, const struct stage_aim *aim, int32_t place)
{
    const struct markov *game = game_of(stage);
    int32_t punished = place / game->states - 1;
    stage->place = place;
    stage->state = place % game->states;
    stage->rows = markov_rows(game, stage->state);
    stage->is_strict = punished >= 0 || (aim->optimum == NULL && isinf(aim->payment_cost));
    /* Advice that no single step improves on is an equilibrium, so there the player goes on by obeying. */
    fill_payoffs(stage, stage->is_strict ? stage->worth->obeying : stage->worth->best);
    for (int32_t joint = 0; joint < stage->rows; joint++) {
        stage->steps[joint] = 1 + onward(stage, stage->worth->steps, joint, -1);
    }
    if (!stage->is_strict) {
        fill_priced(stage, aim);
        return;
    }
    for (int32_t player = 0; player < game->players; player++) {
        stage->penalty[player] = STRICT_PENALTY;
    }
    for (int32_t joint = 0; joint < stage->rows; joint++) {
        if (punished >= 0) {
            stage->score[joint] = -stage->keep[punished][joint];
        } else if (aim->whim > 0) {
            struct rng rng = rng_make(aim->whim, (uint64_t)row_of(stage, joint));
            stage->score[joint] = rng_unit(&rng) * WHIM_SCALE * stage->tolerance;
        } else {
            stage->score[joint] = objective_value(stage, joint);
        }
    }
}

/* The rows in which a player has one of its actions: blocks of `stride`, which lie `period` apart. */
struct row_pattern {
    int32_t actions;
    int32_t stride;
    int32_t period;
};

static struct row_pattern pattern_of(const struct stage *stage, int32_t player)
{
    int32_t actions = markov_actions(game_of(stage), stage->state, player);
    int32_t stride = markov_stride(game_of(stage), stage->state, player);
    return (struct row_pattern){actions, stride, actions * stride};
}

static int32_t next_alike(struct row_pattern pattern, int32_t joint)
{
    return (joint + 1) % pattern.stride > 0 ? joint + 1 : joint + 1 + pattern.period - pattern.stride;
}

/* What the player gains at this place, if it leaves wherever that pays. */
static double gain_of(const struct stage *stage, const double *advice, int32_t player)
{
    struct row_pattern pattern = pattern_of(stage, player);
    double sum = 0;
    for (int32_t told = 0; told < pattern.actions; told++) {
        double *gains = NULL;
        for (int32_t joint = told * pattern.stride; joint < stage->rows; joint = next_alike(pattern, joint)) {
            if (advice[joint] > 0 && gains == NULL) {
                gains = memset(stage->gains, 0, (size_t)pattern.actions * sizeof *gains);
            }
            for (int32_t other = 0; advice[joint] > 0 && other < pattern.actions; other++) {
                gains[other] +=
                    advice[joint] * (stage->leave[player][joint + (other - told) * pattern.stride] -
                                     stage->keep[player][joint]);
            }
        }
        if (gains != NULL) {
            gains[told] = 0;
            sum += gains[array_largest(gains, 0, pattern.actions)];
        }
    }
    return sum;
}

static double mean_of(const struct stage *stage, const double *advice, const double *numbers)
{
    double sum = 0;
    for (int32_t joint = 0; joint < stage->rows; joint++) {
        sum += advice[joint] > 0 ? advice[joint] * numbers[joint] : 0;
    }
    return sum;
}

static double cost_of(const struct stage *stage, int32_t player, double gain)
{
    return stage->is_strict && gain <= stage->tolerance ? 0 : stage->penalty[player] * gain;
}

double stage_score(const struct stage *stage, const double *advice)
{
    double score = mean_of(stage, advice, stage->score);
    for (int32_t player = 0; player < game_of(stage)->players; player++) {
        score -= cost_of(stage, player, gain_of(stage, advice, player));
    }
    return score;
}

double stage_steps(const struct stage *stage, const double *advice)
{
    return mean_of(stage, advice, stage->steps);
}

/* Takes off each row what the player's best other action would cost. The best two of a line of rows are
 * enough to know that. */
static void charge_rows(const struct stage *stage, int32_t player, double *totals)
{
    struct row_pattern pattern = pattern_of(stage, player);
    const double *leave = stage->leave[player];
    for (int32_t line = 0; line < stage->rows; line = next_alike(pattern, line)) {
        int32_t best = line;
        double second = -INFINITY;
        for (int32_t joint = line + pattern.stride; joint < line + pattern.period; joint += pattern.stride) {
            second = fmax(second, fmin(leave[joint], leave[best]));
            best = leave[joint] > leave[best] ? joint : best;
        }
        for (int32_t joint = line; joint < line + pattern.period; joint += pattern.stride) {
            double gain = (joint == best ? second : leave[best]) - stage->keep[player][joint];
            totals[joint] -= gain > 0 ? cost_of(stage, player, gain) : 0;
        }
    }
}

bool stage_choose_row(const struct stage *stage, double *advice)
{
    double *totals = memcpy(stage->gains, stage->score, (size_t)stage->rows * sizeof *totals);
    for (int32_t player = 0; player < game_of(stage)->players; player++) {
        charge_rows(stage, player, totals);
    }
    double most = totals[array_largest(totals, 0, stage->rows)];
    int32_t best = -1;
    int32_t allowed = 0;
    for (int32_t joint = 0; joint < stage->rows; joint++) {
        if (totals[joint] >= most - stage->tolerance &&
            (best < 0 || stage->steps[joint] < stage->steps[best] * (1 - 1e-9))) {
            best = joint;
        }
        allowed += isfinite(stage->score[joint]);
        advice[joint] = 0;
    }
    advice[best > 0 ? best : 0] = 1;
    return allowed == 1 ||
           most >= stage->score[array_largest(stage->score, 0, stage->rows)] - stage->tolerance;
}

/* The program's first columns are the rows' chances. Unless it is strict, one for each player and advised
 * action follows: the gain of leaving there. Row 0 sums the chances; the others bound the gains. */
static void add_gain_rows(const struct stage *stage, int32_t player, int32_t *column, int32_t *row,
                          struct entries *entries)
{
    struct row_pattern pattern = pattern_of(stage, player);
    for (int32_t told = 0; told < pattern.actions; told++, *column += !stage->is_strict) {
        for (int32_t other = 0; other < pattern.actions; other++) {
            bool can_gain = false;
            size_t before = entries->count;
            for (int32_t joint = told * pattern.stride; other != told && joint < stage->rows;
                 joint = next_alike(pattern, joint)) {
                double gain = stage->leave[player][joint + (other - told) * pattern.stride] -
                              stage->keep[player][joint];
                if (isfinite(stage->score[joint]) && fabs(gain) > stage->tolerance / 4) {
                    entries_add(entries, *row, joint, gain);
                    can_gain = can_gain || gain > 0;
                }
            }
            entries->count = can_gain ? entries->count : before;
            if (can_gain && !stage->is_strict) {
                entries_add(entries, *row, *column, NAN); /* -1, once the gains are scaled */
            }
            *row += can_gain;
        }
    }
}

/* Scales the gains to at most 1, and gives their unit. */
static double scale_gains(struct entries *entries, double least)
{
    double unit = least;
    for (size_t at = 0; at < entries->count; at++) {
        unit = fmax(unit, fabs(entries->items[at].value));
    }
    for (size_t at = 0; at < entries->count; at++) {
        double *value = &entries->items[at].value;
        *value = isnan(*value) ? -1 : *value / unit;
    }
    return unit;
}

static bool make_program(const struct stage *stage, struct lp *lp)
{
    const struct markov *game = game_of(stage);
    struct entries entries = {0};
    int32_t columns = stage->rows;
    int32_t rows = 1;
    for (int32_t player = 0; player < game->players; player++) {
        add_gain_rows(stage, player, &columns, &rows, &entries);
    }
    double unit = scale_gains(&entries, stage->tolerance);
    double top = stage->score[array_largest(stage->score, 0, stage->rows)];
    double spread = stage->tolerance;
    for (int32_t joint = 0; joint < stage->rows; joint++) {
        if (isfinite(stage->score[joint])) {
            entries_add(&entries, 0, joint, 1);
            spread = fmax(spread, top - stage->score[joint]);
        }
    }
    for (int32_t player = 0; !stage->is_strict && player < game->players; player++) {
        spread = fmax(spread, stage->penalty[player] * unit);
    }
    if (!lp_make(lp, rows, columns, &entries)) {
        return false;
    }
    lp->is_equality[0] = true;
    lp->bound[0] = 1;
    for (int32_t joint = 0; joint < stage->rows; joint++) {
        lp->objective[joint] = isfinite(stage->score[joint]) ? (stage->score[joint] - top) / spread : -1;
    }
    for (int32_t player = 0, column = stage->rows; column < columns; player++) {
        for (int32_t told = 0; told < markov_actions(game, stage->state, player); told++) {
            lp->objective[column++] = -stage->penalty[player] * unit / spread;
        }
    }
    return true;
}

enum status stage_choose_mixture(const struct stage *stage, double *advice, struct error *error)
{
    SCOPED(lp_free) struct lp lp = {0};
    SCOPED(lp_point_free) struct lp_point point = {0};
    TRY(memory_status(make_program(stage, &lp) && lp_point_make(&point, &lp), error));
    TRY(simplex_solve_once(&lp, &point, error));
    double sum = 0;
    for (int32_t joint = 0; joint < stage->rows; joint++) {
        bool counts = point.primal[joint] > NEGLIGIBLE_CHANCE && isfinite(stage->score[joint]);
        sum += advice[joint] = counts ? point.primal[joint] : 0;
    }
    for (int32_t joint = 0; joint < stage->rows; joint++) {
        advice[joint] /= sum;
    }
    return sum > 0 ? STATUS_OK : error_set(error, STATUS_FAILED, "the simplex method gave no advice");
}

static void add_number(struct fingerprint *print, uint64_t *position, double number)
{
    double rounded = round(number) + 0.0;
    uint64_t bits = 0;
    memcpy(&bits, &rounded, sizeof bits);
    fingerprint_add(print, bits ^ rng_mix(++*position));
}

struct fingerprint stage_fingerprint(const struct stage *stage)
{
    struct fingerprint print = {{stage->is_strict}};
    uint64_t position = 0;
    double top = stage->score[array_largest(stage->score, 0, stage->rows)];
    for (int32_t joint = 0; joint < stage->rows; joint++) {
        add_number(&print, &position, (stage->score[joint] - top) / stage->tolerance);
    }
    for (int32_t player = 0; player < game_of(stage)->players; player++) {
        const double *keep = stage->keep[player];
        add_number(&print, &position, pattern_of(stage, player).actions);
        add_number(&print, &position, stage->penalty[player] * 1e9);
        for (int32_t joint = 0; joint < stage->rows; joint++) {
            add_number(&print, &position, (keep[joint] - keep[0]) / stage->tolerance);
            add_number(&print, &position, (stage->leave[player][joint] - keep[0]) / stage->tolerance);
        }
    }
    return print;
}

void stage_take(const struct stage *stage, const double *advice)
{
    struct advice_worth *worth = stage->worth;
    worth->steps[stage->place] = stage_steps(stage, advice);
    for (int32_t joint = 0; joint < stage->rows; joint++) {
        stage->gains[joint] = objective_value(stage, joint);
    }
    worth->objective[stage->place] = mean_of(stage, advice, stage->gains);
    fill_payoffs(stage, worth->best);
    for (int32_t player = 0; player < game_of(stage)->players; player++) {
        worth->best[player][stage->place] =
            mean_of(stage, advice, stage->keep[player]) + gain_of(stage, advice, player);
    }
    fill_payoffs(stage, worth->obeying);
    for (int32_t player = 0; player < game_of(stage)->players; player++) {
        worth->obeying[player][stage->place] = mean_of(stage, advice, stage->keep[player]);
    }
}
