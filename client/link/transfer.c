#include "link/transfer.h"

#include <arpa/inet.h>
#include <curl/curl.h>
#include <string.h>
#include <strings.h>

#include "common/clock.h"
#include "link/fast_http.h"
#include "protocol/message.h"
#include "protocol/played_by.h"

#define TEXT_LIMIT 16384
#define IO_BUFFER_SIZE (256L * 1024)
#define CONNECT_SECONDS 10L
#define KEEPALIVE_SECONDS 10L
/* When libcurl has answered this many requests in a row at which the fast path gave up, something on the way
 * does not suit the fast path: a proxy that makes no tunnels, or sends answers in chunks. */
#define FAST_HTTP_TRIES 3

struct transfer {
    CURL *curl;
    const volatile sig_atomic_t *stop;
    struct buffer origin; /* the URL as far as "/v1" */
    struct buffer authorization;
    struct buffer text; /* for a moment's use */
    char detail[CURL_ERROR_SIZE];
    bool has_ca_variable; /* SSL_CERT_FILE names the CA file */
    struct fast_http fast;
    int fast_tries; /* that are left; 0 if the fast path is not used */

    /* Of the request under way. */
    double silence;
    double last_progress;
    curl_off_t bytes_moved;
};

static bool is_stopped(const struct transfer *transfer)
{
    return transfer->stop != NULL && *transfer->stop != 0;
}

static size_t receive(char *bytes, size_t size, size_t count, void *context)
{
    struct buffer *reply = context;
    buffer_append(reply, bytes, size * count);
    return reply->failed ? 0 : size * count;
}

/* Called at least once a second, and after a signal. Anything but 0 ends the request. */
static int watch(void *context, curl_off_t to_receive, curl_off_t received, curl_off_t to_send,
                 curl_off_t sent)
{
    (void)to_receive;
    (void)to_send;
    struct transfer *transfer = context;
    double now = clock_seconds();
    if (received + sent != transfer->bytes_moved) {
        transfer->bytes_moved = received + sent;
        transfer->last_progress = now;
    }
    return is_stopped(transfer) || now - transfer->last_progress > transfer->silence;
}

static bool is_this_machine(const char *host)
{
    struct in_addr address;
    if (inet_pton(AF_INET, host, &address) == 1) {
        return ntohl(address.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET || address.s_addr == INADDR_ANY;
    }
    return strcasecmp(host, "localhost") == 0 || strcmp(host, "[::1]") == 0 || strcmp(host, "[::]") == 0;
}

static enum status set_origin(struct transfer *transfer, const char *text, struct error *error)
{
    CURLU *url = curl_url();
    char *scheme = NULL;
    char *host = NULL;
    char *whole = NULL;
    bool is_valid = url != NULL && text != NULL && strpbrk(text, "?#@") == NULL &&
                    curl_url_set(url, CURLUPART_URL, text, CURLU_GUESS_SCHEME) == CURLUE_OK &&
                    curl_url_get(url, CURLUPART_SCHEME, &scheme, 0) == CURLUE_OK &&
                    curl_url_get(url, CURLUPART_HOST, &host, 0) == CURLUE_OK &&
                    curl_url_get(url, CURLUPART_URL, &whole, 0) == CURLUE_OK &&
                    (strcmp(scheme, "http") == 0 || strcmp(scheme, "https") == 0);
    if (is_valid) {
        size_t size = strlen(whole);
        while (whole[size - 1] == '/') {
            size--;
        }
        buffer_append(&transfer->origin, whole, size);
        if (is_this_machine(host)) {
            /* libcurl would send even these through the environment's proxy. */
            curl_easy_setopt(transfer->curl, CURLOPT_NOPROXY, "*");
        }
    }
    curl_free(scheme);
    curl_free(host);
    curl_free(whole);
    curl_url_cleanup(url);
    if (!is_valid || transfer->origin.failed) {
        return error_field(error, "url",
                           "the url is not a mediator's address; expected one like http://127.0.0.1:8750");
    }
    return STATUS_OK;
}

static enum status set_token(struct transfer *transfer, const char *token, struct error *error)
{
    if (token == NULL || token[0] == '\0') {
        return STATUS_OK;
    }
    for (const char *at = token; *at != '\0'; at++) {
        if ((unsigned char)*at < ' ' || (unsigned char)*at > '~') {
            return error_field(error, "token", "the token has a character that is not printable ASCII");
        }
    }
    buffer_printf(&transfer->authorization, "Bearer %s", token);
    return transfer->authorization.failed ? error_field(error, "token", "the token is too long") : STATUS_OK;
}

/* NULL if it is unset or empty. */
static const char *variable(const char *name)
{
    const char *value = secure_getenv(name);
    return value != NULL && value[0] != '\0' ? value : NULL;
}

/* As in OpenSSL, each variable takes the place of the system's file or folder. libcurl reads neither. */
static void choose_certificates(struct transfer *transfer, const char *ca_file)
{
    const char *file = ca_file ? ca_file : variable("SSL_CERT_FILE");
    const char *folder = ca_file ? NULL : variable("SSL_CERT_DIR");
    if (file != NULL) {
        curl_easy_setopt(transfer->curl, CURLOPT_CAINFO, file);
    }
    if (ca_file != NULL || folder != NULL) {
        curl_easy_setopt(transfer->curl, CURLOPT_CAPATH, folder);
    }
    transfer->has_ca_variable = ca_file == NULL && file != NULL;
}

static void configure(struct transfer *transfer, const char *ca_file)
{
    CURL *curl = transfer->curl;
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_HTTP_VERSION, (long)CURL_HTTP_VERSION_1_1);
    curl_easy_setopt(curl, CURLOPT_BUFFERSIZE, IO_BUFFER_SIZE);
    curl_easy_setopt(curl, CURLOPT_UPLOAD_BUFFERSIZE, IO_BUFFER_SIZE);
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, CONNECT_SECONDS);
    curl_easy_setopt(curl, CURLOPT_TCP_KEEPALIVE, 1L);
    curl_easy_setopt(curl, CURLOPT_TCP_KEEPIDLE, KEEPALIVE_SECONDS);
    curl_easy_setopt(curl, CURLOPT_TCP_KEEPINTVL, KEEPALIVE_SECONDS);
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, transfer->detail);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, receive);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, watch);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, transfer);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    choose_certificates(transfer, ca_file);
}

