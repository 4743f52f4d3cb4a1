/* What a spreadsheet's cell may hold: a number, a pair of numbers, or something else. */
#ifndef FORMATS_CELL_H
#define FORMATS_CELL_H

#include "common/text/span.h"

/* How numbers are spelt, as bits that add up over a file. */
enum {
    SPELT_POINT = 1,         /* 1.5 */
    SPELT_COMMA = 2,         /* 1,5 */
    SPELT_LIKE_GROUPED = 4,  /* 1,500, which is either that or one and a half */
    SPELT_TRAILING_ZERO = 8, /* 1,50 */
    SPELT_PERCENT = 16,
    SPELT_BARE = 32, /* not 0, and without a percent sign */
};

/* Spellings that are payoffs only in a file that cannot be read without them, since they are also labels. */
enum {
    DIALECT_UNITS = 1,   /* $7, 7% and 7:2 */
    DIALECT_SLASHES = 2, /* 7/2 is a pair */
};

/* Reads a number that may have a decimal comma or a typographic minus, and adds its spelling to `*spelling`.
 */
bool cell_number(struct span text, double *value, unsigned *spelling);

/* Half a unit of a probability's last place, if it is written to at least three; else 0. A percentage has a
 * `shift` of 2. */
double cell_rounding(struct span number, int shift);

/* Whether a number that is spelt `own` is clear in a file that is spelt `all`. A comma is a decimal one only
 * if some number shows it, and none has a decimal point. */
bool cell_comma_is_safe(unsigned own, unsigned all);
/* The refusal where it may not; it takes the number in quotes. */
#define CELL_GROUPED_MESSAGE                                                                                 \
    "the comma in %s could mark decimals or thousands; write all numbers like 1.5 or 1500"

/* Whether a number is spelt like 1.500, and not like 0.500, 1.5 or 1500. */
bool cell_is_like_thousands(struct span number);

enum cell_kind {
    CELL_TEXT,
    CELL_SINGLE,
    CELL_PAIR,
    CELL_EITHER, /* such as 7,2 */
    CELL_KINDS,
};

struct cell {
    enum cell_kind kind;
    double single;
    double pair[2];
    unsigned spelling; /* of CELL_EITHER: when read as a single */
};

struct cell cell_read(struct span text, unsigned dialect);

/* Such as NA or #DIV/0!, which programs write in place of a number. */
bool cell_is_missing(struct span text);
/* Whether a label has a word such as Total or min. */
bool cell_names_summary(struct span text);
/* Whether the text is one of the words, which have spaces between them. */
bool cell_is_one_of(struct span text, const char *words);

#endif
