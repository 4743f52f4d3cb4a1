/* What a row of run_settings.def says. */
#ifndef PROTOCOL_RUN_SETTINGS_H
#define PROTOCOL_RUN_SETTINGS_H

#include <jansson.h>

#include "common/usage/flag.h"

/* The default is the flag's fallback if that reads as a number or word of the kind. Else there is none. */
enum run_setting_kind {
    KIND_TEXT,    /* a list of them too, if the flag repeats */
    KIND_NUMBERS, /* a text, a list, or a file: file:PATH for a client, whose bytes it sends as KEY_base64 */
    KIND_GAME,    /* a built-in, or with "_text" or "_base64" a file */
    KIND_FILE,    /* a path for a client, whose bytes it sends with "_text" or "_base64" */
    KIND_SWITCH,  /* a bool */
    KIND_WORD,    /* an enum whose values count the flag's words */
    KIND_INTEGER, /* an int64_t */
    KIND_REAL,    /* a double, or one of the flag's words */
};

/* Which commands take it, and where the form has it. The first two also tell cached solutions apart. */
enum run_setting_group {
    GROUP_GAME = 1,   /* show, solve, run and create */
    GROUP_TARGET = 2, /* solve, run and create */
    GROUP_LEARNERS = 4,
    GROUP_PAYMENTS = 8, /* an unpaid run drops these */
    GROUP_PLAY = 16,
    GROUP_UNLISTED = 32, /* neither a flag nor a field */
};

struct run_setting {
    struct flag flag; /* whose name is the key */
    enum run_setting_kind kind;
    enum run_setting_group group;
    const char *title; /* in the form */
    double least;
    double most;      /* 0 for no limit */
    double otherwise; /* a numeric member, when the value is no number */
};

enum run_setting_id {
#define RUN_SETTING(key, ...) RUN_SETTING_##key,
#include "protocol/run_settings.def"
    RUN_SETTING_COUNT
};

static inline bool run_setting_takes_file(const struct run_setting *setting)
{
    return setting->kind == KIND_GAME || setting->kind == KIND_FILE;
}

extern const struct run_setting run_settings[RUN_SETTING_COUNT];

/* The setting that a key of a create body gives, as itself or as a file; else NULL. */
const struct run_setting *run_setting_find(const char *key);

/* The API's list of Setting. NULL when memory is out. */
json_t *run_settings_describe(void);

#endif
