/* Gauss-Seidel sweeps always converge, and where no play returns to a node one is enough. Else they may need
 * about 30 times the length of a play, so van der Vorst's BiCGSTAB (1992) is tried on top of them, and kept
 * where it has helped. */
#include "kinds/markov/values/equations.h"

#include <math.h>
#include <string.h>

/* Of the largest value: what a sweep may still change in a solution. */
#define SETTLED_CHANGE 1e-13
#define KRYLOV_STEPS 100
#define FIRST_PLAIN_SWEEPS 20

/* With the EQUATION_VECTORS that are worked in. */
struct equations {
    const struct chain_links *links;
    double *residual;
    double *shadow;
    double *direction;
    double *direction_image;
    double *residual_image;
    double *trial;
};

void chain_links_init(struct chain_links *links, int32_t nodes, size_t count, struct arena *arena)
{
    links->nodes = nodes;
    arena_fill(arena, links->first, nodes + 2L);
    arena_fill(arena, links->target, count);
    arena_fill(arena, links->chance, count);
    arena_fill(arena, links->scale, nodes);
}

void chain_links_reverse(const struct chain_links *links, struct chain_links *reversed)
{
    int32_t last = (reversed->nodes = links->nodes) - 1;
    int32_t *first = memset(reversed->first, 0, ((size_t)links->nodes + 2) * sizeof *first);
    for (int32_t link = 0; link < links->first[links->nodes]; link++) {
        first[last - links->target[link] + 2]++;
    }
    for (int32_t node = 0; node <= last; node++) {
        first[node + 2] += first[node + 1];
        reversed->scale[last - node] = links->scale[node];
    }
    for (int32_t node = 0; node <= last; node++) {
        for (int32_t link = links->first[node]; link < links->first[node + 1]; link++) {
            int32_t at = first[last - links->target[link] + 1]++;
            reversed->target[at] = last - node;
            reversed->chance[at] = links->chance[link];
        }
    }
}

/* A NULL gain is zeros. */
static void sweep(const struct equations *system, const double *gain, double *x)
{
    const struct chain_links *links = system->links;
    for (int32_t node = 0; node < links->nodes; node++) {
        double sum = gain ? gain[node] : 0;
        for (int32_t link = links->first[node]; link < links->first[node + 1]; link++) {
            sum += links->chance[link] * x[links->target[link]];
        }
        x[node] = sum * links->scale[node];
    }
}

static double *copy(const struct equations *system, double *to, const double *from)
{
    return memcpy(to, from, (size_t)system->links->nodes * sizeof *to);
}

/* What a sweep adds to `x`. Gives the largest such change, and sets `*largest` to the largest value. */
static double find_residual(const struct equations *system, const double *gain, const double *x,
                            double *largest)
{
    double *residual = copy(system, system->residual, x);
    sweep(system, gain, residual);
    double change = 0;
    *largest = 0;
    for (int32_t node = 0; node < system->links->nodes; node++) {
        *largest = fabs(residual[node]) > *largest ? fabs(residual[node]) : *largest;
        residual[node] -= x[node];
        change = fabs(residual[node]) <= change ? change : fabs(residual[node]); /* NaN gets through */
        if (isnan(change)) {
            return INFINITY;
        }
    }
    return change;
}

/* image = v - sweep(v). Gives its product with `other`, and sets `*square` to that with itself. */
static double apply(const struct equations *system, const double *v, double *image, const double *other,
                    double *square)
{
    sweep(system, NULL, copy(system, image, v));
    double product = 0;
    double own = 0;
    for (int32_t node = 0; node < system->links->nodes; node++) {
        image[node] = v[node] - image[node];
        product += image[node] * other[node];
        own += image[node] * image[node];
    }
    *square = own;
    return product;
}

/* Moves `x` on from the residual that lies in the work. It may come out worse, or not finite. */
static void accelerate(const struct equations *system, double enough, double *x)
{
    double *r = system->residual;
    double *shadow = copy(system, system->shadow, r);
    double *p = copy(system, system->direction, r);
    double *v = system->direction_image;
    double *t = system->residual_image;
    double rho = 0;
    for (int32_t node = 0; node < system->links->nodes; node++) {
        rho += r[node] * r[node];
    }
    for (int step = 0; step < KRYLOV_STEPS; step++) {
        double square = 0;
        double alpha = rho / apply(system, p, v, shadow, &square);
        if (!isfinite(alpha)) {
            return;
        }
        for (int32_t node = 0; node < system->links->nodes; node++) {
            r[node] -= alpha * v[node];
        }
        double omega = apply(system, r, t, r, &square);
        omega = square > 0 ? omega / square : 0;
        double next_rho = 0;
        double left = 0;
        for (int32_t node = 0; node < system->links->nodes; node++) {
            x[node] += alpha * p[node] + omega * r[node];
            r[node] -= omega * t[node];
            next_rho += shadow[node] * r[node];
            left = fabs(r[node]) > left ? fabs(r[node]) : left;
        }
        double beta = next_rho / rho * alpha / omega;
        if (left <= enough || !isfinite(beta)) {
            return;
        }
        for (int32_t node = 0; node < system->links->nodes; node++) {
            p[node] = r[node] + beta * (p[node] - omega * v[node]);
        }
        rho = next_rho;
    }
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the work is written through the struct */
void equations_solve(const struct chain_links *links, double longest, const double *gain, double *x,
                     double *work)
{
    size_t size = (size_t)links->nodes;
    const struct equations *system = &(struct equations){
        links, work, work + size, work + 2 * size, work + 3 * size, work + 4 * size, work + 5 * size};
    sweep(system, gain, x);
    double largest = 0;
    double change = find_residual(system, gain, x, &largest);
    int64_t sweeps = FIRST_PLAIN_SWEEPS;
    while (change > SETTLED_CHANGE * largest && (double)sweeps < 200 * (longest + FIRST_PLAIN_SWEEPS)) {
        double *trial = copy(system, system->trial, x);
        accelerate(system, SETTLED_CHANGE * largest / 2, trial);
        double after = find_residual(system, gain, trial, &largest);
        if (after <= change / 2) {
            copy(system, x, trial);
            change = after;
            continue;
        }
        for (int64_t done = 0; done < sweeps; done++) {
            sweep(system, gain, x);
        }
        sweeps *= 2;
        change = find_residual(system, gain, x, &largest);
    }
}
