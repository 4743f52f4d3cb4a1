#include "support/check.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

bool shared_is_present(void)
{
    return access(SHARED_DIR "/games", R_OK) == 0;
}

void check_near(double actual, double expected, double tolerance, const char *file, int line)
{
    if (!(fabs(actual - expected) <= tolerance)) {
        print_error("%.17g is not within %g of %.17g\n", actual, tolerance, expected);
        _fail(file, line);
    }
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (text == NULL || strstr(text, part) == NULL) {
        print_error("\"%s\" does not contain \"%s\"\n", text ? text : "(null)", part);
        _fail(file, line);
    }
}

void check_ok(enum status status, const struct error *error, const char *file, int line)
{
    if (status != STATUS_OK) {
        print_error("status %d: %s\n", (int)status, error->message);
        _fail(file, line);
    }
}
