/* The flags of both programs: what one is, and how a command line gives it. */
#ifndef COMMON_USAGE_FLAG_H
#define COMMON_USAGE_FLAG_H

#include <stdint.h>

#include "common/error.h"
#include "common/text/span.h"

/* What a shell offers for a value. */
struct completion {
    enum {
        OFFER_NOTHING,
        OFFER_WORDS,  /* those of `words` */
        OFFER_OUTPUT, /* what `steer WORDS --names` prints */
        OFFER_FILES,
        OFFER_FOLDERS,
        OFFER_OUTPUT_OR_FILES,
    } kind;
    const char *words;
};

struct flag {
    const char *name;  /* without the dashes; a command line spells its _ as - */
    const char *value; /* what help calls its value; NULL for a switch */
    const char *summary;
    const char *fallback; /* the default, as a user would write it or else in words; may be NULL */
    const char *variable; /* of the environment, which stands in for it; may be NULL */
    bool repeats;
    bool takes_flags; /* its value may start with -- */
    struct completion completion;
};

__extension__ typedef unsigned __int128 flag_bits;

/* The flags that a command takes, among those of its program. */
struct flag_set {
    const char *command;                 /* as it is typed */
    const struct flag *(*at)(size_t id); /* NULL past the last one */
    flag_bits taken;                     /* a bit for each id */
    /* Whether a name may be spelt as flag_is_named allows, a value may be empty, and a switch may have one.
     */
    bool lenient;
};

/* The set's first flag from `*id` on, which becomes that flag's id. NULL if there is none. */
const struct flag *flag_next(const struct flag_set *set, size_t *id);

struct flag_spelling {
    char text[32];
};

/* Such as "--burn-in". */
struct flag_spelling flag_spell(const struct flag *flag);
/* Takes any letter case, and - and _ alike. */
bool flag_is_named(const struct flag *flag, struct span name);
/* The word's position in a list such as "a b c" or "a|b|c", in any letter case; else -1. `*word` becomes the
 * list's own spelling. */
int flag_find_word(const char *words, struct span *word);

/* Reads the flag at `*words`, a list that ends with NULL, and moves past it and its value. A switch alone has
 * the value "true". */
enum status flag_read(const struct flag_set *set, char *const **words, size_t *id, const char **value,
                      struct error *error);

#endif
