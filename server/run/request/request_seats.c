/* The settings of a create body that are about those who sit in the seats. */
#include <string.h>

#include "common/learners/spec.h"
#include "common/text/text.h"
#include "problem/field.h"
#include "protocol/document.h"
#include "run/request/request.h"

#define MOST_BRIEFING_BYTES 16384
#define USUAL_STAND_IN "random"

/* Checks that the learner can play this run, and gives its shortest name. */
static enum status name_learner(const struct request *request, const char *text, json_t **name,
                                struct error *error)
{
    struct learner_spec spec;
    TRY(learner_spec_parse(text, &spec, error));
    TRY(learner_spec_check(&spec, request->steering.feedback, problem_has_target(&request->problem), error));
    struct buffer shortest = {0};
    learner_spec_format(&spec, &shortest);
    *name = document_take_string(&shortest);
    return STATUS_OK;
}

static const char *usual_learner(const struct request *request)
{
    const struct steering_settings *settings = &request->steering;
    const struct game_outline *game = &request->problem.game;
    if (settings->feedback == FEEDBACK_TRAJECTORY && game->sampling_learner != NULL) {
        return game->sampling_learner;
    }
    return game->strategic || game->kind->has_many_seats
               ? learner_default(settings->feedback)
               : learner_default_in_tree(settings->feedback, settings->playouts, settings->rounds);
}

static enum status read_learners(const struct request *request, struct problem_reader *reader,
                                 struct error *error)
{
    const json_t *given = field_get(reader->body, "learner");
    size_t players = (size_t)request->problem.game.players;
    size_t count = json_is_array(given) ? json_array_size(given) : 1;
    if (count != 1 && count != players) {
        return error_field(error, "learner",
                           "there are %zu learners; expected one for all seats, or %zu, one per seat", count,
                           players);
    }
    json_auto_t *learners = json_array();
    size_t listed = request->problem.game.kind->has_many_seats ? count : players;
    for (size_t player = 0; player < listed; player++) {
        const json_t *entry = json_is_array(given) ? json_array_get(given, player % count) : given;
        const char *text = given ? json_string_value(entry) : usual_learner(request);
        if (text == NULL) {
            return error_field(error, "learner", "expected a learner's name, or a list of names");
        }
        json_t *name = NULL;
        if (strcmp(text, EXTERNAL) != 0) {
            TRY(name_learner(request, text, &name, error));
        } else if (request->hosted) {
            return error_field(error, "hosted",
                               "hosted is for built-in learners, and player %zu has one of your own",
                               player + 1);
        } else {
            name = json_string(text);
        }
        document_append(&learners, name);
    }
    return record(reader, "learner", json_incref(learners), error);
}

static enum status read_stand_in(const struct request *request, struct problem_reader *reader,
                                 struct error *error)
{
    const char *given = text_of(reader, "stand_in", NULL);
    if (field_get(reader->settings, "deadline") == NULL) {
        return given ? error_field(error, "stand_in",
                                   "a stand-in moves only after a deadline; give --deadline too")
                     : STATUS_OK;
    }
    json_t *name = NULL;
    struct error refusal = {0};
    if (name_learner(request, given ? given : USUAL_STAND_IN, &name, &refusal) != STATUS_OK) {
        return error_field(error, "stand_in", "%s", refusal.message);
    }
    return record(reader, "stand_in", name, error);
}

/* The key `briefing` is the text itself, like `briefing_text`. Only that key is left in the body. */
static enum status read_briefing(struct problem_reader *reader, struct error *error)
{
    SCOPED(buffer_free) struct buffer bytes = {0};
    SCOPED(buffer_free) struct buffer text = {0};
    const char *given = text_of(reader, "briefing", NULL);
    int keys = (given != NULL) + (field_get(reader->body, "briefing_text") != NULL) +
               (field_get(reader->body, "briefing_base64") != NULL);
    if (keys != 1) {
        return keys == 0 ? STATUS_OK
                         : error_field(error, "briefing",
                                       "expected one of briefing, briefing_text and briefing_base64");
    }
    TRY(field_read_text(reader->body, "briefing_text", &given, error));
    TRY(field_base64(reader->body, "briefing_base64", &bytes, error));
    buffer_append_text(&bytes, given ? given : "");
    if (bytes.size > 4 * (size_t)MOST_BRIEFING_BYTES ||
        text_decode(buffer_text(&bytes), bytes.size, &text, error) || text.size > MOST_BRIEFING_BYTES) {
        error_field(error, "briefing", "the briefing is longer than %d bytes", MOST_BRIEFING_BYTES);
        error_blame(error, "briefing");
        return error->status;
    }
    json_object_del(reader->body, "briefing_text");
    json_object_del(reader->body, "briefing_base64");
    return record(reader, "briefing", json_string(buffer_text(&text)), error);
}

enum status request_read_seats(const struct request *request, struct problem_reader *reader,
                               struct error *error)
{
    TRY(read_learners(request, reader, error));
    TRY(read_stand_in(request, reader, error));
    TRY(read_briefing(reader, error));
    bool briefs = text_of(reader, "briefing", NULL) != NULL;
    const char *worded = briefs ? "briefing" : "reveal";
    if (request->steering.feedback == FEEDBACK_FULL && (briefs || request->reveal)) {
        return error_field(error, worded, "%s is for turns in words, which need --feedback trajectory",
                           worded);
    }
    return STATUS_OK;
}

bool request_advises(const struct request *request, int32_t player)
{
    const struct game_outline *game = &request->problem.game;
    return problem_has_target(&request->problem) && player < game->players - game->unadvised;
}

/* A learner that needs advice gives way to the usual one at a seat that gets none. */
static bool gives_way(const struct request *request, int32_t player, const char *learner)
{
    struct learner_spec spec;
    struct error ignored = {0};
    return !request_advises(request, player) && learner_spec_parse(learner, &spec, &ignored) == STATUS_OK &&
           learner_spec_check(&spec, request->steering.feedback, false, &ignored) != STATUS_OK;
}

const char *request_learner(const struct request *request, int32_t player)
{
    const json_t *learners = json_object_get(request->settings, "learner");
    const char *name =
        json_string_value(json_array_get(learners, json_array_size(learners) > 1 ? (size_t)player : 0));
    return gives_way(request, player, name) ? learner_default(request->steering.feedback) : name;
}

const char *request_stand_in(const struct request *request, int32_t player)
{
    const char *name = json_string_value(json_object_get(request->settings, "stand_in"));
    return gives_way(request, player, name) ? USUAL_STAND_IN : name;
}
