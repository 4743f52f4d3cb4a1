/* cmocka, with the assertions that the unit tests share. */
#ifndef SUPPORT_CHECK_H
#define SUPPORT_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "common/error.h"

/* Public game files and reference values. They are not part of the project. */
#define SHARED_DIR SOURCE_DIR "/../shared"

/* The exit status that CTest reports as "skipped". */
#define EXIT_SKIPPED 77

bool shared_is_present(void);

#define assert_near(actual, expected, tolerance) check_near(actual, expected, tolerance, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
/* Fails with the error's message unless `status` is STATUS_OK. */
#define assert_ok(status, error) check_ok(status, error, __FILE__, __LINE__)

void check_near(double actual, double expected, double tolerance, const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);
void check_ok(enum status status, const struct error *error, const char *file, int line);

#endif
