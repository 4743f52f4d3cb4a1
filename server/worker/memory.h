/* How much memory this process has. */
#ifndef WORKER_MEMORY_H
#define WORKER_MEMORY_H

#include <stddef.h>

/* In bytes; zeros if the system does not say. */
struct memory_use {
    size_t mapped;
    size_t resident;
};

struct memory_use memory_in_use(void);

#endif
