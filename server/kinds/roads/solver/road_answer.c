#include "kinds/roads/solver/road_answer.h"

#include <math.h>

#include "common/text/text.h"
#include "kinds/roads/solver/flow_solver.h"
#include "kinds/roads/solver/search/unadvised.h"

/* A trip takes longer once it has grown by this share, which the errors of converged flows do not reach. */
#define NOTABLY_LONGER 1e-6

/* Let x be the flow, with times t and excess e, and y the selfish flow, with times s. No flow is cheaper by t
 * than t x - e, and none by s than s y, so (s - t)(y - x) <= e. From t y >= t x - e and (s - t)(y - x) >= 0
 * follows s y >= t x - e - (t - s) x. Only roads with y < x add to the last term, and by Cauchy and Schwarz
 * it is at most the root of e times the steepness. */
double road_selfish_slack(const struct assignment_worth *worth)
{
    double excess = fmax(worth->excess, 0);
    return excess + sqrt(excess * worth->steepness);
}

double road_upper_bound(const struct problem *problem, const struct road_findings *findings)
{
    return 0 - fmax(findings->figures.least_time_bound,
                    problem->terms.selfish ? findings->selfish_time_bound : 0);
}

/* The survey has listed the cheapest route. */
static double least_cost(const struct assignment *assignment, int32_t trip)
{
    double least = INFINITY;
    for (int32_t route = assignment->first[trip]; route >= 0; route = assignment->routes[route].next) {
        least = fmin(least, assignment_cost(assignment, route));
    }
    return least;
}

static bool is_longer(const struct road_findings *findings, int32_t trip, double time)
{
    return time > findings->selfish_times[trip] * (1 + NOTABLY_LONGER);
}

/* Of all drivers, those whose cheapest route costs more than their trip took in the selfish flow. */
static double share_worse_off(const struct road_findings *findings, const struct assignment *assignment)
{
    const struct network *network = assignment->network;
    double drivers = 0;
    for (int32_t trip = 0; trip < network->trip_count; trip++) {
        drivers += is_longer(findings, trip, least_cost(assignment, trip)) ? network->trips[trip].drivers : 0;
    }
    return isnan(findings->figures.selfish_time) ? NAN : drivers / network_all_drivers(network);
}

void road_note_selfish(struct road_findings *findings, const struct assignment *selfish)
{
    for (int32_t trip = 0; trip < selfish->network->trip_count; trip++) {
        findings->selfish_times[trip] = least_cost(selfish, trip);
    }
}

void road_note_best(struct road_findings *findings, const struct assignment *best)
{
    const struct network *network = best->network;
    struct toll_figures tolls = {.worse_off = share_worse_off(findings, best)};
    for (int32_t road = 0; road < network->road_count; road++) {
        double flow = findings->best_flows[road] = best->flows[road];
        double toll = road_marginal_toll(&network->roads[road], flow);
        tolls.revenue += flow * toll;
        tolls.largest = fmax(tolls.largest, toll);
    }
    findings->figures.tolls = tolls;
}

/* The target, as it falls to the seats. */
struct seated_flow {
    const struct assignment *flow;
    const struct route_flows *unadvised;
};

static int32_t first_route(const struct seated_flow *seated, int32_t seat)
{
    const struct network *network = seated->flow->network;
    return seated->flow->first[network_trip_of(network, seat) - network->trips];
}

static double drivers_on(const struct seated_flow *seated, int32_t seat, int32_t route)
{
    double unadvised = route_flows_at(seated->unadvised, route);
    return seat < network_advised_seats(seated->flow->network) ? seated->flow->routes[route].flow - unadvised
                                                               : unadvised;
}

static void write_seat(const struct seated_flow *seated, int32_t seat, struct buffer *bytes)
{
    const struct assigned_route *routes = seated->flow->routes;
    uint32_t count = 0;
    double own = 0;
    double all = 0;
    for (int32_t route = first_route(seated, seat); route >= 0; route = routes[route].next) {
        count++;
        own += drivers_on(seated, seat, route);
        all += routes[route].flow;
    }
    buffer_put_u32(bytes, count);
    for (int32_t route = first_route(seated, seat); route >= 0; route = routes[route].next) {
        /* A tiny share of the drivers may be lost in rounding. */
        double share = own > 0 ? drivers_on(seated, seat, route) / own : routes[route].flow / all;
        routing_put_route(bytes, share, routes[route].kept / all, assignment_roads(seated->flow, route),
                          routes[route].length);
    }
}

