/* Numbers as text. The locale plays no part. */
#ifndef COMMON_TEXT_NUMBER_H
#define COMMON_TEXT_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Each takes exactly the `size` bytes at `text`, and is false unless they are one such number. */

/* Decimal digits with an optional sign, within 64 bits. */
bool number_parse_integer(const char *text, size_t size, int64_t *value);
/* A finite decimal ("3.", ".25", "1e-05") or a fraction of two ("-1/3"). No "nan", "inf" or hexadecimal. */
bool number_parse_real(const char *text, size_t size, double *value);
/* Such a number of bytes, which may end in KiB, MiB or GiB, or in B, K, M or G, in any letter case. */
bool number_parse_bytes(const char *text, size_t size, double *value);

struct number_text {
    char text[32];
};

/* The first of 15, 16 and 17 digits that reads back as `value`. */
struct number_text number_format(double value);

#endif
