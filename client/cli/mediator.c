#include "cli/mediator.h"

#include <ctype.h>
#include <sodium.h>
#include <stdarg.h>
#include <unistd.h>

#include "cli/output/print.h"
#include "cli/output/progress.h"
#include "cli/own/spec.h"
#include "cli/processes/interrupt.h"
#include "protocol/document.h"
#include "protocol/fields.h"
#include "protocol/message.h"

#define DAEMON "mediatord"
#define GREETING "listening on "
#define MOST_PATIENCE 1e9

enum {
    SECRET_BYTES = 16,
    ID_LENGTH = 16,
    PATH_CAPACITY = 256
};

struct bearer_token mediator_secret(void)
{
    unsigned char bytes[SECRET_BYTES];
    struct bearer_token secret;
    randombytes_buf(bytes, sizeof bytes);
    sodium_bin2hex(secret.text, sizeof secret.text, bytes, sizeof bytes);
    return secret;
}

/* The mediatord beside this program, else a bare name to look for on PATH. */
static const char *find_daemon(char path[PATH_MAX])
{
    struct error ignored = {0};
    if (child_own_path(path, &ignored)) {
        return DAEMON;
    }
    char *name = strrchr(path, '/') + 1;
    snprintf(name, (size_t)(path + PATH_MAX - name), DAEMON);
    return access(path, X_OK) == 0 ? path : DAEMON;
}

static enum status start_daemon(struct mediator_link *mediator, const char *cache, struct error *error)
{
    char path[PATH_MAX];
    mediator->token = mediator_secret();
    const char *words[] = {find_daemon(path),        "--listen", "127.0.0.1:0", "--log", "error",
                           cache ? "--cache" : NULL, cache,      NULL};
    /* It inherits the user's limits, but not what belongs to a service of theirs. */
    const struct child_variable variables[] = {
        {"MEDIATORD_OPERATOR_TOKEN", mediator->token.text},
        {"MEDIATORD_OPERATOR_TOKEN_FILE", NULL},
        {"MEDIATORD_CONFIG", NULL},
        {"MEDIATORD_DATA", NULL},
        {"MEDIATORD_TLS_CERT", NULL},
        {"MEDIATORD_TLS_KEY", NULL},
        {NULL, NULL},
    };
    const struct child_plan plan = {words, variables, .read_output = true, .keep_errors = true};
    TRY(child_start(&plan, &mediator->daemon, error));
    if (!child_read_line(&mediator->daemon, mediator->greeting, sizeof mediator->greeting)) {
        child_wait(&mediator->daemon);
        return child_blame(&mediator->daemon, "the private " DAEMON, error);
    }
    if (strncmp(mediator->greeting, GREETING, strlen(GREETING)) != 0) {
        return error_set(error, STATUS_FAILED, "%s said '%s' in place of its address", words[0],
                         mediator->greeting);
    }
    mediator->options.url = mediator->greeting + strlen(GREETING);
    mediator->options.token = mediator->token.text;
    mediator->options.patience = 1; /* once gone, it does not come back */
    return link_open(&mediator->options, &mediator->link, error);
}

static void tell_away(const char *reason)
{
    progress_show(0, 0, "%s; trying again", reason);
}

static enum status reach_shared(const struct arguments *arguments, struct mediator_link *mediator,
                                struct error *error)
{
    struct link_options *options = &mediator->options;
    options->url = arguments->value[OPTION_URL];
    options->ca_file = arguments->value[OPTION_CA_FILE];
    options->patience = LINK_FIRST_PATIENCE;
    options->on_away = tell_away;
    TRY(connect_token(arguments, OPTION_OPERATOR_TOKEN_FILE, "STEER_OPERATOR_TOKEN", &mediator->token,
                      error));
    const char *patience = arguments->value[OPTION_PATIENCE];
    if (patience && (!span_number(span_of(patience), &options->patience) || options->patience < 0 ||
                     options->patience > MOST_PATIENCE)) {
        return error_set(error, STATUS_INVALID, "--patience must be a number from 0 to %g, not '%s'",
                         MOST_PATIENCE, patience);
    }
    options->token = mediator->token.text[0] ? mediator->token.text : NULL;
    TRY(link_open(options, &mediator->link, error));
    if (!patience) {
        TRY(link_json(mediator->link, "GET", "/v1/health", NULL, error));
        options->patience = LINK_LATER_PATIENCE;
        link_set_patience(mediator->link, options->patience);
    }
    return STATUS_OK;
}

enum status mediator_open(const struct arguments *arguments, const char *cache,
                          struct mediator_link *mediator, struct error *error)
{
    mediator->options.stop = interrupt_flag();
    return arguments->value[OPTION_URL] ? reach_shared(arguments, mediator, error)
                                        : start_daemon(mediator, cache, error);
}

