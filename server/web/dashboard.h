/* The dashboard: one page that holds its own styles and scripts, and uses only the public API. */
#ifndef WEB_DASHBOARD_H
#define WEB_DASHBOARD_H

#include "common/buffer.h"

/* Appends the page, which is the same for every request and under 1 MiB. It asks for the operator token when
 * the API wants one. It needs inline script and style, data: images, and connections to its own origin. */
void dashboard_page(struct buffer *page);

#endif
