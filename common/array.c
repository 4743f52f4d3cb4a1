#include "common/array.h"

#include <string.h>

bool array_grow(void *items_address, size_t *capacity, size_t needed, size_t item_size)
{
    size_t grown = *capacity + *capacity / 2 + 16;
    if (grown < needed) {
        grown = needed;
    }
    void *items = NULL;
    memcpy(&items, items_address, sizeof items);
    items = reallocarray(items, grown, item_size);
    if (items == NULL) {
        return false;
    }
    memcpy(items_address, &items, sizeof items);
    *capacity = grown;
    return true;
}

void *array_begin_scope(size_t count, size_t item_size)
{
    return array_new(count, item_size);
}

void array_end_scope(const void *items_address)
{
    void *items = NULL;
    memcpy(&items, items_address, sizeof items);
    free(items);
}
