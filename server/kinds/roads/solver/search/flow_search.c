/* A *descent* runs the steps of saddle.c in stages, and measures the flow after each. From stage to stage it
 * weighs the excess of the unadvised more, and moves the weight of the price towards the one that meets the
 * cap.
 *
 * Uptake is raised along a ladder that depends on the network alone, and the best flow so far is always kept.
 * So no rung does worse than a lower one. */
#include "kinds/roads/solver/search/flow_search.h"

#include <math.h>

#include "kinds/roads/routing.h"
#include "kinds/roads/solver/search/saddle.h"
#include "kinds/roads/solver/search/unadvised.h"

#define STAGES 11
#define STAGES_FOR_CAP 7
/* By how much the excess of the unadvised at first outweighs that of the advised. It doubles at each stage.
 */
#define FIRST_LEAD 0.5
/* A price falls about as the square of 1 plus its weight rises. */
#define FIRST_PACE 0.4
#define MOST_MISS 30.0
#define MOST_WEIGHT 1e9
/* As a share of the total time. */
#define LEAST_GAIN 1e-11

/* What a search spends, by the work of one survey. */
static const struct flow_search_effort {
    double most_work;
    int rungs;
    int advances; /* in a stage */
    int blends;
} efforts[] = {
    {1e3, 20, 20, 30}, {2e4, 20, 10, 12}, {2e5, 10, 6, 6}, {1e6, 4, 4, 4}, {INFINITY, 1, 3, 3},
};

struct found_flow {
    struct route_flows flows;
    double net_time; /* with the cost of its price */
    double price;
    double relative_gap;
};

struct flow_search {
    const struct flow_search_goal *goal;
    const struct flow_search_effort *effort;
    struct assignment *flow;
    struct route_flows best_flow;
    double best_time;
    double cap;             /* on the price, in this climb */
    double weight;          /* of the price, at the end of the last descent */
    double unadvised;       /* their share, on this rung */
    struct found_flow kept; /* the best so far */
    struct found_flow over; /* one past the cap, towards which that would gain most; its price is 0 if none */
    struct found_flow last; /* without its flows */
};

static void free_search(struct flow_search *search)
{
    route_flows_free(&search->best_flow);
    route_flows_free(&search->kept.flows);
    route_flows_free(&search->over.flows);
}

static const struct flow_search_effort *effort_for(const struct network *network)
{
    double work = 0;
    for (const struct trip *trip = network->trips; trip < network->trips + network->trip_count; trip++) {
        work += 10 + (trip == network->trips || trip->origin != trip[-1].origin ? network->road_count : 0);
    }
    const struct flow_search_effort *effort = efforts;
    while (work > effort->most_work) {
        effort++;
    }
    return effort;
}

/* No flow takes less time than the best. */
static bool is_unbeatable(const struct flow_search *search)
{
    return search->kept.net_time <= search->best_time * (1 + LEAST_GAIN);
}

static double gain_per_price(const struct flow_search *search, const struct found_flow *dearer)
{
    return dearer->price > search->kept.price
               ? (search->kept.net_time - dearer->net_time) / (dearer->price - search->kept.price)
               : 0;
}

static enum status take_last(struct flow_search *search, struct found_flow *place, struct error *error)
{
    struct route_flows flows = place->flows;
    *place = search->last;
    place->flows = flows;
    return route_flows_save(search->flow, &place->flows, error);
}

/* Lets the unadvised settle on the present flow, measures it, and keeps it if it is of use. */
static enum status consider(struct flow_search *search, struct error *error)
{
    const struct flow_search_goal *goal = search->goal;
    struct found_flow *last = &search->last;
    struct assignment_worth worth = {0};
    TRY(unadvised_settle(search->flow, search->unadvised, &worth, &last->relative_gap, error));
    last->price = fmax(worth.excess, 0);
    last->net_time = worth.time + goal->payment_cost * last->price;
    if (!(last->relative_gap <= ROUTING_CERTIFIED_GAP &&
          last->net_time < search->kept.net_time * (1 - LEAST_GAIN))) {
        return STATUS_OK;
    }
    if (last->price > search->cap) {
        bool is_better = gain_per_price(search, last) > gain_per_price(search, &search->over);
        return is_better ? take_last(search, &search->over, error) : STATUS_OK;
    }
    TRY(take_last(search, &search->kept, error));
    return last->price <= goal->max_price - PRICE_ROUNDING * goal->selfish_time
               ? goal->improve(goal->context, search->flow, last->net_time, last->relative_gap, error)
               : STATUS_OK;
}

/* The weight of the price, on its way to the one that meets the cap. */
struct weighing {
    double weight;
    double pace; /* 1 plus the weight is multiplied by the price over the cap, to this power */
    double miss; /* the logarithm of that ratio, last time */
};

