#include "cli/output/progress.h"

#include <stdarg.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "common/text/text.h"

#define ERASE_REST "\033[K"

enum {
    BAR_WIDTH = 20,
    USUAL_COLUMNS = 80,
    LINE_CAPACITY = 256
};

bool progress_is_shown(void)
{
    return isatty(STDERR_FILENO);
}

void progress_show(long long done, long long total, const char *format, ...)
{
    if (!progress_is_shown()) {
        return;
    }
    char text[LINE_CAPACITY];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);

    SCOPED(buffer_free) struct buffer line = {0};
    if (total > 0) {
        buffer_append_text(&line, "[");
        for (int i = 1; i <= BAR_WIDTH; i++) {
            buffer_append_text(&line, i * total <= done * BAR_WIDTH ? "#" : "-");
        }
        buffer_printf(&line, "] %lld/%lld ", done, total);
    }
    text_append_printable(&line, text);
    /* A line that wrapped could not be written over. */
    struct winsize window = {0};
    size_t columns =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col ? window.ws_col : USUAL_COLUMNS;
    text_copy(text, columns < sizeof text ? columns : sizeof text, buffer_text(&line));
    fprintf(stderr, "\r%s" ERASE_REST, text);
}

void progress_clear(void)
{
    if (progress_is_shown()) {
        fputs("\r" ERASE_REST, stderr);
    }
}
