/* Seeded random numbers: Steele, Lea and Flood's SplitMix64. Never for secrets. */
#ifndef COMMON_RNG_H
#define COMMON_RNG_H

#include <stdint.h>

struct rng {
    uint64_t state;
};

/* A bijection that spreads each input bit over the output; also a hash step. */
static inline uint64_t rng_mix(uint64_t bits)
{
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

static inline uint64_t rng_next(struct rng *rng)
{
    rng->state += 0x9E3779B97F4A7C15U;
    return rng_mix(rng->state);
}

/* Different streams of one seed are unrelated. */
static inline struct rng rng_make(uint64_t seed, uint64_t stream)
{
    struct rng rng = {seed};
    rng.state = rng_mix(rng_next(&rng) + stream);
    return rng;
}

/* Uniform on [0, 1). */
static inline double rng_unit(struct rng *rng)
{
    return (double)(rng_next(rng) >> 11) * 0x1p-53;
}

/* Uniform on 0 to count - 1, with a bias under count / 2^53. */
static inline int32_t rng_below(struct rng *rng, int32_t count)
{
    return (int32_t)(rng_unit(rng) * count);
}

/* An index drawn from `count` probabilities that sum to 1. Never one of probability 0. */
static inline int32_t rng_choose(struct rng *rng, const double *probabilities, int32_t count)
{
    double left = rng_unit(rng);
    int32_t chosen = 0;
    for (int32_t i = 0; i < count && left >= 0; i++) {
        if (probabilities[i] > 0) {
            chosen = i;
            left -= probabilities[i];
        }
    }
    return chosen;
}

#endif
