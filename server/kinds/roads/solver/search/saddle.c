/* Let the advised have the roads' flows a and the weight c, and the others b and m. With the times t at a +
 * b, what is to be least is
 *
 *     the greatest over g of  t ((1 + c) a + (1 + m) b - w g),
 *
 * where g is any flow of all drivers, which slows nobody, and w is their mean weight. The best g has all on
 * fastest routes, and jumps when two routes trade places. So g is held back by a spring, which smooths each
 * trip's fastest time. The spring is fastened anew at each step, which sharpens it again. That is the
 * primal-dual method of Chambolle and Pock, with each road's slope for its metric. Each of the three flows is
 * an assignment whose costs are straight lines for one sweep.
 *
 * The problem is not convex, so nothing is claimed of a step: the caller measures the flows. */
#include "kinds/roads/solver/search/saddle.h"

#include <math.h>

#include "kinds/roads/solver/sweep.h"

#define STEPS 10
/* Of the spring, in slopes of its road. Above 1 the steps can diverge. */
#define STIFFNESS 0.5
/* A road's metric is at least its slope where congestion adds this share to its free time. */
#define LEAST_DELAY 0.01

/* As it was at the start of a step. */
struct saddle_road {
    double least_flow; /* that of the least delay */
    double flow;
    double time;
    double slope;
    double metric;
    double fastest; /* g */
};

static bool has_unadvised(const struct saddle *saddle)
{
    return saddle->unadvised.lines != NULL;
}

/* Gives the group `all` plus `factor` times `part`. */
static enum status start_group(struct saddle *saddle, struct saddle_group *group, struct assignment *start,
                               const struct route_flows *all, const struct route_flows *part, double factor,
                               struct error *error)
{
    route_flows_combine(start, all, 1, part, factor);
    TRY(memory_status(arena_fill(&saddle->arena, group->lines, saddle->network->road_count), error));
    return assignment_copy(&group->assignment, start, error);
}

enum status saddle_init(struct saddle *saddle, struct assignment *start, const struct route_flows *unadvised,
                        double share, struct error *error)
{
    const struct network *network = start->network;
    const struct route_flows none = {0};
    SCOPED(route_flows_free) struct route_flows all = {0};
    *saddle = (struct saddle){.network = network};
    TRY(route_flows_save(start, &all, error));
    TRY(start_group(saddle, &saddle->advised, start, &all, unadvised, -1, error));
    if (share == 0) {
        TRY(start_group(saddle, &saddle->fastest, start, &all, &none, 0, error));
    } else {
        TRY(start_group(saddle, &saddle->fastest, start, &none, unadvised, 1 / share, error));
        TRY(start_group(saddle, &saddle->unadvised, start, &none, unadvised, 1, error));
    }
    saddle->advised.assignment.share = 1 - share;
    saddle->unadvised.assignment.share = share;
    TRY(memory_status(arena_fill(&saddle->arena, saddle->roads, network->road_count), error));
    for (int32_t index = 0; index < network->road_count; index++) {
        const struct road *road = &network->roads[index];
        if (road->free * road->b > 0 && road->power > 0) {
            double log_load = (portable_log(LEAST_DELAY) - portable_log(road->b)) / road->power;
            saddle->roads[index].least_flow = road->capacity * portable_exp(fmax(fmin(log_load, 50), -50));
        }
    }
    return STATUS_OK;
}

void saddle_free(struct saddle *saddle)
{
    assignment_free(&saddle->advised.assignment);
    assignment_free(&saddle->unadvised.assignment);
    assignment_free(&saddle->fastest.assignment);
    arena_free(&saddle->arena);
}

static double unadvised_flow(const struct saddle *saddle, int32_t index)
{
    return has_unadvised(saddle) ? saddle->unadvised.assignment.flows[index] : 0;
}

