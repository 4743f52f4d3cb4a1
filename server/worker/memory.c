#include "worker/memory.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/file.h"

struct memory_use memory_in_use(void)
{
    SCOPED(buffer_free) struct buffer text = {0};
    file_read("/proc/self/statm", &text, &(struct error){0});
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *rest = NULL;
    struct memory_use use = {.mapped = strtoull(buffer_text(&text), &rest, 10) * page};
    use.resident = strtoull(rest, NULL, 10) * page;
    return use;
}

size_t memory_kill_count(void)
{
    static const char name[] = "\noom_kill ";
    SCOPED(buffer_free) struct buffer text = {0};
    file_read("/proc/vmstat", &text, &(struct error){0});
    const char *line = strstr(buffer_text(&text), name);
    return line ? strtoull(line + strlen(name), NULL, 10) : 0;
}
