/* What the two reports share: the frame of the page, and the escaping of all that goes into it. */
#ifndef REPORT_PAGE_H
#define REPORT_PAGE_H

#include <jansson.h>

#include "common/buffer.h"

struct page {
    const char *kind;       /* "run" or "sweep" */
    const char *title;      /* these three are plain text */
    struct buffer sentence; /* what happened, and what it cost */
    const char *command;    /* or NULL */
    json_t *data;           /* what main.js draws; NULL if memory ran out */
};

/* The bytes that a part of the data takes in the page. */
size_t page_data_size(const json_t *data);

void page_write(struct buffer *html, const struct page *page);
/* Frees the sentence and the data. */
void page_free(struct page *page);

#endif
