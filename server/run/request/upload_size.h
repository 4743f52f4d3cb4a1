/* Refusing a game file that is too large before its create body is parsed, which takes seconds at that size.
 */
#ifndef RUN_REQUEST_UPLOAD_SIZE_H
#define RUN_REQUEST_UPLOAD_SIZE_H

#include <stddef.h>

/* The size of the file in the body's `game_text` or `game_base64`, or less; never more, if the body is valid.
 */
size_t upload_size(const char *body, size_t size);

#endif
