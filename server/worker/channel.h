/* What the daemon and its worker send each other over one socket. Both are the same program, so structs go as
 * they are. The daemon sends a job_header, the cache folder, the body and the question; the worker sends
 * frames. */
#ifndef WORKER_CHANNEL_H
#define WORKER_CHANNEL_H

#include <sys/types.h>

#include "worker/worker.h"

/* The worker's end of the socket. */
#define CHANNEL_DESCRIPTOR 0

struct job_header {
    enum job_kind kind;
    pid_t daemon;
    struct request_limits limits;
    int64_t max_bytes;
    size_t folder_size;
    size_t body_size;
    size_t question_size;
};

/* Progress, or the last frame: an error or a result. `size` bytes follow: the result, or before the last
 * frame a solution that is the best so far. */
struct worker_frame {
    bool last;
    bool reused;
    char advice[96]; /* with progress: the flags with which to settle for less; may be empty */
    char phase[64];
    double lower;
    double upper;
    /* Unless `price` is 0, the frame only tells of advice that will not do, as that price is not allowed. */
    double price;
    double priced_value;
    struct error error;
    size_t size;
};

/* Each is false unless all the bytes went through. */
bool channel_write(int descriptor, const void *bytes, size_t size);
bool channel_read(int descriptor, void *bytes, size_t size);
/* Appends. */
bool channel_read_buffer(int descriptor, struct buffer *buffer, size_t size);

#endif
