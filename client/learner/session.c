/* Opening a session, and its requests. */
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "common/array.h"
#include "common/text/number.h"
#include "learner/checkpoint.h"
#include "learner/session.h"

#define LEAST_TIMEOUT 0.1
#define MOST_SECONDS 1e9
#define LONGEST_WAIT 20.0
#define PATH_LIMIT 256
#define REPLY_LIMIT ((size_t)INT32_MAX)

/* Leaves `*seconds` alone if there is no text. */
static enum status read_seconds(const char *name, const char *text, double least, double *seconds,
                                struct error *error)
{
    if (text != NULL &&
        !(number_parse_real(text, strlen(text), seconds) && *seconds >= least && *seconds <= MOST_SECONDS)) {
        return error_field(error, name, "%s is \"%s\"; expected seconds, from %g to %g", name, text, least,
                           MOST_SECONDS);
    }
    return STATUS_OK;
}

static enum status apply_settings(struct session *session, const struct session_settings *settings,
                                  struct link_options *options, struct error *error)
{
    const char *encoding = settings->encoding ? settings->encoding : "binary";
    session->encoding = strcasecmp(encoding, "json") == 0 ? ENCODING_JSON : ENCODING_BINARY;
    if (session->encoding == ENCODING_BINARY && strcasecmp(encoding, "binary") != 0) {
        return error_field(error, "encoding", "encoding is \"%s\"; expected binary or json", encoding);
    }
    options->patience = LINK_FIRST_PATIENCE;
    options->silence = LINK_SILENCE;
    TRY(read_seconds("patience", settings->patience, 0, &options->patience, error));
    TRY(read_seconds("timeout", settings->timeout, LEAST_TIMEOUT, &options->silence, error));
    if (settings->timeout != NULL) {
        /* The mediator must say "not yet" well before the link takes it for dead. */
        snprintf(session->query, sizeof session->query, "?wait=%s",
                 number_format(fmin(options->silence / 2, LONGEST_WAIT)).text);
    }
    return STATUS_OK;
}

static enum status name_seat(struct session *session, const char *run, int32_t player, struct error *error)
{
    size_t size = run ? strspn(run, "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_") : 0;
    if (size == 0 || size >= sizeof session->run || run[size] != '\0') {
        return error_field(error, "run", "run is not a run's id; expected one like 5f0c2a9e71d3b846");
    }
    if (player < 1) {
        return error_field(error, "player", "player is %d; players count from 1", player);
    }
    memcpy(session->run, run, size + 1);
    buffer_printf(&session->path, "/v1/runs/%s/players/%d", run, player);
    session->seat_path_size = session->path.size;
    return buffer_status(&session->path, error);
}

static enum status send_request(struct session *session, const char *route, struct link_request request,
                                struct error *error)
{
    session->path.size = session->seat_path_size;
    buffer_append_text(&session->path, route);
    buffer_append_text(&session->path, session->query);
    request.path = buffer_text(&session->path);
    TRY(buffer_status(&session->path, error));
    return link_send(session->link, &request, &session->received, error);
}

enum status session_get(struct session *session, const char *route, struct error *error)
{
    struct link_request request = {.method = "GET", .accept = encoding_media_type(session->encoding)};
    return send_request(session, route, request, error);
}

enum status session_get_payments(struct session *session, double *amounts, struct error *error)
{
    size_t size = (size_t)session->seat.treeplex.sequences * sizeof *amounts;
    TRY(send_request(session, "/payments", (struct link_request){.method = "GET", .accept = MEDIA_BINARY},
                     error));
    if (session->received.size != sizeof(uint64_t) + size) {
        return error_set(error, STATUS_FAILED, "the mediator's payments are malformed");
    }
    memcpy(amounts, session->received.data + sizeof(uint64_t), size);
    return STATUS_OK;
}

void session_update_name(struct session *session)
{
    if (session->name != NULL && session->offer.round > 0) {
        learner_name_update(session->name, session->offer.round + !session->is_whole_round,
                            session->totals.rounds);
        session->played_by = session->name->text;
    }
}

enum status session_send_post(struct session *session, struct error *error)
{
    buffer_clear(&session->sent);
    post_encode(&session->post, session->encoding, &session->sent);
    char route[48];
    snprintf(route, sizeof route, "/rounds/%" PRId64 "/%s", session->offer.round,
             session->seat.feedback == FEEDBACK_FULL ? "strategy" : "moves");
    return session_send(session, route, error);
}

enum status session_send(struct session *session, const char *route, struct error *error)
{
    struct link_request request = {
        .method = "POST",
        .content_type = encoding_media_type(session->encoding),
        .accept = encoding_media_type(session->encoding),
        .body = session->sent.data,
        .size = session->sent.size,
        .played_by = session->played_by,
    };
    TRY(buffer_status(&session->sent, error));
    return send_request(session, route, request, error);
}

static enum status fetch_seat(struct session *session, struct error *error)
{
    TRY(send_request(session, "", (struct link_request){.method = "GET"}, error));
    TRY(seat_decode(buffer_text(&session->received), session->received.size, &session->seat, error));
    buffer_free(&session->received); /* far larger than any round's reply */
    session->post.feedback = session->seat.feedback;
    if (session->seat.longest_play > 0) {
        size_t size = strlen(session->query);
        snprintf(session->query + size, sizeof session->query - size, "%csteps=true", size > 0 ? '&' : '?');
    }
    session->strategy = array_new((size_t)session->seat.treeplex.sequences, sizeof *session->strategy);
    return session->strategy ? STATUS_OK : error_no_memory(error);
}

enum status session_open(struct session *session, const struct link_options *options,
                         const struct session_settings *settings, const char *run, int32_t player,
                         struct error *error)
{
    *session = (struct session){
        .path = buffer_make(PATH_LIMIT),
        .received = buffer_make(REPLY_LIMIT),
    };
    struct link_options chosen = *options;
    chosen.is_lean = true;
    TRY(apply_settings(session, settings, &chosen, error));
    TRY(name_seat(session, run, player, error));
    TRY(link_open(&chosen, &session->link, error));
    TRY(fetch_seat(session, error));
    if (settings->patience == NULL) {
        link_set_patience(session->link, LINK_LATER_PATIENCE);
    }
    return STATUS_OK;
}

void session_close(struct session *session)
{
    link_close(session->link);
    checkpoint_close(session->checkpoint);
    seat_free(&session->seat);
    buffer_free(&session->path);
    buffer_free(&session->sent);
    buffer_free(&session->received);
    buffer_free(&session->record);
    reply_free(&session->reply);
    post_free(&session->post);
    free(session->strategy);
    free(session->actions);
    *session = (struct session){0};
}
