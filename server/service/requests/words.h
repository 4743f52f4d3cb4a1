/* A seat's requests for its turn in words. Each gives the API's Turn, unless the wait for the solver expires.
 */
#ifndef SERVICE_REQUESTS_WORDS_H
#define SERVICE_REQUESTS_WORDS_H

#include "service/requests/seat.h"

/* Waits until the seat is to choose. With `peeks`, it does not start a deadline's clock. */
enum status run_read_words(struct run *run, struct seat_call *call, bool peeks, json_t **turn,
                           struct error *error);
/* Takes an action, and waits for the next choice. */
enum status run_post_words(struct run *run, struct seat_call *call, const struct buffer *body, json_t **turn,
                           struct error *error);

#endif
