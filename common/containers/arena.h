/* Arrays that live and die together: allocate them all, check once, free once. */
#ifndef COMMON_CONTAINERS_ARENA_H
#define COMMON_CONTAINERS_ARENA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

/* Start it as {0}. */
struct arena {
    union arena_link *last;
    bool failed; /* memory was out for some array, which is NULL */
};

void *arena_array(struct arena *arena, size_t count, size_t item_size);

/* Points `items` at `count` zeroed items. */
#define arena_fill(arena, items, count)                                                                      \
    ((items) = (__typeof__(items))arena_array(arena, (size_t)(count), sizeof(__typeof__(*(items)))))

void arena_free(struct arena *arena);

#endif
