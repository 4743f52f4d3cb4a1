/* Pieces of error messages. Each is short and printable, whatever the input held. */
#ifndef FORMATS_ERROR_TEXT_H
#define FORMATS_ERROR_TEXT_H

#include <stdint.h>

#include "common/text/span.h"

struct error_text {
    char text[128];
};

/* The start of the text, in quotes. */
struct error_text error_text_quote(struct span text);

/* `player A`, `player 2` or `chance`. */
struct error_text error_text_player(int32_t player, const char *label);

/* Such as `information set 2, "second"`; without the label where that is empty. */
struct error_text error_text_numbered(const char *kind, int64_t number, const char *label);

static inline const char *error_text_plural(int64_t count)
{
    return count == 1 ? "" : "s";
}

#endif
