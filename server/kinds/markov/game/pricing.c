/* The price war of Calvano, Calzolari, Denicolò and Pastorello (2020), with logit demand. A key is the last
 * joint actions, the latest first. */
#include <math.h>

#include "common/learners/portable_math.h"
#include "kinds/markov/game/sources.h"

#define QUALITY 2.0
#define UNIT_COST 1.0
#define DIFFERENTIATION 0.25
/* The prices reach this share of the gap past the Nash price and past the cartel's. */
#define OVERHANG 0.1

enum {
    FIRMS,
    PRICES,
    MEMORY,
    DISCOUNT,
    PARAMETERS
};

static const char *const gauge_names[] = {"mean_price", "profit_gain"};

struct market {
    int32_t firms;
    int32_t prices;
    int32_t memory;
    double joint_actions;
    double nash_price;
    double cartel_price;
};

static double appeal(double price)
{
    return portable_exp((QUALITY - price) / DIFFERENTIATION);
}

/* What a firm sells if all have that price. */
static double even_sales(const struct market *market, double price)
{
    return appeal(price) / (1 + market->firms * appeal(price));
}

/* The price at which groups of so many firms gain nothing by changing theirs together. */
static double stable_price(const struct market *market, int32_t together)
{
    double low = UNIT_COST;
    double high = 2 * QUALITY;
    for (int halving = 0; halving < 60; halving++) {
        double price = (low + high) / 2;
        bool is_low = (price - UNIT_COST) * (1 - together * even_sales(market, price)) < DIFFERENTIATION;
        *(is_low ? &low : &high) = price;
    }
    return low;
}

static double price_of(const struct market *market, int32_t action)
{
    double share = (1 + 2 * OVERHANG) * action / (market->prices - 1) - OVERHANG;
    return market->nash_price + share * (market->cartel_price - market->nash_price);
}

static void name_player(const void *context, int32_t player, struct buffer *name)
{
    (void)context;
    buffer_printf(name, "Firm %d", player + 1);
}

static void start(const void *context, struct explorer *explorer)
{
    const struct market *market = context;
    int32_t joint = (int32_t)market->joint_actions;
    int32_t states = (int32_t)round(pow(joint, market->memory));
    for (int32_t state = 0; state < states; state++) {
        for (int32_t age = 0, rest = state; age < market->memory; age++, rest /= joint) {
            explorer_key(explorer)[age] = rest % joint;
        }
        explorer_go(explorer, 1.0 / states);
    }
}

static void name_price(const struct market *market, int32_t action, struct buffer *name)
{
    buffer_printf(name, "%.*f", market->prices > 200 ? 5 : 3, price_of(market, action));
}

static void name_state(const void *context, const int32_t *state, struct buffer *name)
{
    const struct market *market = context;
    buffer_append_text(name, market->memory > 0 ? "after " : "any step");
    for (int32_t age = market->memory - 1; age >= 0; age--) {
        for (int32_t firm = 0, rest = state[age]; firm < market->firms; firm++, rest /= market->prices) {
            buffer_append_text(name, firm > 0 ? "/" : "");
            name_price(market, rest % market->prices, name);
        }
        buffer_append_text(name, age > 0 ? ", then " : "");
    }
}

static bool name_action(const void *context, const int32_t *state, int32_t player, int32_t action,
                        struct buffer *name)
{
    (void)state;
    (void)player;
    name_price(context, action, name);
    return action < ((const struct market *)context)->prices;
}

static void step(const void *context, struct move *move, struct explorer *explorer)
{
    const struct market *market = context;
    double divisor = 1;
    for (int32_t firm = 0; firm < market->firms; firm++) {
        divisor += move->rewards[firm] = appeal(price_of(market, move->actions[firm]));
    }
    for (int32_t firm = 0; firm < market->firms; firm++) {
        move->rewards[firm] *= (price_of(market, move->actions[firm]) - UNIT_COST) / divisor;
    }
    move->objective = DIFFERENTIATION * portable_log(divisor);
    for (int32_t age = 0; age < market->memory; age++) {
        explorer_key(explorer)[age] = age > 0 ? move->state[age - 1] : move->joint;
    }
    explorer_go(explorer, 1);
}

/* The firms' mean price; and their mean profit, as a share of the way from the Nash profit to the cartel's.
 */
static enum status add_gauges(const struct market *market, struct markov *game, struct error *error)
{
    double nash = (market->nash_price - UNIT_COST) * even_sales(market, market->nash_price);
    double cartel = (market->cartel_price - UNIT_COST) * even_sales(market, market->cartel_price);
    game->gauge_names = gauge_names;
    game->gauge_count = ARRAY_LENGTH(gauge_names);
    game->gauges = array_new((size_t)markov_rows(game, 0), sizeof(double[ARRAY_LENGTH(gauge_names)]));
    TRY(memory_status(game->gauges, error));
    double *gauges = game->gauges;
    for (int32_t joint = 0; joint < markov_rows(game, 0); joint++, gauges += game->gauge_count) {
        for (int32_t firm = 0; firm < market->firms; firm++) {
            gauges[0] += price_of(market, markov_action(game, 0, joint, firm)) / market->firms;
            gauges[1] += (markov_reward(game, joint, firm) - nash) / (cartel - nash) / market->firms;
        }
    }
    return STATUS_OK;
}

static enum status make(const struct builtin_call *call, const struct game_limits *limits,
                        struct markov **game, struct error *error)
{
    struct market market = {.firms = builtin_call_count(call, FIRMS, 2)};
    market.prices = builtin_call_count(call, PRICES, 2);
    market.memory = builtin_call_count(call, MEMORY, 0);
    double discount = builtin_call_amount(call, DISCOUNT);
    TRY(error->status);
    if (discount > 1) {
        return builtin_call_refuse(call, DISCOUNT, "a number from 0 to 1");
    }
    market.joint_actions = round(pow(market.prices, market.firms));
    market.nash_price = stable_price(&market, 1);
    market.cartel_price = stable_price(&market, market.firms);
    struct markov_rules rules = {
        .players = market.firms,
        .key_size = market.memory,
        .least_rows = round(pow(market.joint_actions, market.memory + 1.0)),
        .context = &market,
        .name_player = name_player,
        .start = start,
        .name_state = name_state,
        .name_action = name_action,
        .step = step,
    };
    TRY(markov_explore(&rules, limits, game, error));
    (*game)->discount = discount;
    (*game)->continuing = true;
    (*game)->own_objective = "surplus";
    (*game)->usual_learner = "q-learning:eta=0.15,decay=4e-6,initial=6";
    return add_gauges(&market, *game, error);
}

const struct markov_family family_pricing = {
    {"pricing", "A Markov game in which firms set prices again and again; the objective is consumer surplus",
     PARAMETERS,
     (const struct builtin_parameter[]){{"firms", "2", "How many compete, from 2"},
                                        {"prices", "15", "How many prices each can choose among, from 2"},
                                        {"memory", "1", "The state is the prices of so many last steps"},
                                        {"discount", "0.95", "The chance that a play goes on after a step"}}},
    make};
