/* A built-in game as it is asked for: "name:key=value,...". Errors name the field "game". */
#ifndef FORMATS_BUILTIN_CALL_H
#define FORMATS_BUILTIN_CALL_H

#include "common/buffer.h"
#include "common/text/span.h"

enum {
    BUILTIN_MAX_PARAMETERS = 8,
};

struct builtin_parameter {
    const char *name;
    const char *default_value;
    const char *summary; /* what it means, and which values it takes */
};

struct builtin_info {
    const char *name;
    const char *summary;
    size_t parameter_count;
    const struct builtin_parameter *parameters;
};

/* Lists built-in games: NULL past the last one. */
typedef const struct builtin_info *builtin_list(size_t index);

struct builtin_call {
    size_t index; /* in the list */
    const struct builtin_info *info;
    struct span values[BUILTIN_MAX_PARAMETERS]; /* in the order of the parameters: given, or the default */
    struct error *error;                        /* gets the refusals of the last three functions */
};

/* The game's place in the list, by its name alone. */
enum status builtin_find(const char *spec, builtin_list *list, size_t *index, struct error *error);
enum status builtin_call_parse(const char *spec, builtin_list *list, struct builtin_call *call,
                               struct error *error);
/* Appends the name with all its parameters. */
void builtin_call_title(const struct builtin_call *call, struct buffer *title);

/* A parameter's value is not what `expected` says. */
enum status builtin_call_refuse(const struct builtin_call *call, int parameter, const char *expected);
/* A parameter's value. After a refusal, the least one. A count past INT32_MAX is cut to that, which no game's
 * size allows. */
int32_t builtin_call_count(const struct builtin_call *call, int parameter, int32_t least);
double builtin_call_amount(const struct builtin_call *call, int parameter);

#endif
