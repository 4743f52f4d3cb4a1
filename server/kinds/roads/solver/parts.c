/* Parts do not slow each other, so one assignment tries a theta for each. A route that is new may join two of
 * them: the flows are then still flows, and the caller measures them as a whole. */
#include "kinds/roads/solver/parts.h"

#include <math.h>

#define PART_REFINEMENTS 10

/* Each is kept at the index of one of its trips. */
struct part {
    int32_t leader;  /* a trip of the same part; itself in the one that is kept */
    bool has_choice; /* between routes */
    double middle;   /* the best theta at the start of a round */
    double theta;    /* the one on trial */
    double net_time; /* under that */
    double best_theta;
    double best_net_time;
};

struct part_search {
    const struct network *network;
    struct flow_solver *solver;
    double payment_cost;
    struct part *parts;  /* [trips] */
    double *savings;     /* [trips] */
    int32_t *users;      /* [roads] a trip with a route on it, or -1 */
    double *road_thetas; /* [roads] */
};

static struct part *part_of(const struct part_search *search, int32_t trip)
{
    struct part *parts = search->parts;
    while (parts[trip].leader != trip) {
        trip = parts[trip].leader = parts[parts[trip].leader].leader;
    }
    return &parts[trip];
}

/* Gives the number of parts that have a choice. */
static int32_t find_parts(struct part_search *search, const struct assignment *solved)
{
    for (int32_t trip = 0; trip < search->network->trip_count; trip++) {
        search->parts[trip] = (struct part){.leader = trip, .best_net_time = INFINITY};
    }
    for (int32_t road = 0; road < search->network->road_count; road++) {
        search->users[road] = -1;
    }
    for (int32_t route = 0; route < solved->known.count; route++) {
        int32_t trip = solved->routes[route].trip;
        size_t length = 0;
        const int32_t *roads = assignment_roads(solved, route, &length);
        for (size_t at = 0; at < length; at++) {
            if (search->users[roads[at]] >= 0) {
                int32_t leader = part_of(search, search->users[roads[at]])->leader;
                part_of(search, trip)->leader = leader;
            }
            search->users[roads[at]] = trip;
        }
    }
    int32_t count = 0;
    for (int32_t route = 0; route < solved->known.count; route++) {
        int32_t trip = solved->routes[route].trip;
        struct part *part = part_of(search, trip);
        if (route != solved->first[trip] && !part->has_choice) {
            part->has_choice = true;
            count++;
        }
    }
    return count;
}

static enum status solve_parts(struct part_search *search, double *relative_gap, struct error *error)
{
    for (int32_t road = 0; road < search->network->road_count; road++) {
        search->road_thetas[road] = search->users[road] < 0 ? 0 : part_of(search, search->users[road])->theta;
    }
    struct assignment_worth worth = {0};
    search->solver->assignment.road_thetas = search->road_thetas;
    enum status status =
        flow_solve(search->solver, &(struct flow_goal){.theta = 1, .gap = FINE_GAP}, &worth, error);
    search->solver->assignment.road_thetas = NULL;
    *relative_gap = worth.relative_gap;
    return status;
}

/* Tries the thetas that lie `offset` from the parts' middles. */
static enum status try_thetas(struct part_search *search, double offset, struct error *error)
{
    const struct network *network = search->network;
    struct assignment *assignment = &search->solver->assignment;
    struct part *end = search->parts + network->trip_count;
    for (struct part *part = search->parts; part < end; part++) {
        part->theta = fmin(fmax(part->middle + offset, 0), 1);
        part->net_time = 0;
    }
    TRY(solve_parts(search, &(double){0}, error));
    TRY(assignment_survey(assignment, 0, search->savings, &(struct assignment_worth){0}, error));
    for (int32_t trip = 0; trip < network->trip_count; trip++) {
        /* The drivers' time is that of their fastest route, which the survey has listed, and their saving. */
        double fastest = INFINITY;
        for (int32_t route = assignment->first[trip]; route >= 0; route = assignment->routes[route].next) {
            fastest = fmin(fastest, assignment_cost(assignment, route));
        }
        part_of(search, trip)->net_time +=
            network->trips[trip].drivers * fastest + (1 + search->payment_cost) * search->savings[trip];
    }
    for (struct part *part = search->parts; part < end; part++) {
        if (part->net_time < part->best_net_time * (1 - FINE_GAP)) {
            part->best_net_time = part->net_time;
            part->best_theta = part->theta;
        }
    }
    return STATUS_OK;
}

static enum status search_thetas(struct part_search *search, double *relative_gap, struct error *error)
{
    struct part *end = search->parts + search->network->trip_count;
    for (int step = 0; step <= THETA_STEPS; step++) {
        TRY(try_thetas(search, (double)step / THETA_STEPS, error));
    }
    for (int round = 1; round <= PART_REFINEMENTS; round++) {
        for (struct part *part = search->parts; part < end; part++) {
            part->middle = part->best_theta;
        }
        TRY(try_thetas(search, -ldexp(1.0 / THETA_STEPS, -round), error));
        TRY(try_thetas(search, ldexp(1.0 / THETA_STEPS, -round), error));
    }
    for (struct part *part = search->parts; part < end; part++) {
        part->theta = part->best_theta;
    }
    return solve_parts(search, relative_gap, error);
}

enum status parts_search(const struct assignment *solved, double payment_cost, struct flow_solver *found,
                         double *relative_gap, struct error *error)
{
    const struct network *network = solved->network;
    struct part_search search = {.network = network, .solver = found, .payment_cost = payment_cost};
    SCOPED(arena_free) struct arena arena = {0};
    arena_fill(&arena, search.parts, network->trip_count);
    arena_fill(&arena, search.savings, network->trip_count);
    arena_fill(&arena, search.users, network->road_count);
    arena_fill(&arena, search.road_thetas, network->road_count);
    *relative_gap = INFINITY;
    TRY(memory_status(!arena.failed, error));
    if (find_parts(&search, solved) < 2) {
        return STATUS_OK;
    }
    TRY(assignment_copy(&found->assignment, solved, error));
    return search_thetas(&search, relative_gap, error);
}
