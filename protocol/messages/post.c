/* A seat's post. These bytes come from strangers. */
#include <string.h>

#include "protocol/body.h"
#include "protocol/messages/wire.h"

void post_encode(const struct post *post, enum encoding encoding, struct buffer *bytes)
{
    if (encoding == ENCODING_BINARY && post->feedback == FEEDBACK_FULL) {
        buffer_append(bytes, post->strategy, post->count * sizeof *post->strategy);
    } else if (encoding == ENCODING_BINARY) {
        buffer_put_u32(bytes, post->step);
        buffer_append(bytes, post->actions, post->count * sizeof *post->actions);
    } else if (post->feedback == FEEDBACK_FULL) {
        buffer_append_text(bytes, "{\"strategy\":");
        document_write_numbers(post->strategy, post->count, bytes);
        buffer_append_text(bytes, "}");
    } else {
        buffer_printf(bytes, "{\"step\":%u,\"actions\":", post->step);
        wire_write_indices(post->actions, post->count, bytes);
        buffer_append_text(bytes, "}");
    }
}

static enum status refuse_step(struct error *error)
{
    return error_field(error, "step", "step is not a whole number from 0 to %d", INT32_MAX);
}

static enum status decode_binary(const char *bytes, size_t size, struct post *post, struct error *error)
{
    struct cursor cursor = cursor_make(bytes, size);
    if (post->feedback == FEEDBACK_FULL && size % sizeof(double) != 0) {
        return error_field(error, "strategy", "strategy has %zu bytes; expected 8 for each sequence", size);
    }
    if (post->feedback == FEEDBACK_TRAJECTORY) {
        post->step = cursor_u32(&cursor);
        if (cursor.failed || size % sizeof(int32_t) != 0) {
            return error_field(error, "actions",
                               "the moves have %zu bytes; expected 4 for the step and 4 for each action",
                               size);
        }
        if (post->step > INT32_MAX) {
            return refuse_step(error);
        }
    }
    buffer_append(&post->storage, cursor.next, cursor.left);
    return buffer_status(&post->storage, error);
}

/* Python writes NaN and Infinity into JSON. They get the refusal that their binary twins get. */
static void explain_not_finite(const char *text, size_t size, const json_error_t *detail, struct error *error)
{
    size_t end = detail->position > 0 && (size_t)detail->position <= size ? (size_t)detail->position : 0;
    size_t start = end;
    while (start > 0 && strchr("[, \t\r\n", text[start - 1]) == NULL) {
        start--;
    }
    const char *list = start > 0 ? memchr(text, '[', start) : NULL;
    if (list == NULL) {
        return;
    }
    start += start < size && text[start] == '-';
    bool named = (size - start >= 3 && strncasecmp(text + start, "nan", 3) == 0) ||
                 (size - start >= 3 && strncasecmp(text + start, "inf", 3) == 0);
    if (named || json_error_code(detail) == json_error_numeric_overflow) {
        size_t index = 0;
        for (; list < text + start; list++) {
            index += *list == ',';
        }
        *error = (struct error){0};
        error_field(error, "strategy", "strategy[%zu] is not a finite number", index);
    }
}

static enum status read_fields(json_t *document, struct post *post, struct error *error)
{
    bool full = post->feedback == FEEDBACK_FULL;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(document, key, value)
    {
        if (full ? strcmp(key, "strategy") != 0 : strcmp(key, "step") != 0 && strcmp(key, "actions") != 0) {
            return error_field(error, key, "unknown key \"%.40s\"; expected %s", key,
                               full ? "strategy" : "step and actions");
        }
    }
    if (full) {
        return wire_read_numbers(json_object_get(document, "strategy"), "strategy", &post->storage, error);
    }
    int64_t step = 0;
    value = json_object_get(document, "step");
    if (value != NULL && !wire_read_whole(value, INT32_MAX, &step)) {
        return refuse_step(error);
    }
    post->step = (uint32_t)step;
    value = json_object_get(document, "actions");
    return value ? wire_read_indices(value, "actions", &post->storage, error) : STATUS_OK;
}

static enum status decode_json(const char *text, size_t size, struct post *post, struct error *error)
{
    json_auto_t *document = NULL;
    json_error_t detail;
    enum status status = body_read(text, size, JSON_DECODE_INT_AS_REAL, &document, &detail, error);
    if (status == STATUS_OK) {
        status = read_fields(document, post, error);
    } else if (post->feedback == FEEDBACK_FULL) {
        explain_not_finite(text, size, &detail, error);
    }
    return status;
}

enum status post_decode(enum feedback feedback, enum encoding encoding, const char *bytes, size_t size,
                        struct post *post, struct error *error)
{
    *post = (struct post){.feedback = feedback, .storage = post->storage};
    buffer_clear(&post->storage);
    TRY(encoding == ENCODING_BINARY ? decode_binary(bytes, size, post, error)
                                    : decode_json(bytes, size, post, error));
    if (feedback == FEEDBACK_FULL) {
        post->count = post->storage.size / sizeof *post->strategy;
        post->strategy = (const void *)post->storage.data;
    } else {
        post->count = post->storage.size / sizeof *post->actions;
        post->actions = (const void *)post->storage.data;
    }
    return STATUS_OK;
}

void post_free(struct post *post)
{
    buffer_free(&post->storage);
    *post = (struct post){0};
}
