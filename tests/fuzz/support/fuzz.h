/* What every fuzz target shares: the entry point, small limits, and checks that stop the program. */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include "run/request/request.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Small enough that an input takes milliseconds, and that a short one can pass each of them. */
static const struct request_limits fuzz_limits = {
    .game = {.max_game_bytes = 8192,
             .max_depth = 24,
             .max_players = 5,
             .max_mediated_size = 600,
             .max_seats = 20},
    .max_playouts = 8,
};

#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))
/* `call` writes to `error`, a struct error that is clear before and after. */
#define REQUIRE_OK(call, error)                                                                              \
    ((call) == STATUS_OK ? (void)0 : fuzz_fail(__FILE__, __LINE__, (error)->message))

_Noreturn void fuzz_fail(const char *file, int line, const char *reason);

/* Whether a call took its input. A refusal must blame the input, in a message of valid UTF-8. Clears `error`.
 */
bool fuzz_accepted(enum status status, struct error *error);

bool fuzz_all_finite(const double *values, size_t count);
bool fuzz_same_bytes(const struct buffer *left, const struct buffer *right);
/* Requires that `document` was made and can be written, and takes its reference. */
void fuzz_check_document(json_t *document);

/* The input as a C string with no spare room behind it, for free(). */
char *fuzz_text(const uint8_t *data, size_t size);

#endif
