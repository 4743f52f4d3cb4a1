#include "kinds/roads/drivers.h"

#include <math.h>
#include <string.h>

/* `totals->work` has a number per route, and then one per road. The first come in as the share of their
 * seat's drivers, and go out as their time. */
static void drive(const struct drivers *drivers, struct population_totals *totals)
{
    const struct network *network = drivers->network;
    const struct routing *routing = &drivers->routing;
    double *by_route = totals->work;
    double *times = totals->work + drivers->routes;
    double *flows = memset(totals->outcomes, 0, (size_t)network->road_count * sizeof *flows);
    for (int32_t seat = 0; seat < network_seats(network); seat++) {
        for (size_t route = routing->first[seat]; route < routing->first[seat + 1]; route++) {
            const int32_t *roads = routing->roads + routing->routes[route].first;
            double flow = by_route[route] * network_drivers_of(network, seat);
            for (size_t at = 0; flow > 0 && at < routing->routes[route].length; at++) {
                flows[roads[at]] += flow;
            }
        }
    }
    totals->objective = 0;
    for (int32_t road = 0; road < network->road_count; road++) {
        times[road] = network->roads[road].empty + road_delay(&network->roads[road], flows[road]);
        totals->objective -= flows[road] * times[road];
    }
    for (size_t route = 0; route < drivers->routes; route++) {
        const int32_t *roads = routing->roads + routing->routes[route].first;
        double time = 0;
        for (size_t at = 0; at < routing->routes[route].length; at++) {
            time += times[roads[at]];
        }
        by_route[route] = time;
    }
}

static void evaluate(const struct population *population, const double *const *strategies, double *utilities,
                     struct population_totals *totals)
{
    const struct drivers *drivers = population->own;
    const size_t *first = drivers->routing.first;
    memset(totals->work, 0, drivers->routes * sizeof *totals->work);
    for (int32_t seat = 0; seat < network_seats(drivers->network); seat++) {
        size_t route = first[seat];
        for (size_t at = population->first[seat] + 1; at < population->first[seat + 1]; at++) {
            totals->work[route] += population->reach[at] * strategies[seat][at - population->first[seat]];
            route = route + 1 < first[seat + 1] ? route + 1 : first[seat];
        }
    }
    drive(drivers, totals);
    for (int32_t seat = 0; seat < network_seats(drivers->network); seat++) {
        size_t route = first[seat];
        for (size_t at = population->first[seat] + 1; at < population->first[seat + 1]; at++) {
            utilities[at] = 0 - population->reach[at] * totals->work[route];
            route = route + 1 < first[seat + 1] ? route + 1 : first[seat];
        }
    }
}

/* Evenly spaced points from one random start, so each route is advised within one play of its share. */
static void deal(const struct population *population, struct rng *rng, const struct population_plays *plays,
                 double *work)
{
    (void)work;
    int32_t *sets = plays->sets;
    for (int32_t seat = 0; seat < population->environment.seating.players; seat++) {
        const struct treeplex *treeplex = &population->environment.seating.seats[seat].treeplex;
        const double *reach = population->reach + population->first[seat];
        double start = rng_unit(rng);
        double sum = reach[1];
        int32_t set = 0;
        for (int32_t play = 0; play < plays->count; play++) {
            while (set + 1 < treeplex->infosets && sum * plays->count <= start + play) {
                sum += reach[treeplex->first[++set]];
            }
            *sets++ = set;
        }
    }
}

static void settle(const struct population *population, const struct population_plays *plays,
                   struct population_totals *totals)
{
    const struct drivers *drivers = population->own;
    size_t count = (size_t)plays->count;
    memset(totals->work, 0, drivers->routes * sizeof *totals->work);
    for (size_t seat = 0; seat < (size_t)network_seats(drivers->network); seat++) {
        double *shares = totals->work + drivers->routing.first[seat];
        for (size_t play = seat * count; play < (seat + 1) * count; play++) {
            shares[plays->actions[play]]++;
        }
    }
    for (size_t route = 0; route < drivers->routes; route++) {
        totals->work[route] /= plays->count;
    }
    drive(drivers, totals);
    for (size_t seat = 0; seat < (size_t)network_seats(drivers->network); seat++) {
        const double *times = totals->work + drivers->routing.first[seat];
        for (size_t play = seat * count; play < (seat + 1) * count; play++) {
            plays->utilities[play] = 0 - times[plays->actions[play]];
        }
    }
}

