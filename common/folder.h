/* Folders on disk. */
#ifndef COMMON_FOLDER_H
#define COMMON_FOLDER_H

#include <stdbool.h>
#include <sys/types.h>

/* Makes the folder with `mode`, and any missing parents, unless it is there. False, with errno set, on
 * failure. */
bool folder_make(const char *path, mode_t mode);

#endif
