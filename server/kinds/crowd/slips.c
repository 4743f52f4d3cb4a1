#include "kinds/crowd/slips.h"

#include <math.h>
#include <string.h>

#include "common/array.h"

#define BINOMIAL_TAIL 1e-20

struct binomial binomial_make(int32_t trials, double chance, double *chances)
{
    chance = fmin(fmax(chance, 0), 1);
    int32_t mode = (int32_t)fmin(chance * (trials + 1), trials);
    struct binomial made = {mode, mode, chances};
    double sum = chances[mode] = 1;
    for (; made.most < trials && chances[made.most] > BINOMIAL_TAIL; made.most++) {
        sum += chances[made.most + 1] =
            chances[made.most] * (trials - made.most) / (made.most + 1) * chance / (1 - chance);
    }
    for (; made.least > 0 && chances[made.least] > BINOMIAL_TAIL; made.least--) {
        sum += chances[made.least - 1] =
            chances[made.least] * made.least / (trials - made.least + 1) * (1 - chance) / chance;
    }
    for (int32_t count = made.least; count <= made.most; count++) {
        chances[count] /= sum;
    }
    return made;
}

/* `from` has payoffs by the count among some others. `to` gets so many, by the count among the rest of them.
 */
static void take_in(struct binomial known, double (*from)[2], double (*to)[2], int32_t size)
{
    for (int32_t rest = 0; rest < size; rest++) {
        double sums[2] = {0};
        for (int32_t count = known.least; count <= known.most; count++) {
            sums[0] += known.chances[count] * from[rest + count][0];
            sums[1] += known.chances[count] * from[rest + count][1];
        }
        memcpy(to[rest], sums, sizeof sums);
    }
}

/* Halves the table again and again. In the lower half of a stretch at least half of its others mean to take
 * the second action, and in the upper half the first, so their slips are taken in once for all its rows. That
 * takes time in the players to the power 1.5, where a sum for each row would take their square. */
bool slips_expect_payoffs(const struct crowd *crowd, double (*payoffs)[2])
{
    size_t players = (size_t)crowd->players;
    SCOPED_ARRAY(double, chances, players + 1);
    SCOPED_ARRAY(double[2], before, players);
    if (chances == NULL || before == NULL) {
        return false;
    }
    for (size_t others = 0; others < players; others++) {
        payoffs[others][0] = slips_mean(crowd->slip, crowd->payoffs[others], 0);
        payoffs[others][1] = slips_mean(crowd->slip, crowd->payoffs[others], 1);
    }
    size_t half = 1;
    while (2 * half < players) {
        half *= 2;
    }
    for (; half > 0; half /= 2) {
        memcpy(before, payoffs, players * sizeof *before);
        for (size_t start = 0; start + half < players; start += 2 * half) {
            int32_t lower = (int32_t)half;
            int32_t upper = (int32_t)(start + 2 * half < players ? half : players - start - half);
            take_in(binomial_make(upper, crowd->slip, chances), before + start, payoffs + start, lower);
            take_in(binomial_make(lower, 1 - crowd->slip, chances), before + start, payoffs + start + half,
                    upper);
        }
    }
    return true;
}

bool slips_spread_counts(int32_t players, double slip, double *chances)
{
    size_t counts = (size_t)players + 1;
    SCOPED_ARRAY(double, work, 3 * counts);
    if (work == NULL) {
        return false;
    }
    const double *meant = memcpy(work, chances, counts * sizeof *chances);
    memset(chances, 0, counts * sizeof *chances);
    for (int32_t count = 0; count <= players; count++) {
        if (meant[count] == 0) {
            continue;
        }
        struct binomial steady = binomial_make(count, 1 - slip, work + counts);
        struct binomial slipping = binomial_make(players - count, slip, work + 2 * counts);
        for (int32_t one = steady.least; one <= steady.most; one++) {
            for (int32_t other = slipping.least; other <= slipping.most; other++) {
                chances[one + other] += meant[count] * steady.chances[one] * slipping.chances[other];
            }
        }
    }
    return true;
}
