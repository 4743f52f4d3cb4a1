#include "kinds/roads/solver/route_flows.h"

#include "common/array.h"

void route_flows_free(struct route_flows *saved)
{
    free(saved->flows);
    *saved = (struct route_flows){0};
}

enum status route_flows_save(const struct assignment *assignment, struct route_flows *saved,
                             struct error *error)
{
    TRY(memory_status(array_reserve(saved->flows, saved->capacity, assignment->known.count), error));
    saved->count = assignment->known.count;
    for (int32_t route = 0; route < saved->count; route++) {
        saved->flows[route] = assignment->routes[route].flow;
    }
    return STATUS_OK;
}

void route_flows_combine(struct assignment *assignment, const struct route_flows *one, double one_factor,
                         const struct route_flows *other, double other_factor)
{
    for (int32_t id = 0; id < assignment->known.count; id++) {
        struct assigned_route *route = &assignment->routes[id];
        route->flow =
            fmax(one_factor * route_flows_at(one, id) + other_factor * route_flows_at(other, id), 0);
        if (route->flow > 0 && !route->listed) {
            route->listed = true;
            route->next = assignment->first[route->trip];
            assignment->first[route->trip] = id;
        }
    }
}

void route_flows_keep(struct assignment *assignment)
{
    for (int32_t route = 0; route < assignment->known.count; route++) {
        assignment->routes[route].kept = assignment->routes[route].flow;
    }
}

void route_flows_go_back(struct assignment *assignment)
{
    for (int32_t route = 0; route < assignment->known.count; route++) {
        assignment->routes[route].flow = assignment->routes[route].kept;
    }
}

enum status route_flows_add(struct assignment *assignment, const struct assignment *more, struct error *error)
{
    for (int32_t id = 0; id < more->known.count; id++) {
        const struct assigned_route *route = &more->routes[id];
        if (route->flow > 0) {
            struct assigned_route *listed =
                assignment_list(assignment, route->trip, assignment_roads(more, id), route->length);
            TRY(memory_status(listed != NULL, error));
            listed->flow += route->flow;
        }
    }
    return STATUS_OK;
}
