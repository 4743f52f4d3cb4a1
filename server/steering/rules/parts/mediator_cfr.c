/* Each decision runs regret matching+ on its edges. CFR's regret bound holds on a DAG as on a tree (Zhang,
 * Farina and Sandholm, "Team Belief DAG"): the flows into a decision add up on the way down, and its value is
 * shared by all its parents on the way up. */
#include "steering/rules/parts/mediator_cfr.h"

#include <string.h>

static double regret_mass(const struct mediator_dag *dag, const double *regrets, int32_t decision)
{
    double mass = 0;
    for (int32_t edge = dag->first_edge[decision]; edge < dag->first_edge[decision + 1]; edge++) {
        mass += regrets[edge];
    }
    return mass;
}

static double share(const struct mediator_dag *dag, int32_t decision, double regret, double mass)
{
    return mass > 0 ? regret / mass : 1.0 / (dag->first_edge[decision + 1] - dag->first_edge[decision]);
}

void mediator_cfr_strategy(const struct mediator_dag *dag, const double *regrets, double *mu, double *scratch)
{
    double *reach = scratch;
    memset(reach, 0, (size_t)dag->decisions * sizeof *reach);
    memset(mu, 0, (size_t)dag->transcripts * sizeof *mu);
    reach[0] = 1;
    for (int32_t decision = 0; decision < dag->decisions; decision++) {
        if (reach[decision] == 0) {
            continue;
        }
        double mass = regret_mass(dag, regrets, decision);
        for (int32_t edge = dag->first_edge[decision]; edge < dag->first_edge[decision + 1]; edge++) {
            double flow = reach[decision] * share(dag, decision, regrets[edge], mass);
            for (int64_t at = dag->first_child[edge]; at < dag->first_child[edge + 1]; at++) {
                reach[dag->children[at]] += flow;
            }
            for (int64_t at = dag->first_realised[edge]; at < dag->first_realised[edge + 1]; at++) {
                mu[dag->realised[at]] += flow;
            }
        }
    }
}

void mediator_cfr_observe(const struct mediator_dag *dag, double *regrets, const double *utility,
                          double *scratch)
{
    double *values = scratch;
    double *edge_values = scratch + dag->decisions;
    for (int32_t decision = dag->decisions - 1; decision >= 0; decision--) {
        double mass = regret_mass(dag, regrets, decision);
        double expected = 0;
        for (int32_t edge = dag->first_edge[decision]; edge < dag->first_edge[decision + 1]; edge++) {
            double value = 0;
            for (int64_t at = dag->first_child[edge]; at < dag->first_child[edge + 1]; at++) {
                value += values[dag->children[at]];
            }
            for (int64_t at = dag->first_realised[edge]; at < dag->first_realised[edge + 1]; at++) {
                value += utility[dag->realised[at]];
            }
            edge_values[edge] = value;
            expected += share(dag, decision, regrets[edge], mass) * value;
        }
        values[decision] = expected;
        for (int32_t edge = dag->first_edge[decision]; edge < dag->first_edge[decision + 1]; edge++) {
            double regret = regrets[edge] + (edge_values[edge] - expected);
            regrets[edge] = regret > 0 ? regret : 0;
        }
    }
}
