/* Numbers as the sentences write them. */
#ifndef REPORT_WORDS_H
#define REPORT_WORDS_H

#include "common/text/number.h"

struct phrase {
    char text[64];
};

/* Four significant digits, or from 1,000 on a whole number with its thousands set apart. */
struct number_text words_figure(double value);
/* Only what is next to certain reads as 100%, and only what is next to impossible as 0%. */
struct number_text words_share(double share);
/* As in "1 round" and "2 rounds". */
struct phrase words_count(double count, const char *noun);

#endif