/* Gives what the seat's drivers would save, and adds them to the figures, as counts. */
static double measure_seat(const struct seated_flow *seated, const struct road_findings *findings,
                           int32_t seat, struct driver_figures *figures)
{
    const struct assignment *flow = seated->flow;
    int32_t trip = flow->routes[first_route(seated, seat)].trip;
    double fastest = least_cost(flow, trip);
    double saving = 0;
    for (int32_t route = first_route(seated, seat); route >= 0; route = flow->routes[route].next) {
        double drivers = drivers_on(seated, seat, route);
        double time = assignment_cost(flow, route);
        saving += drivers * (time - fastest);
        figures->slower += is_longer(findings, trip, time) ? drivers : 0;
        if (drivers > 0 && time > fastest * (1 + NOTABLY_LONGER) &&
            time - fastest > figures->longest_detour) {
            figures->longest_detour = time - fastest;
            figures->detoured_time = fastest;
        }
    }
    return saving;
}

/* No flow but the selfish one will do. */
static bool needs_selfish(const struct problem *problem)
{
    const struct network *network = problem->game.own;
    const struct solve_terms *terms = &problem->terms;
    return terms->selfish || network->unadvised == 1 || (terms->capped && terms->max_price == 0);
}

enum status road_answer(const struct problem *problem, const struct road_findings *findings,
                        const struct assignment *target, const struct assignment_worth *worth,
                        struct solution *solution, struct error *error)
{
    const struct solve_terms *terms = &problem->terms;
    const struct network *network = target->network;
    SCOPED(route_flows_free) struct route_flows unadvised = {0};
    const struct seated_flow seated = {target, &unadvised};
    TRY(solution_start(solution, problem->game.players, error));
    if (network->unadvised > 0) {
        TRY(unadvised_find(target, network->unadvised, &unadvised, &(double){0}, error));
    }
    bool is_selfish = findings->converged && findings->figures.theta == 0;
    int32_t priced = worth->relative_gap > FINE_GAP && !is_selfish ? network_advised_seats(network) : 0;
    struct routing_figures figures = findings->figures;
    figures.drivers = (struct driver_figures){0, share_worse_off(findings, target), 0, NAN};
    for (int32_t seat = 0; seat < problem->game.players; seat++) {
        solution->deviation_gains[seat] = measure_seat(&seated, findings, seat, &figures.drivers);
        solution->prices[seat] = seat < priced ? solution->deviation_gains[seat] : 0;
    }
    figures.drivers.slower =
        isnan(figures.selfish_time) ? NAN : fmin(figures.drivers.slower / network_all_drivers(network), 1);
    solution->value = 0 - worth->time;
    solution->net_value =
        solution->value - terms->payment_cost * solution_price(solution, problem->game.players);
    /* All selfish flows have the same total time. */
    solution->upper_bound = is_selfish && needs_selfish(problem)
                                ? solution->net_value
                                : fmax(road_upper_bound(problem, findings), solution->net_value);
    solution->optimal = findings->converged &&
                        ((figures.theta == 1 && terms->payment_cost == 0) ||
                         solution->upper_bound - solution->net_value <= ROUTING_CERTIFIED_GAP * worth->time);
    text_copy(solution->method, sizeof solution->method, findings->method);
    routing_put_head(&solution->advice, &figures, isnan(figures.best_time) ? NULL : findings->best_flows,
                     network->road_count);
    for (int32_t seat = 0; seat < problem->game.players; seat++) {
        write_seat(&seated, seat, &solution->advice);
    }
    return buffer_status(&solution->advice, error);
}

void road_answer_update(const struct problem *problem, const struct road_findings *findings,
                        struct solution *solution)
{
    struct routing_figures before = routing_read_figures(&solution->advice);
    struct routing_figures figures = findings->figures;
    figures.theta = before.theta;
    figures.drivers = before.drivers;
    figures.relative_gap = fmax(before.relative_gap, fmax(figures.selfish_gap, figures.best_gap));
    routing_replace_figures(&solution->advice, &figures);
    solution->upper_bound =
        fmax(fmin(solution->upper_bound, road_upper_bound(problem, findings)), solution->net_value);
}
