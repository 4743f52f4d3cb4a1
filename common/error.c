#include "common/error.h"

#include <stdarg.h>
#include <stdio.h>

#include "common/text/utf8.h"

void error_blame(struct error *error, const char *field)
{
    if (error->field[0] == '\0') {
        text_copy(error->field, sizeof error->field, field);
    }
}

int error_record(struct error *error, enum status status, int line, const char *field, const char *limit,
                 const char *format, ...)
{
    if (error->status != STATUS_OK) {
        return 0;
    }
    error->status = status;
    error->line = line;
    text_copy(error->field, sizeof error->field, field ? field : "");
    text_copy(error->limit, sizeof error->limit, limit ? limit : "");

    char message[sizeof error->message];
    int used = line > 0 ? snprintf(message, sizeof message, "line %d: ", line) : 0;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message + used, sizeof message - (size_t)used, format, arguments);
    va_end(arguments);
    text_copy(error->message, sizeof error->message, message);
    return 1;
}
