/* The files of `steer solve --out`. */
#ifndef CLI_OUTPUT_TARGET_FILES_H
#define CLI_OUTPUT_TARGET_FILES_H

#include <jansson.h>

#include "common/error.h"

/* Takes an Equilibrium with all its advice, and on roads with its links. The folder is there. */
enum status target_files_write(const char *folder, const json_t *equilibrium, struct error *error);

#endif
