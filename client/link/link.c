/* When to ask again. Sending a request twice is safe: a seat's posts are idempotent, and a request that
 * creates something carries a key. */
#include "link/link.h"

#include <math.h>
#include <poll.h>
#include <string.h>

#include "common/clock.h"
#include "common/rng.h"
#include "link/transfer.h"
#include "protocol/problem.h"

#define FIRST_BACKOFF 0.01
#define LONGEST_BACKOFF 1.0
#define NOTICE_AFTER 1.0
/* "Not yet" normally takes long. One that comes at once must not make the link spin. */
#define LEAST_POLL_INTERVAL 0.02

/* The mediator bounds the wait on these routes. Others may work for minutes before they answer. */
#define PROMPT_ROUTES "/v1/runs/"
/* But this one among them plays the run's rounds again. */
#define SLOW_ROUTE "/extend"

enum {
    HTTP_NOT_YET = 202,
    HTTP_REDIRECTION = 300,
    HTTP_TIMEOUT = 408,
    HTTP_BAD_GATEWAY = 502,
    HTTP_GATEWAY_TIMEOUT = 504
};

struct link {
    struct link_options options; /* without its strings */
    struct transfer *transfer;
    struct rng jitter; /* so that many learners do not all return at once */
};

enum status link_open(const struct link_options *options, struct link **link, struct error *error)
{
    *link = malloc(sizeof **link);
    TRY(memory_status(*link != NULL, error));
    **link = (struct link){.options = *options, .jitter = rng_make((uint64_t)(clock_seconds() * 1e9), 0)};
    struct link_options *kept = &(*link)->options;
    kept->url = kept->token = kept->ca_file = NULL;
    kept->silence = options->silence > 0 ? options->silence : LINK_SILENCE;
    enum status status = transfer_open(options, &(*link)->transfer, error);
    if (status != STATUS_OK) {
        link_close(*link);
        *link = NULL;
    }
    return status;
}

void link_close(struct link *link)
{
    if (link != NULL) {
        transfer_close(link->transfer);
        free(link);
    }
}

void link_set_patience(struct link *link, double patience)
{
    link->options.patience = patience;
}

/* A signal cuts it short. */
static void pause_for(double seconds)
{
    if (seconds > 0) {
        poll(NULL, 0, (int)ceil(seconds * 1000));
    }
}

static bool may_pass(int http_status)
{
    return http_status == HTTP_TIMEOUT ||
           (http_status >= HTTP_BAD_GATEWAY && http_status <= HTTP_GATEWAY_TIMEOUT);
}

enum status link_send(struct link *link, const struct link_request *request, struct buffer *reply,
                      struct error *error)
{
    const struct link_options *options = &link->options;
    bool is_prompt = strncmp(request->path, PROMPT_ROUTES, strlen(PROMPT_ROUTES)) == 0 &&
                     strstr(request->path, SLOW_ROUTE) == NULL;
    double backoff = 0; /* 0 while the mediator is there */
    double away_since = 0;
    bool has_noticed = false;
    while (options->stop == NULL || *options->stop == 0) {
        struct error failure = {0};
        int http_status = 0;
        double started = clock_seconds();
        enum status status = transfer_run(link->transfer, request, is_prompt ? options->silence : INFINITY,
                                          &http_status, reply, &failure);
        if (status == STATUS_OK && http_status == HTTP_NOT_YET) {
            backoff = 0;
            pause_for(started + LEAST_POLL_INTERVAL - clock_seconds());
            continue;
        }
        if (status == STATUS_OK && http_status < HTTP_REDIRECTION) {
            return STATUS_OK;
        }
        bool is_passing = status == STATUS_UNAVAILABLE;
        if (status == STATUS_OK) {
            is_passing = may_pass(http_status);
            json_auto_t *problem = json_loadb(buffer_text(reply), reply->size, 0, NULL);
            status = problem_from_json(problem, http_status, &failure);
        }
        if (backoff == 0) {
            away_since = clock_seconds();
            has_noticed = false;
        }
        double away = clock_seconds() - away_since;
        if (!is_passing || away >= options->patience) {
            *error = error->status == STATUS_OK ? failure : *error;
            return status;
        }
        if (away >= NOTICE_AFTER && !has_noticed && options->on_away != NULL) {
            options->on_away(failure.message);
            has_noticed = true;
        }
        backoff = fmin(fmax(2 * backoff, FIRST_BACKOFF), LONGEST_BACKOFF);
        pause_for(fmin(backoff * (1 + rng_unit(&link->jitter)) / 2, options->patience - away));
    }
    return error_set(error, STATUS_CANCELLED, "interrupted");
}

enum status link_json(struct link *link, const char *method, const char *path, json_t **reply,
                      struct error *error)
{
    SCOPED(buffer_free) struct buffer received = {0};
    TRY(link_send(link, &(struct link_request){.method = method, .path = path}, &received, error));
    if (reply != NULL && !(*reply = json_loadb(buffer_text(&received), received.size, 0, NULL)) &&
        received.size > 0) {
        return error_set(error, STATUS_FAILED,
                         "the reply to %s %s is not JSON; is that address a mediator's?", method, path);
    }
    return STATUS_OK;
}
