/* One HTTP request and its answer, through libcurl, on a kept connection. Private to link/. */
#ifndef LINK_TRANSFER_H
#define LINK_TRANSFER_H

#include "link/options.h"

struct transfer;

/* Close it whatever the result. */
enum status transfer_open(const struct link_options *options, struct transfer **transfer,
                          struct error *error);
/* Also takes NULL. */
void transfer_close(struct transfer *transfer);

/* Succeeds whatever the HTTP status. Gives STATUS_UNAVAILABLE where trying again may help, as after `silence`
 * seconds without a byte. */
enum status transfer_run(struct transfer *transfer, const struct link_request *request, double silence,
                         int *http_status, struct buffer *reply, struct error *error);

#endif
