/* One result type, passed upward, and one error record that the caller owns. The first error wins. */
#ifndef COMMON_ERROR_H
#define COMMON_ERROR_H

#include <stddef.h>

enum status {
    STATUS_OK,
    STATUS_INVALID,     /* bad input */
    STATUS_LIMIT,       /* input past a limit */
    STATUS_NOT_FOUND,   /* no such run, seat or route */
    STATUS_CONFLICT,    /* valid, but not now or not for this run */
    STATUS_DENIED,      /* a missing or wrong token */
    STATUS_UNAVAILABLE, /* may work later: no connection, a full disk */
    STATUS_NO_MEMORY,
    STATUS_CANCELLED,
    STATUS_FAILED, /* anything else */
};

/* Start it as {0}. The strings are always valid UTF-8. */
struct error {
    enum status status;
    int line;          /* of a file, from 1; 0 if none */
    char field[48];    /* the request's key or the flag, spelt with '_'; may be empty */
    char limit[48];    /* the setting that was passed; may be empty */
    char message[768]; /* a whole explanation, without a final full stop */
};

/* Each records an error unless one is there already, and evaluates to its status. */
#define error_set(error, status, ...)                                                                        \
    error_pass(error_record(error, status, 0, NULL, NULL, __VA_ARGS__), status)
/* Bad input in a named field. The message should name it too. */
#define error_field(error, field, ...)                                                                       \
    error_pass(error_record(error, STATUS_INVALID, 0, field, NULL, __VA_ARGS__), STATUS_INVALID)
/* Bad input on a line of a file. The message gets the prefix "line N: ". */
#define error_line(error, line, ...)                                                                         \
    error_pass(error_record(error, STATUS_INVALID, line, NULL, NULL, __VA_ARGS__), STATUS_INVALID)
/* Input past the setting `limit`. The message should name it and its value. */
#define error_limit(error, limit, ...)                                                                       \
    error_pass(error_record(error, STATUS_LIMIT, 0, NULL, limit, __VA_ARGS__), STATUS_LIMIT)
#define error_no_memory(error) error_set(error, STATUS_NO_MEMORY, "out of memory")
#define memory_status(allocated, error) ((allocated) ? STATUS_OK : error_no_memory(error))

/* Returns from the function if the call fails. What must be freed then is declared SCOPED. */
#define TRY(call)                                                                                            \
    do {                                                                                                     \
        enum status tried = (call);                                                                          \
        if (tried != STATUS_OK) {                                                                            \
            return tried;                                                                                    \
        }                                                                                                    \
    } while (0)

/* Before a local variable with a starting value: `release` gets its address on every way out of its block. No
 * `goto` may jump past it. For JSON, jansson has the type json_auto_t. */
#define SCOPED(release) __attribute__((cleanup(release)))

/* Names the field of an error that has none yet. */
void error_blame(struct error *error, const char *field);

__attribute__((format(printf, 6, 7))) int error_record(struct error *error, enum status status, int line,
                                                       const char *field, const char *limit,
                                                       const char *format, ...);

/* Lets static analysis see which status the macros give: it does not look into variadic functions. */
static inline enum status error_pass(int recorded, enum status status)
{
    (void)recorded;
    return status;
}

#endif