static void measure_roads(struct saddle *saddle)
{
    for (int32_t index = 0; index < saddle->network->road_count; index++) {
        const struct road *road = &saddle->network->roads[index];
        struct saddle_road *own = &saddle->roads[index];
        own->flow = saddle->advised.assignment.flows[index] + unadvised_flow(saddle, index);
        double delay = road_delay(road, own->flow);
        own->time = road->empty + delay;
        own->metric = own->slope = own->flow > 0 ? road->power * delay / own->flow : 0;
        if (own->flow < own->least_flow) {
            own->metric = road->power * road_delay(road, own->least_flow) / own->least_flow;
            own->slope = road->power > 1 ? own->slope : own->metric;
        }
        own->fastest = saddle->fastest.assignment.flows[index];
    }
}

static double mean_weight(const struct saddle *saddle)
{
    return saddle->advised.assignment.share * saddle->weights.advised +
           saddle->unadvised.assignment.share * saddle->weights.unadvised;
}

static double top_weight(const struct saddle *saddle)
{
    return has_unadvised(saddle) ? saddle->weights.unadvised : saddle->weights.advised;
}

/* The line that has this cost at the group's present flow. */
static void set_line(struct saddle_group *group, int32_t index, double cost, double slope)
{
    group->lines[index] = (struct road_line){cost - slope * group->assignment.flows[index], slope};
}

static void aim_fastest(struct saddle *saddle)
{
    double stiffness = STIFFNESS * (top_weight(saddle) > 0 ? mean_weight(saddle) / top_weight(saddle) : 1);
    for (int32_t index = 0; index < saddle->network->road_count; index++) {
        set_line(&saddle->fastest, index, saddle->roads[index].time, stiffness * saddle->roads[index].metric);
    }
}

/* The cost is the gradient, with g's last step taken twice. The slope bounds the curvature. */
static void aim_drivers(struct saddle *saddle, struct saddle_group *group, double weight)
{
    double damping = top_weight(saddle) / STIFFNESS;
    double mean = mean_weight(saddle);
    for (int32_t index = 0; index < saddle->network->road_count; index++) {
        const struct saddle_road *own = &saddle->roads[index];
        double advised = saddle->advised.assignment.flows[index];
        double unadvised = unadvised_flow(saddle, index);
        double moved = advised + unadvised - own->flow;
        double fastest = 2 * saddle->fastest.assignment.flows[index] - own->fastest;
        double slowed = (1 + saddle->weights.advised) * advised +
                        (1 + saddle->weights.unadvised) * unadvised - mean * fastest;
        double cost = (1 + weight) * (own->time + own->slope * moved) + own->slope * slowed +
                      damping * own->metric * moved;
        double bend = own->metric > 0 ? fabs((saddle->network->roads[index].power - 1) * slowed) /
                                            fmax(own->flow, own->least_flow)
                                      : 0;
        set_line(group, index, cost, own->metric * (2 * (1 + weight) + bend + damping));
    }
}

static enum status move(struct saddle_group *group, bool lists, struct error *error)
{
    struct assignment *assignment = &group->assignment;
    assignment->lines = group->lines;
    if (lists) {
        TRY(assignment_survey(assignment, 0, &(struct assignment_worth){0}, error));
    }
    assignment_price_roads(assignment);
    sweep_once(assignment);
    return STATUS_OK;
}

enum status saddle_advance(struct saddle *saddle, struct saddle_weights weights, struct error *error)
{
    saddle->weights = weights;
    assignment_load(&saddle->advised.assignment);
    assignment_load(&saddle->fastest.assignment);
    if (has_unadvised(saddle)) {
        assignment_load(&saddle->unadvised.assignment);
    }
    for (int step = 0; step < STEPS; step++) {
        measure_roads(saddle);
        aim_fastest(saddle);
        TRY(move(&saddle->fastest, step == 0, error));
        aim_drivers(saddle, &saddle->advised, weights.advised);
        TRY(move(&saddle->advised, step == 0, error));
        if (has_unadvised(saddle)) {
            aim_drivers(saddle, &saddle->unadvised, weights.unadvised);
            TRY(move(&saddle->unadvised, step == 0, error));
        }
    }
    return STATUS_OK;
}

enum status saddle_read(const struct saddle *saddle, struct assignment *flow, struct error *error)
{
    route_flows_set(flow, &(struct route_flows){0});
    TRY(route_flows_add(flow, &saddle->advised.assignment, error));
    return route_flows_add(flow, &saddle->unadvised.assignment, error);
}
