/* Gauss-Seidel sweeps always converge, and where no play returns to a node one is enough. Else they may need
 * about 30 times the length of a play, so van der Vorst's BiCGSTAB (1992) is tried on top of them, and kept
 * where it has helped. */
#include "kinds/markov/values/chain.h"

#include <math.h>
#include <string.h>

/* Of the largest value: what a sweep may still change in a solution. */
#define SETTLED_CHANGE 1e-13
#define KRYLOV_STEPS 100
#define FIRST_PLAIN_SWEEPS 20

enum work_vector {
    RESIDUAL,
    SHADOW,
    DIRECTION,
    DIRECTION_IMAGE,
    RESIDUAL_IMAGE,
    TRIAL,
    WORK_VECTORS
};

void chain_init(struct chain *chain, int32_t nodes, size_t links, const int32_t *order, double longest,
                struct arena *arena)
{
    *chain = (struct chain){.nodes = nodes, .order = order, .longest = longest};
    arena_fill(arena, chain->first, nodes + 2L);
    arena_fill(arena, chain->target, links);
    arena_fill(arena, chain->chance, links);
    arena_fill(arena, chain->scale, nodes);
    arena_fill(arena, chain->work, WORK_VECTORS * (size_t)nodes);
}

static int32_t node_at(const struct chain *chain, int32_t place)
{
    return chain->order[chain->is_reversed ? chain->nodes - 1 - place : place];
}

void chain_reverse(const struct chain *chain, struct chain *reversed)
{
    int32_t nodes = chain->nodes;
    double *place_of = reversed->work;
    int32_t *first = memset(reversed->first, 0, ((size_t)nodes + 2) * sizeof *first);
    reversed->is_reversed = true;
    for (int32_t place = 0; place < nodes; place++) {
        place_of[node_at(reversed, place)] = place;
        reversed->scale[place] = chain->scale[nodes - 1 - place];
    }
    for (int32_t link = 0; link < chain->first[nodes]; link++) {
        first[(int32_t)place_of[chain->target[link]] + 2]++;
    }
    for (int32_t place = 0; place < nodes; place++) {
        first[place + 2] += first[place + 1];
    }
    for (int32_t place = 0; place < nodes; place++) {
        for (int32_t link = chain->first[place]; link < chain->first[place + 1]; link++) {
            int32_t at = first[(int32_t)place_of[chain->target[link]] + 1]++;
            reversed->target[at] = node_at(chain, place);
            reversed->chance[at] = chain->chance[link];
        }
    }
}

/* A NULL gain is zeros. */
static void sweep(const struct chain *chain, const double *gain, double *x)
{
    for (int32_t place = 0; place < chain->nodes; place++) {
        int32_t node = node_at(chain, place);
        double sum = gain ? gain[node] : 0;
        for (int32_t link = chain->first[place]; link < chain->first[place + 1]; link++) {
            sum += chain->chance[link] * x[chain->target[link]];
        }
        x[node] = sum * chain->scale[place];
    }
}

static double *work_vector(const struct chain *chain, enum work_vector which)
{
    return chain->work + (size_t)which * (size_t)chain->nodes;
}

static double *copy(const struct chain *chain, double *to, const double *from)
{
    return memcpy(to, from, (size_t)chain->nodes * sizeof *to);
}

/* What a sweep adds to `x`. Gives the largest such change, over the largest value. */
static double find_residual(const struct chain *chain, const double *gain, const double *x, double *largest)
{
    double *residual = copy(chain, work_vector(chain, RESIDUAL), x);
    sweep(chain, gain, residual);
    double change = 0;
    *largest = 0;
    for (int32_t node = 0; node < chain->nodes; node++) {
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
static double apply(const struct chain *chain, const double *v, double *image, const double *other,
                    double *square)
{
    sweep(chain, NULL, copy(chain, image, v));
    double product = 0;
    double own = 0;
    for (int32_t node = 0; node < chain->nodes; node++) {
        image[node] = v[node] - image[node];
        product += image[node] * other[node];
        own += image[node] * image[node];
    }
    *square = own;
    return product;
}

/* Moves `x` on from the residual that lies in the work. It may come out worse, or not finite. */
static void accelerate(const struct chain *chain, double enough, double *x)
{
    double *r = work_vector(chain, RESIDUAL);
    double *shadow = copy(chain, work_vector(chain, SHADOW), r);
    double *p = copy(chain, work_vector(chain, DIRECTION), r);
    double *v = work_vector(chain, DIRECTION_IMAGE);
    double *t = work_vector(chain, RESIDUAL_IMAGE);
    double rho = 0;
    for (int32_t node = 0; node < chain->nodes; node++) {
        rho += r[node] * r[node];
    }
    for (int step = 0; step < KRYLOV_STEPS; step++) {
        double square = 0;
        double alpha = rho / apply(chain, p, v, shadow, &square);
        if (!isfinite(alpha)) {
            return;
        }
        for (int32_t node = 0; node < chain->nodes; node++) {
            r[node] -= alpha * v[node];
        }
        double omega = apply(chain, r, t, r, &square);
        omega = square > 0 ? omega / square : 0;
        double next_rho = 0;
        double left = 0;
        for (int32_t node = 0; node < chain->nodes; node++) {
            x[node] += alpha * p[node] + omega * r[node];
            r[node] -= omega * t[node];
            next_rho += shadow[node] * r[node];
            left = fabs(r[node]) > left ? fabs(r[node]) : left;
        }
        double beta = next_rho / rho * alpha / omega;
        if (left <= enough || !isfinite(beta)) {
            return;
        }
        for (int32_t node = 0; node < chain->nodes; node++) {
            p[node] = r[node] + beta * (p[node] - omega * v[node]);
        }
        rho = next_rho;
    }
}

void chain_solve(const struct chain *chain, const double *gain, double *x)
{
    sweep(chain, gain, x);
    double largest = 0;
    double change = find_residual(chain, gain, x, &largest);
    int64_t sweeps = FIRST_PLAIN_SWEEPS;
    while (change > SETTLED_CHANGE * largest &&
           (double)sweeps < 200 * (chain->longest + FIRST_PLAIN_SWEEPS)) {
        double *trial = copy(chain, work_vector(chain, TRIAL), x);
        accelerate(chain, SETTLED_CHANGE * largest / 2, trial);
        double after = find_residual(chain, gain, trial, &largest);
        if (after <= change / 2) {
            copy(chain, x, trial);
            change = after;
            continue;
        }
        for (int64_t done = 0; done < sweeps; done++) {
            sweep(chain, gain, x);
        }
        sweeps *= 2;
        change = find_residual(chain, gain, x, &largest);
    }
}