enum status transfer_open(const struct link_options *options, struct transfer **transfer, struct error *error)
{
    *transfer = NULL;
    struct transfer *made = malloc(sizeof *made);
    if (made == NULL || curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK) {
        free(made);
        return error_set(error, STATUS_FAILED, "cannot start libcurl");
    }
    *made = (struct transfer){
        .curl = curl_easy_init(),
        .stop = options->stop,
        .origin = buffer_make(TEXT_LIMIT / 4),
        .authorization = buffer_make(TEXT_LIMIT / 4),
        .text = buffer_make(TEXT_LIMIT),
    };
    *transfer = made;
    TRY(memory_status(made->curl != NULL, error));
    TRY(set_origin(made, options->url, error));
    TRY(set_token(made, options->token, error));
    configure(made, options->ca_file);
    made->fast = (struct fast_http){
        .origin = made->origin.data, .authorization = made->authorization.data, .stop = options->stop};
    made->fast_tries = options->is_lean ? FAST_HTTP_TRIES : 0;
    return STATUS_OK;
}

void transfer_close(struct transfer *transfer)
{
    if (transfer != NULL) {
        fast_http_close(&transfer->fast);
        curl_easy_cleanup(transfer->curl);
        curl_global_cleanup();
        buffer_free(&transfer->origin);
        buffer_free(&transfer->authorization);
        buffer_free(&transfer->text);
        free(transfer);
    }
}

/* A header without a value removes the one that libcurl would send. */
static bool add_header(struct transfer *transfer, struct curl_slist **headers, const char *name,
                       const char *value)
{
    buffer_clear(&transfer->text);
    buffer_printf(&transfer->text, "%s: %s", name, value ? value : "");
    struct curl_slist *longer = curl_slist_append(*headers, buffer_text(&transfer->text));
    *headers = longer ? longer : *headers;
    return longer != NULL && !transfer->text.failed;
}

