#include "worker/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

struct memory_use memory_in_use(void)
{
    struct memory_use use = {0};
    char line[128];
    FILE *file = fopen("/proc/self/statm", "re");
    if (file != NULL && fgets(line, sizeof line, file) != NULL) {
        size_t page = (size_t)sysconf(_SC_PAGESIZE);
        char *rest = NULL;
        use.mapped = strtoull(line, &rest, 10) * page;
        use.resident = strtoull(rest, NULL, 10) * page;
    }
    if (file != NULL) {
        fclose(file);
    }
    return use;
}
