#include "kinds/tree/game/files/gambit/exact.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "common/array.h"
#include "common/text/number.h"

enum {
    SMALL_DENOMINATOR = 1000000,
    SHORT_DECIMAL = 12, /* characters */
};

struct fraction {
    int64_t top;
    int64_t bottom; /* 0 if there is none */
};

/* The first convergent of the continued fraction that lies within a relative `tolerance` of `value` >= 0. */
static struct fraction nearest_fraction(double value, int64_t most_bottom, double tolerance)
{
    struct fraction before = {0, 1};
    struct fraction latest = {1, 0};
    for (double rest = value; rest <= INT32_MAX;) {
        int64_t whole = (int64_t)rest;
        struct fraction next = {whole * latest.top + before.top, whole * latest.bottom + before.bottom};
        if (next.top > INT32_MAX || next.bottom > most_bottom) {
            break;
        }
        if (fabs((double)next.top / (double)next.bottom - value) <= tolerance * value) {
            return next;
        }
        before = latest;
        latest = next;
        rest = rest > (double)whole ? 1 / (rest - (double)whole) : INFINITY;
    }
    return (struct fraction){0, 0};
}

static void append_fraction(struct buffer *text, struct fraction fraction)
{
    buffer_printf(text, "%" PRId64, fraction.top);
    if (fraction.bottom != 1) {
        buffer_printf(text, "/%" PRId64, fraction.bottom);
    }
}

/* Gambit takes no plus sign in an exponent. */
static void append_decimal(struct buffer *text, const char *decimal)
{
    size_t before = strcspn(decimal, "+");
    buffer_append(text, decimal, before);
    buffer_append_text(text, decimal + before + (decimal[before] == '+'));
}

void exact_append_number(struct buffer *text, double value)
{
    struct number_text decimal = number_format(value);
    struct fraction fraction = nearest_fraction(fabs(value), SMALL_DENOMINATOR, 0);
    if (strlen(decimal.text) > SHORT_DECIMAL && fraction.bottom != 0) {
        fraction.top = value < 0 ? -fraction.top : fraction.top;
        append_fraction(text, fraction);
    } else {
        append_decimal(text, decimal.text);
    }
}

static struct fraction probability_fraction(double probability)
{
    return nearest_fraction(probability, INT32_MAX, 2 * DBL_EPSILON);
}

static int64_t common_divisor(int64_t a, int64_t b)
{
    while (b != 0) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static bool fractions_sum_to_one(const double *probabilities, int32_t count)
{
    struct fraction sum = {0, 1};
    for (int32_t i = 0; i < count; i++) {
        struct fraction term = probability_fraction(probabilities[i]);
        if (term.bottom == 0 || sum.bottom > INT32_MAX) {
            return false;
        }
        sum = (struct fraction){sum.top * term.bottom + term.top * sum.bottom, sum.bottom * term.bottom};
        int64_t divisor = common_divisor(sum.bottom, sum.top);
        sum = (struct fraction){sum.top / divisor, sum.bottom / divisor};
    }
    return sum.top == sum.bottom;
}

/* Takes the decimal that is written for `probability` from `digits`, whose entry k counts units of 10^-k. */
static void subtract_decimal(int64_t *digits, double probability)
{
    struct number_text decimal = number_format(probability);
    const char *exponent = strchr(decimal.text, 'e');
    long place = exponent ? -strtol(exponent + 1, NULL, 10) : 0;
    for (const char *at = decimal.text; *at != '\0' && *at != 'e'; at++) {
        if (*at != '.') {
            digits[place++] -= *at - '0';
        }
    }
}

void exact_distribution_make(struct exact_distribution *distribution, const double *probabilities,
                             int32_t count)
{
    *distribution = (struct exact_distribution){.probabilities = probabilities,
                                                .as_fractions = fractions_sum_to_one(probabilities, count)};
    if (distribution->as_fractions) {
        return;
    }
    distribution->largest = array_largest(probabilities, 0, count);
    /* The least double's last digit is in place 324 + 17. */
    enum {
        PLACES = sizeof distribution->remainder - 2
    };
    int64_t digits[PLACES] = {1};
    for (int32_t i = 0; i < count; i++) {
        if (i != distribution->largest) {
            subtract_decimal(digits, probabilities[i]);
        }
    }
    bool significant = false;
    for (int place = PLACES - 1; place > 0; place--) {
        int64_t borrowed = (9 - digits[place]) / 10;
        int64_t digit = digits[place] + 10 * borrowed;
        digits[place - 1] -= borrowed;
        significant = significant || digit != 0;
        distribution->remainder[place + 1] = (char)(significant ? '0' + digit : '\0');
    }
    distribution->remainder[0] = (char)('0' + digits[0]);
    distribution->remainder[1] = significant ? '.' : '\0';
}

void exact_append_probability(struct buffer *text, const struct exact_distribution *distribution,
                              int32_t index)
{
    double probability = distribution->probabilities[index];
    if (distribution->as_fractions) {
        append_fraction(text, probability_fraction(probability));
    } else {
        buffer_append_text(text, index == distribution->largest ? distribution->remainder
                                                                : number_format(probability).text);
    }
}
