#include "report/words.h"

#include <math.h>

struct number_text words_figure(double value)
{
    struct number_text result = {0};
    if (!(fabs(value) >= 999.95 && fabs(value) < 1e15)) {
        snprintf(result.text, sizeof result.text, "%.4g", value == 0 ? 0 : value);
        return result;
    }
    char digits[20];
    int count = snprintf(digits, sizeof digits, "%.0f", round(value));
    char *next = result.text;
    for (int i = 0; i < count; i++) {
        if (i > 0 && digits[i - 1] != '-' && (count - i) % 3 == 0) {
            *next++ = ',';
        }
        *next++ = digits[i];
    }
    return result;
}

struct number_text words_share(double share)
{
    if (share >= 0.9995) {
        return share >= 1 - 1e-6 ? (struct number_text){"100%"} : (struct number_text){"over 99.9%"};
    }
    if (share < 0.001) {
        return share < 1e-6 ? (struct number_text){"0%"} : (struct number_text){"under 0.1%"};
    }
    struct number_text result = {0};
    snprintf(result.text, sizeof result.text, "%.3g%%", 100 * share);
    return result;
}

struct phrase words_count(double count, const char *noun)
{
    struct phrase result;
    snprintf(result.text, sizeof result.text, "%s %s%s", words_figure(count).text, noun,
             count == 1 ? "" : "s");
    return result;
}
