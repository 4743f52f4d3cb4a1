#include "link/fast_http.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <strings.h>

#include "common/clock.h"
#include "common/text/number.h"
#include "protocol/message.h"
#include "protocol/played_by.h"

/* The first read takes the headers, and all of a small body. */
#define FIRST_READ 16384
/* A stop that is set just before a wait is noticed this soon. */
#define POLL_SLICE 1.0
#define STATUS_PREFIX "HTTP/1.1 "

enum {
    HTTP_OK = 200,
    HTTP_NO_CONTENT = 204,
    STATUS_DIGITS = 3
};

static void disconnect(struct fast_http *fast)
{
    curl_easy_cleanup(fast->curl);
    fast->curl = NULL;
}

void fast_http_close(struct fast_http *fast)
{
    disconnect(fast);
    buffer_free(&fast->request);
}

static bool connect_like(struct fast_http *fast, CURL *model)
{
    fast->curl = curl_easy_duphandle(model);
    return fast->curl != NULL && curl_easy_setopt(fast->curl, CURLOPT_URL, fast->origin) == CURLE_OK &&
           curl_easy_setopt(fast->curl, CURLOPT_CONNECT_ONLY, 1L) == CURLE_OK &&
           curl_easy_setopt(fast->curl, CURLOPT_HTTPPROXYTUNNEL, 1L) == CURLE_OK &&
           curl_easy_perform(fast->curl) == CURLE_OK &&
           curl_easy_getinfo(fast->curl, CURLINFO_ACTIVESOCKET, &fast->socket) == CURLE_OK &&
           fast->socket != CURL_SOCKET_BAD;
}

static void put_header(struct buffer *text, const char *name, const char *value)
{
    if (value != NULL) {
        buffer_append_text(text, name);
        buffer_append_text(text, value);
    }
}

static bool compose(struct fast_http *fast, const struct link_request *request)
{
    const char *host = strstr(fast->origin, "://") + strlen("://");
    size_t host_size = strcspn(host, "/");
    struct buffer *text = &fast->request;
    buffer_clear(text);
    buffer_append_text(text, request->method);
    buffer_append_text(text, " ");
    buffer_append_text(text, host + host_size);
    buffer_append_text(text, request->path);
    buffer_append_text(text, " HTTP/1.1\r\nHost: ");
    buffer_append(text, host, host_size);
    put_header(text, "\r\nAuthorization: ", fast->authorization);
    put_header(text, "\r\nAccept: ", request->accept ? request->accept : MEDIA_JSON);
    put_header(text, "\r\nIdempotency-Key: ", request->idempotency_key);
    put_header(text, "\r\n" PLAYED_BY_HEADER ": ", request->played_by);
    put_header(text, "\r\nContent-Type: ", request->content_type);
    if (request->content_type != NULL) {
        buffer_printf(text, "\r\nContent-Length: %zu", request->size);
    }
    buffer_append_text(text, "\r\n\r\n");
    buffer_append(text, request->body, request->size);
    return !text->failed;
}

/* False if the link is stopped, or the socket stays silent for too long. */
static bool await_socket(const struct fast_http *fast, short event)
{
    struct pollfd watched = {.fd = fast->socket, .events = event};
    double left = fast->silence;
    double deadline = clock_seconds() + left;
    while (left > 0 && (fast->stop == NULL || *fast->stop == 0)) {
        int ready = poll(&watched, 1, (int)ceil(1000 * fmin(left, POLL_SLICE)));
        if (ready > 0 || (ready < 0 && errno != EINTR)) {
            return ready > 0;
        }
        left = deadline - clock_seconds();
    }
    return false;
}

static bool send_request(const struct fast_http *fast)
{
    for (size_t done = 0; done < fast->request.size;) {
        size_t sent = 0;
        CURLcode code =
            curl_easy_send(fast->curl, fast->request.data + done, fast->request.size - done, &sent);
        if (code != CURLE_OK && (code != CURLE_AGAIN || !await_socket(fast, POLLOUT))) {
            return false;
        }
        done += sent;
    }
    return true;
}

/* How many bytes came; 0 if the connection has ended. It reads before it waits, as TLS may hold some back. */
static size_t receive(const struct fast_http *fast, char *bytes, size_t capacity)
{
    size_t size = 0;
    CURLcode code = CURLE_OK;
    do {
        code = curl_easy_recv(fast->curl, bytes, capacity, &size);
    } while (code == CURLE_AGAIN && await_socket(fast, POLLIN));
    return code == CURLE_OK ? size : 0;
}

static const char *after_prefix(const char *line, const char *prefix)
{
    return strncasecmp(line, prefix, strlen(prefix)) == 0 ? line + strlen(prefix) : NULL;
}

/* `head` is the status line and the headers, ended by a NUL. False unless they give the body's size outright.
 */
static bool parse_head(const char *head, int *http_status, int64_t *body_size)
{
    const char *digits = after_prefix(head, STATUS_PREFIX);
    int64_t code = 0;
    if (digits == NULL || strcspn(digits, " \r") != STATUS_DIGITS ||
        !number_parse_integer(digits, STATUS_DIGITS, &code) || code < HTTP_OK) {
        return false;
    }
    *http_status = (int)code;
    *body_size = code == HTTP_NO_CONTENT ? 0 : -1;
    for (const char *end = strchr(head, '\n'); end != NULL; end = strchr(end + 1, '\n')) {
        const char *size = after_prefix(end + 1, "Content-Length: ");
        if ((size != NULL && !number_parse_integer(size, strcspn(size, "\r"), body_size)) ||
            after_prefix(end + 1, "Transfer-Encoding:") != NULL) {
            return false;
        }
    }
    return *body_size >= 0;
}

static bool receive_answer(const struct fast_http *fast, int *http_status, struct buffer *reply)
{
    static const char gap[] = "\r\n\r\n";
    char first[FIRST_READ];
    size_t size = 0;
    char *head_end = NULL;
    while (head_end == NULL) {
        size_t more = size < sizeof first ? receive(fast, first + size, sizeof first - size) : 0;
        if (more == 0) {
            return false;
        }
        size += more;
        head_end = memmem(first, size, gap, strlen(gap));
    }
    *head_end = '\0';
    const char *early = head_end + strlen(gap);
    size_t done = (size_t)(first + size - early);
    int64_t body_size = 0;
    char *body = NULL;
    if (!parse_head(first, http_status, &body_size) || done > (size_t)body_size ||
        (body = buffer_extend(reply, (size_t)body_size)) == NULL) {
        return false;
    }
    memcpy(body, early, done);
    while (done < reply->size) {
        size_t more = receive(fast, body + done, reply->size - done);
        if (more == 0) {
            return false;
        }
        done += more;
    }
    return true;
}

bool fast_http_run(struct fast_http *fast, CURL *model, const struct link_request *request, double silence,
                   int *http_status, struct buffer *reply)
{
    fast->silence = silence;
    buffer_clear(reply);
    bool is_answered = (fast->curl != NULL || connect_like(fast, model)) && compose(fast, request) &&
                       send_request(fast) && await_socket(fast, POLLIN) &&
                       receive_answer(fast, http_status, reply);
    if (!is_answered) {
        disconnect(fast);
    }
    return is_answered;
}
