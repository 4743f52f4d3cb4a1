#include "run/request/request_seats.h"

#include "common/learners/spec.h"
#include "common/text.h"
#include "problem/field.h"
#include "protocol/document.h"
#include "run/request/request.h"

#define MOST_BRIEFING_BYTES 16384

static enum status read_stand_in(struct problem_reader *reader, enum feedback feedback, struct error *error)
{
    const char *given = text_of(reader, "stand_in", NULL);
    if (field_get(reader->settings, "deadline") == NULL) {
        return given ? error_field(error, "stand_in",
                                   "a stand-in moves only after a deadline; give --deadline too")
                     : STATUS_OK;
    }
    struct learner_spec spec;
    struct error refusal = {0};
    if (learner_spec_parse(given ? given : USUAL_STAND_IN, &spec, &refusal) != STATUS_OK ||
        learner_spec_check(&spec, feedback, problem_has_target(reader->problem), &refusal) != STATUS_OK) {
        return error_field(error, "stand_in", "%s", refusal.message);
    }
    struct buffer name = {0};
    learner_spec_format(&spec, &name);
    return record(reader, "stand_in", document_take_string(&name), error);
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
    TRY(field_text(reader->body, "briefing_text", &given, error));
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

enum status request_read_seats(struct problem_reader *reader, enum feedback feedback, struct error *error)
{
    TRY(read_stand_in(reader, feedback, error));
    TRY(read_briefing(reader, error));
    const char *worded = text_of(reader, "briefing", NULL) ? "briefing" : "reveal";
    if (feedback == FEEDBACK_FULL &&
        (json_is_true(field_get(reader->settings, "reveal")) || text_of(reader, "briefing", NULL))) {
        return error_field(error, worded, "%s is for turns in words, which need --feedback trajectory",
                           worded);
    }
    return STATUS_OK;
}