static enum status explain_limit(const struct mediator_link *mediator, enum status status,
                                 struct error *error)
{
    char name[sizeof error->limit];
    for (size_t i = 0; i < sizeof name; i++) {
        name[i] = (char)toupper((unsigned char)error->limit[i]);
    }
    if (mediator->options.url && !mediator_is_private(mediator)) {
        print_amend(error, "%s. The mediator's operator can raise %s", error->message, error->limit);
    } else {
        print_amend(error, "%s. To raise the limit, set MEDIATORD_%s", error->message, name);
    }
    /* Running out of time or memory, or finding the mediator full, is no fault of the input. */
    if (strncmp(error->limit, "max_solve_", strlen("max_solve_")) == 0 ||
        strcmp(error->limit, "max_runs") == 0) {
        return error->status = STATUS_FAILED;
    }
    return status;
}

enum status mediator_close(struct mediator_link *mediator, enum status status, struct error *error)
{
    if (status && child_has_ended(&mediator->daemon)) {
        *error = (struct error){0};
        status = child_blame(&mediator->daemon, "the private " DAEMON, error);
    } else if (status && error->limit[0]) {
        status = explain_limit(mediator, status, error);
    } else if (status == STATUS_DENIED && !mediator->options.token) {
        print_amend(error,
                    "%s. Give the operator token in STEER_OPERATOR_TOKEN or with --operator-token-file",
                    error->message);
    }
    if (mediator->options.on_away) {
        progress_clear();
    }
    link_close(mediator->link);
    child_stop(&mediator->daemon);
    return status;
}

enum status mediator_get(struct mediator_link *mediator, json_t **reply, struct error *error,
                         const char *format, ...)
{
    char path[PATH_CAPACITY];
    va_list values;
    va_start(values, format);
    vsnprintf(path, sizeof path, format, values);
    va_end(values);
    return link_json(mediator->link, "GET", path, reply, error);
}

enum status mediator_post(struct mediator_link *mediator, const char *path, const json_t *body,
                          const char *key, struct buffer *reply, struct error *error)
{
    SCOPED(buffer_free) struct buffer text = {0};
    json_auto_t *told = own_conceal(body);
    document_write(told, JSON_COMPACT, &text);
    TRY(buffer_status(&text, error));
    const struct link_request request = {"POST", path, MEDIA_JSON, text.data, text.size, "*/*", key, NULL};
    return link_send(mediator->link, &request, reply, error);
}

enum status mediator_ask(struct mediator_link *mediator, const char *path, const json_t *body,
                         const char *key, json_t **document, struct error *error)
{
    SCOPED(buffer_free) struct buffer reply = {0};
    TRY(mediator_post(mediator, path, body, key, &reply, error));
    *document = json_loadb(buffer_text(&reply), reply.size, 0, NULL);
    return *document ? STATUS_OK
                     : error_set(error, STATUS_FAILED, "%s did not answer as a mediator does",
                                 mediator->options.url);
}

/* Swaps the link for one that an interrupt does not stop, and that tries only once. */
static enum status reopen_to_clean_up(struct mediator_link *mediator, struct error *error)
{
    struct link_options options = mediator->options;
    options.stop = NULL;
    options.patience = 0;
    struct link *link = NULL;
    TRY(link_open(&options, &link, error));
    link_close(mediator->link);
    mediator->link = link;
    return STATUS_OK;
}

static enum status post_run(struct mediator_link *mediator, const char *path, const json_t *body,
                            const char *key, json_t **run, struct error *error)
{
    TRY(mediator_ask(mediator, path, body, key, run, error));
    return mediator_check_id(field_text(*run, "id"), error);
}

enum status mediator_create(struct mediator_link *mediator, const json_t *body, bool attended, json_t **run,
                            struct error *error)
{
    const struct bearer_token key = mediator_secret();
    const char *path = attended && !mediator_is_private(mediator) ? "/v1/runs?attended=true" : "/v1/runs";
    enum status status = post_run(mediator, path, body, key.text, run, error);
    if (status == STATUS_CANCELLED && !mediator_is_private(mediator)) {
        /* The request may have arrived. The same key tells which run it made. */
        json_auto_t *unwanted = NULL;
        if (!reopen_to_clean_up(mediator, error) &&
            !post_run(mediator, path, body, key.text, &unwanted, error)) {
            mediator_discard(mediator, unwanted);
        }
    }
    return status;
}

enum status mediator_delete(struct mediator_link *mediator, const char *id, struct error *error)
{
    char path[PATH_CAPACITY];
    snprintf(path, sizeof path, "/v1/runs/%s", id);
    TRY(mediator_check_id(id, error));
    return link_json(mediator->link, "DELETE", path, NULL, error);
}

void mediator_discard(struct mediator_link *mediator, const json_t *run)
{
    struct error ignored = {0};
    if (run && !mediator_is_private(mediator) &&
        !(*interrupt_flag() && reopen_to_clean_up(mediator, &ignored))) {
        mediator_delete(mediator, field_text(run, "id"), &ignored);
    }
}

enum status mediator_check_id(const char *id, struct error *error)
{
    if (strspn(id, "0123456789abcdef") != ID_LENGTH || id[ID_LENGTH]) {
        return error_set(error, STATUS_INVALID,
                         "'%s' is not a run's id, which is %d hexadecimal digits; `steer runs` lists them",
                         id, ID_LENGTH);
    }
    return STATUS_OK;
}
