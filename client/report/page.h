/* What the two reports share: the frame of the page, and the escaping of all that goes into it. */
#ifndef REPORT_PAGE_H
#define REPORT_PAGE_H

#include <jansson.h>

#include "common/buffer.h"

struct page {
    const char *kind;     /* "Run" or "Sweep" */
    const char *title;    /* these three are plain text */
    const char *sentence; /* what happened, and what it cost */
    const char *command;  /* or NULL */
    json_t *data;         /* what main.js draws; NULL if memory ran out */
};

void page_write(struct buffer *html, const struct page *page);

#endif
