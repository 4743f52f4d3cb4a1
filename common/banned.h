/* Included first in every file by the build: libc calls that cannot report errors or overrun buffers. */
#ifndef COMMON_BANNED_H
#define COMMON_BANNED_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#undef sprintf
#pragma GCC poison atoi atol atof sprintf vsprintf strcpy strcat strncpy strncat strtok gets

#endif