/* Its nodes, and the links that those leave open, as in "1-2-5 (link 3)". */
static void name_route(const struct population *population, int32_t seat, int32_t action, struct buffer *name)
{
    const struct drivers *drivers = population->own;
    const struct network *network = drivers->network;
    const struct stored_route *route =
        &drivers->routing.routes[drivers->routing.first[seat] + (size_t)action];
    const int32_t *roads = drivers->routing.roads + route->first;
    size_t length = route->length;
    size_t open = 0;
    buffer_append_text(name, network_label(network, network->roads[roads[0]].from).text);
    for (size_t at = 0; at < length; at++) {
        buffer_printf(name, "-%s", network_label(network, network->roads[roads[at]].to).text);
        open += network->roads[roads[at]].parallel;
    }
    const char *before = open > 1 ? " (links " : " (link ";
    for (size_t at = 0; at < length; at++) {
        if (network->roads[roads[at]].parallel) {
            buffer_printf(name, "%s%d", before, roads[at] + 1);
            before = ", ";
        }
    }
    buffer_append_text(name, open > 0 ? ")" : "");
}

static void describe_payoffs(const struct population *population, int32_t seat, struct buffer *text)
{
    const struct drivers *drivers = population->own;
    const struct routing *routing = &drivers->routing;
    buffer_append_text(text, "Your payoff is minus the time of your route, which grows with its traffic.\n");
    for (size_t route = routing->first[seat]; route < routing->first[seat + 1]; route++) {
        double empty = 0;
        double selfish = 0;
        for (size_t at = 0; at < routing->routes[route].length; at++) {
            int32_t road = routing->roads[routing->routes[route].first + at];
            const struct road *own = &drivers->network->roads[road];
            empty += own->empty;
            selfish += own->empty + road_delay(own, drivers->selfish[road]);
        }
        buffer_append_text(text, "- ");
        name_route(population, seat, (int32_t)(route - routing->first[seat]), text);
        buffer_printf(text, " takes %g on empty roads, and %g when all drive selfishly\n", empty, selfish);
    }
}

static const struct population_rules rules = {
    .evaluate = evaluate,
    .deal = deal,
    .settle = settle,
    .name_action = name_route,
    .describe_payoffs = describe_payoffs,
    .decision = "route",
};

/* Finds one of the two flows, and widens the payoffs to the times of the routes under it. */
static void measure_flow(struct population *population, bool selfish, struct population_totals totals)
{
    const struct drivers *drivers = population->own;
    for (size_t route = 0; route < drivers->routes; route++) {
        totals.work[route] =
            selfish ? drivers->routing.routes[route].selfish : drivers->routing.routes[route].share;
    }
    drive(drivers, &totals);
    struct environment *environment = &population->environment;
    for (size_t route = 0; route < drivers->routes; route++) {
        environment->payoffs.least = fmin(environment->payoffs.least, -totals.work[route]);
    }
    environment->believed_payoffs = environment->payoffs;
}

enum status drivers_open(const struct problem *problem, const struct solution *solution,
                         struct play_setup options, struct environment **environment, struct error *error)
{
    const struct network *network = problem->game.own;
    TRY(population_start(&problem->game, &rules, options, environment, error));
    struct population *made = (struct population *)*environment;
    struct drivers *drivers = made->own = arena_array(&made->arena, 1, sizeof *drivers);
    TRY(memory_status(drivers != NULL, error));
    TRY(routing_load(&solution->advice, network, &made->arena, &drivers->routing, error));
    const size_t *first = drivers->routing.first;
    drivers->network = network;
    drivers->routes = first[network_seats(network)];
    made->work = drivers->routes + (size_t)network->road_count;
    double *work = arena_array(&made->arena, made->work, sizeof *work);
    if (!arena_fill(&made->arena, drivers->selfish, network->road_count) || work == NULL) {
        return error_no_memory(error);
    }
    measure_flow(made, true, (struct population_totals){0, drivers->selfish, work});
    if (problem->concept_info != NULL) {
        measure_flow(made, false, (struct population_totals){0, made->target, work});
    }
    for (size_t route = 0; route < drivers->routes; route++) {
        work[route] = drivers->routing.routes[route].share;
    }
    for (int32_t seat = 0; seat < network_seats(network); seat++) {
        double weight = network_drivers_of(network, seat);
        int32_t routes = (int32_t)(first[seat + 1] - first[seat]);
        if (seat < network_advised_seats(network)) {
            TRY(population_add_seat(made, weight, routes, problem->concept_info ? work + first[seat] : NULL,
                                    -1, error));
        } else {
            TRY(population_add_unadvised_seat(made, weight, routes, work + first[seat], error));
        }
    }
    return STATUS_OK;
}
