/* Files written so that nobody sees half of one. */
#ifndef CLI_FILES_H
#define CLI_FILES_H

#include <limits.h>

#include "common/file.h"

__attribute__((format(printf, 3, 4))) enum status file_path(char path[PATH_MAX], struct error *error,
                                                            const char *format, ...);

/* Makes the folder and its parents, and checks that files can be written in it. */
enum status file_make_folder(const char *path, struct error *error);

/* Whether a later command could read the same path again: it is no pipe, device or standard input. */
bool file_is_lasting(const char *path);

/* A file that takes its name only once it is whole. */
struct draft {
    FILE *stream;
    char path[PATH_MAX];
    char temporary[PATH_MAX]; /* empty for a device, a pipe or a link, which is written in place */
};

/* `folder` may be NULL. After a failure there is nothing to close. */
enum status draft_open(const char *folder, const char *name, struct draft *draft, struct error *error);
/* Takes the result of the writing, and keeps the file only if that and the closing went well. */
enum status draft_close(struct draft *draft, enum status status, struct error *error);

/* All of that at once. */
enum status file_write(const char *folder, const char *name, const struct buffer *content,
                       struct error *error);

#endif