static bool prepare(struct transfer *transfer, const struct link_request *request,
                    struct curl_slist **headers)
{
    CURL *curl = transfer->curl;
    if (!add_header(transfer, headers, "Expect", NULL) ||
        !add_header(transfer, headers, "Authorization", transfer->authorization.data) ||
        !add_header(transfer, headers, "Accept", request->accept ? request->accept : MEDIA_JSON) ||
        !add_header(transfer, headers, "Content-Type", request->content_type) ||
        !add_header(transfer, headers, "Idempotency-Key", request->idempotency_key) ||
        !add_header(transfer, headers, PLAYED_BY_HEADER, request->played_by)) {
        return false;
    }
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, *headers);
    if (request->content_type != NULL) {
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)request->size);
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, request->body ? request->body : "");
    } else {
        curl_easy_setopt(curl, CURLOPT_HTTPGET, 1L);
    }
    buffer_clear(&transfer->text);
    buffer_printf(&transfer->text, "%s%s", buffer_text(&transfer->origin), request->path);
    return !transfer->text.failed && curl_easy_setopt(curl, CURLOPT_URL, transfer->text.data) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, request->method) == CURLE_OK;
}

static enum status explain(const struct transfer *transfer, CURLcode code, struct error *error)
{
    const char *origin = buffer_text(&transfer->origin);
    const char *detail = transfer->detail[0] != '\0' ? transfer->detail : curl_easy_strerror(code);
    if (is_stopped(transfer)) {
        return error_set(error, STATUS_CANCELLED, "interrupted");
    }
    switch (code) {
    case CURLE_ABORTED_BY_CALLBACK:
        return error_set(error, STATUS_UNAVAILABLE, "the mediator at %s was silent for %g s", origin,
                         transfer->silence);
    case CURLE_COULDNT_RESOLVE_HOST:
    case CURLE_COULDNT_RESOLVE_PROXY:
    case CURLE_COULDNT_CONNECT:
    case CURLE_SSL_CONNECT_ERROR:
    case CURLE_OPERATION_TIMEDOUT:
    case CURLE_SEND_ERROR: /* also what libcurl says when it tires of silently sending a request again */
    case CURLE_RECV_ERROR:
    case CURLE_GOT_NOTHING:
    case CURLE_PARTIAL_FILE:
        return error_set(error, STATUS_UNAVAILABLE, "cannot reach the mediator at %s: %s", origin, detail);
    case CURLE_PEER_FAILED_VERIFICATION:
        return error_set(error, STATUS_FAILED,
                         "cannot verify the mediator at %s: %s; a private authority's certificate must be "
                         "given as the CA file",
                         origin, detail);
    case CURLE_SSL_CACERT_BADFILE:
        return error_field(error, "ca_file", "cannot use the CA file%s: %s",
                           transfer->has_ca_variable ? " in SSL_CERT_FILE" : "", detail);
    case CURLE_WRITE_ERROR:
        return error_set(error, STATUS_NO_MEMORY, "the reply from %s is too large", origin);
    default:
        return error_set(error, STATUS_FAILED, "the request to %s failed: %s", origin, detail);
    }
}

static enum status perform(struct transfer *transfer, const struct link_request *request, int *http_status,
                           struct buffer *reply, struct error *error)
{
    buffer_clear(reply);
    transfer->detail[0] = '\0';
    transfer->bytes_moved = -1;
    curl_easy_setopt(transfer->curl, CURLOPT_FORBID_REUSE, (long)(transfer->fast_tries > 0));
    curl_easy_setopt(transfer->curl, CURLOPT_WRITEDATA, reply);
    struct curl_slist *headers = NULL;
    CURLcode code =
        prepare(transfer, request, &headers) ? curl_easy_perform(transfer->curl) : CURLE_OUT_OF_MEMORY;
    curl_easy_setopt(transfer->curl, CURLOPT_HTTPHEADER, NULL);
    curl_slist_free_all(headers);
    long answer = 0;
    curl_easy_getinfo(transfer->curl, CURLINFO_RESPONSE_CODE, &answer);
    *http_status = (int)answer;
    return code == CURLE_OK ? STATUS_OK : explain(transfer, code, error);
}

enum status transfer_run(struct transfer *transfer, const struct link_request *request, double silence,
                         int *http_status, struct buffer *reply, struct error *error)
{
    transfer->silence = silence;
    transfer->bytes_moved = -1;
    if (transfer->fast_tries > 0 &&
        fast_http_run(&transfer->fast, transfer->curl, request, silence, http_status, reply)) {
        transfer->fast_tries = FAST_HTTP_TRIES;
        return STATUS_OK;
    }
    enum status status = perform(transfer, request, http_status, reply, error);
    transfer->fast_tries -= status == STATUS_OK && transfer->fast_tries > 0;
    return status;
}
