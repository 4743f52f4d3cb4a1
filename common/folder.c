#include "common/folder.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

bool folder_make(const char *path, mode_t mode)
{
    char *parent = strdup(path);
    for (char *slash = parent; slash != NULL && *slash != '\0' && (slash = strchr(slash + 1, '/')) != NULL;) {
        if (slash[strspn(slash, "/")] != '\0') {
            *slash = '\0';
            mkdir(parent, 0777);
            *slash = '/';
        }
    }
    free(parent);
    struct stat facts;
    if (mkdir(path, mode) != 0 && (errno != EEXIST || stat(path, &facts) != 0 || !S_ISDIR(facts.st_mode))) {
        errno = errno == EEXIST ? ENOTDIR : errno;
        return false;
    }
    return true;
}