static void reweigh(const struct flow_search *search, struct weighing *weighing)
{
    double miss = portable_log(fmin(fmax(search->last.price / search->cap, 1 / MOST_MISS), MOST_MISS));
    weighing->pace =
        miss * weighing->miss < 0 ? weighing->pace / 2 : fmin(weighing->pace * 1.2, 2 * FIRST_PACE);
    weighing->miss = miss;
    double weight = (1 + weighing->weight) * portable_exp(weighing->pace * miss) - 1;
    weighing->weight = fmax(fmin(weight, MOST_WEIGHT), search->goal->payment_cost);
}

/* From the best so far. */
static enum status descend(struct flow_search *search, struct error *error)
{
    SCOPED(route_flows_free) struct route_flows unadvised = {0};
    SCOPED(saddle_free) struct saddle saddle = {0};
    route_flows_set(search->flow, &search->kept.flows);
    TRY(assignment_survey(search->flow, 0, &(struct assignment_worth){0}, error));
    TRY(unadvised_find(search->flow, search->unadvised, &unadvised, &(double){0}, error));
    TRY(saddle_init(&saddle, search->flow, &unadvised, search->unadvised, error));
    bool is_capped = isfinite(search->cap);
    struct weighing weighing = {search->weight, FIRST_PACE, 0};
    for (int stage = 0; stage < STAGES + is_capped * STAGES_FOR_CAP && !is_unbeatable(search); stage++) {
        double lead = ldexp(FIRST_LEAD, stage < STAGES ? stage : STAGES - 1);
        struct saddle_weights weights = {weighing.weight, weighing.weight + (1 + weighing.weight) * lead};
        for (int advance = 0; advance < search->effort->advances; advance++) {
            TRY(saddle_advance(&saddle, weights, error));
        }
        TRY(saddle_read(&saddle, search->flow, error));
        TRY(consider(search, error));
        if (is_capped) {
            reweigh(search, &weighing);
        }
    }
    search->weight = weighing.weight;
    return STATUS_OK;
}

/* Goes from the best so far towards the flow past the cap, until the price is the cap. It finds that place by
 * the Illinois method. */
static enum status spend_cap(struct flow_search *search, struct error *error)
{
    SCOPED(route_flows_free) struct route_flows under = {0};
    SCOPED(route_flows_free) struct route_flows over = search->over.flows;
    search->over.flows = (struct route_flows){0};
    route_flows_set(search->flow, &search->kept.flows);
    TRY(route_flows_save(search->flow, &under, error));
    double rounding = PRICE_ROUNDING * search->goal->selfish_time;
    double along[] = {0, 1};
    double miss[] = {search->kept.price - search->cap + rounding,
                     search->over.price - search->cap + rounding};
    for (int blend = 0, side = -1; blend < search->effort->blends && miss[0] < -rounding; blend++) {
        double next = (along[0] * miss[1] - along[1] * miss[0]) / (miss[1] - miss[0]);
        route_flows_combine(search->flow, &under, 1 - next, &over, next);
        TRY(consider(search, error));
        int before = side;
        side = search->last.price > search->cap;
        along[side] = next;
        miss[side] = search->last.price - search->cap + rounding;
        miss[!side] /= side == before ? 2 : 1;
    }
    return STATUS_OK;
}

static enum status search_rung(struct flow_search *search, double unadvised, struct error *error)
{
    search->unadvised = unadvised;
    search->over.price = 0;
    route_flows_set(search->flow, &search->best_flow);
    TRY(consider(search, error));
    if (!is_unbeatable(search)) {
        TRY(descend(search, error));
    }
    return gain_per_price(search, &search->over) > 0 ? spend_cap(search, error) : STATUS_OK;
}

static enum status climb(struct flow_search *search, double cap, struct error *error)
{
    double unadvised = search->flow->network->unadvised;
    int rungs = search->effort->rungs;
    search->cap = cap;
    search->weight = search->goal->payment_cost;
    search->kept = (struct found_flow){search->kept.flows, search->goal->selfish_time, 0, NAN};
    route_flows_go_back(search->flow);
    TRY(route_flows_save(search->flow, &search->kept.flows, error));
    if (unadvised == 1 || cap <= 0) {
        return STATUS_OK;
    }
    for (int rung = 1; unadvised > 0 && (double)rung / rungs < 1 - unadvised - 1e-9; rung++) {
        TRY(search_rung(search, 1 - (double)rung / rungs, error));
    }
    return search_rung(search, unadvised, error);
}

enum status flow_search(struct assignment *flow, const struct flow_search_goal *goal, double *relative_gap,
                        struct error *error)
{
    SCOPED(free_search) struct flow_search search = {goal, effort_for(flow->network), .flow = flow};
    TRY(route_flows_save(flow, &search.best_flow, error));
    search.best_time = assignment_load(flow).time;
    /* A cap that is not reached changes nothing. */
    TRY(climb(&search, INFINITY, error));
    double cap = goal->max_price - PRICE_ROUNDING * goal->selfish_time;
    if (search.kept.price > cap) {
        TRY(climb(&search, cap, error));
    }
    route_flows_set(flow, &search.kept.flows);
    *relative_gap = search.kept.relative_gap;
    return STATUS_OK;
}
