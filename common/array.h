/* Flat arrays: zeroed allocation and amortised growth, both safe against overflow, and a search. */
#ifndef COMMON_ARRAY_H
#define COMMON_ARRAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define ARRAY_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* `count` zeroed items, for free(). NULL only when memory is out, even for a count of 0. */
static inline void *array_new(size_t count, size_t item_size)
{
    return calloc(count ? count : 1, item_size);
}

/* Declares `name` as such an array, which is freed on every way out of its block. */
#define SCOPED_ARRAY(type, name, count)                                                                      \
    __attribute__((cleanup(array_end_scope))) __typeof__(type) *const name =                                 \
        array_begin_scope((size_t)(count), sizeof(type))

/* Not inline, since clang's analyser does not see a cleanup, and would report a leak. */
__attribute__((malloc)) void *array_begin_scope(size_t count, size_t item_size);
void array_end_scope(const void *items_address);

/* Makes room for `needed` items in the pointer `items`, whose room is the size_t `capacity`. New items are
 * not initialised. False, with both unchanged, when memory is out. */
#define array_reserve(items, capacity, needed)                                                               \
    ((size_t)(needed) <= (capacity) ||                                                                       \
     array_grow(&(items), &(capacity), needed, sizeof(__typeof__(*(items)))))

bool array_grow(void *items_address, size_t *capacity, size_t needed, size_t item_size);

/* The place of the first of the largest in [first, end), which is not empty. */
static inline int32_t array_largest(const double *numbers, int32_t first, int32_t end)
{
    int32_t best = first;
    for (int32_t at = first + 1; at < end; at++) {
        best = numbers[at] > numbers[best] ? at : best;
    }
    return best;
}

#endif
