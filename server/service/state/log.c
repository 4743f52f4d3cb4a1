#include "service/state/log.h"

#include <stdarg.h>
#include <time.h>

#include "common/text/text.h"

struct log_time log_now(void)
{
    struct log_time now = {""};
    struct tm parts;
    time_t seconds = time(NULL);
    strftime(now.text, sizeof now.text, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&seconds, &parts));
    return now;
}

void log_line(const struct config *config, enum log_level level, const char *run_id, const char *format, ...)
{
    static const char *const names[] = {"error", "warning", "info", "debug"};
    if (level > config->log) {
        return;
    }
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    SCOPED(buffer_free) struct buffer line = buffer_make(8 * sizeof message);
    buffer_printf(&line, "%s %s ", log_now().text, names[level]);
    if (run_id != NULL) {
        buffer_printf(&line, "run=%s ", run_id);
    }
    text_append_printable(&line, message);
    buffer_append_text(&line, "\n");
    fputs(buffer_text(&line), stderr);
}
