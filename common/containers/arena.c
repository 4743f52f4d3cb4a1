#include "common/containers/arena.h"

union arena_link {
    union arena_link *earlier;
    max_align_t alignment;
};

void *arena_array(struct arena *arena, size_t count, size_t item_size)
{
    union arena_link *link =
        count < SIZE_MAX / 2 / item_size ? calloc(1, sizeof *link + count * item_size) : NULL;
    if (link == NULL) {
        arena->failed = true;
        return NULL;
    }
    link->earlier = arena->last;
    arena->last = link;
    return link + 1;
}

void arena_free(struct arena *arena)
{
    while (arena->last != NULL) {
        union arena_link *link = arena->last;
        arena->last = link->earlier;
        free(link);
    }
}
