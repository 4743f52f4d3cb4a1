/* The mediator's reply to a post. A decoded one keeps its arrays end to end in `storage`, in the order of the
 * binary form. */
#include <inttypes.h>

#include "common/text/number.h"
#include "protocol/messages/wire.h"

/* Of a binary reply: the head with its offer, and an entry of its arrays. */
#define REPLY_HEAD_SIZE 80

static const size_t entry_sizes[] = {
    [REPLY_UTILITY] = sizeof(double),
    [REPLY_PROMPTS] = sizeof(int32_t),
    [REPLY_RESULTS] = 2 * sizeof(double) + sizeof(int32_t),
};

/* Steps follow the arrays, at a multiple of 8 bytes. */
static size_t padding_after(const struct reply *reply, size_t count)
{
    return count * entry_sizes[reply->kind] % sizeof(double);
}

static void encode_binary(const struct reply *reply, struct buffer *bytes)
{
    const struct play_results *results = &reply->results;
    bool prompts = reply->kind == REPLY_PROMPTS;
    buffer_put_u32(bytes, reply->kind);
    buffer_put_u32(bytes, prompts ? reply->step : reply->missed);
    buffer_put_u64(bytes, (uint64_t)reply->round);
    buffer_put_u64(bytes, reply->kind == REPLY_RESULTS ? results->count : reply->count);
    buffer_put_f64(bytes, reply->kind == REPLY_UTILITY ? reply->payment : 0);
    offer_encode(prompts ? &(struct offer){0} : &reply->offer, NULL, ENCODING_BINARY, bytes);
    if (reply->kind == REPLY_UTILITY) {
        buffer_append(bytes, reply->utility, reply->count * sizeof *reply->utility);
    } else if (prompts) {
        buffer_append(bytes, reply->prompts, reply->count * sizeof *reply->prompts);
    } else {
        buffer_append(bytes, results->utility, results->count * sizeof *results->utility);
        buffer_append(bytes, results->payment, results->count * sizeof *results->payment);
        buffer_append(bytes, results->sequence, results->count * sizeof *results->sequence);
    }
    if (reply->steps.count > 0) {
        buffer_append(bytes, &(uint32_t){0}, padding_after(reply, prompts ? reply->count : results->count));
        buffer_append(bytes, reply->steps.items, reply->steps.count * sizeof *reply->steps.items);
    }
}

static void encode_json(const struct reply *reply, const char *recommendations, struct buffer *text)
{
    const struct play_results *results = &reply->results;
    buffer_printf(text, "{\"round\":%" PRId64 ",", reply->round);
    if (reply->kind == REPLY_UTILITY) {
        buffer_append_text(text, "\"utility\":");
        document_write_numbers(reply->utility, reply->count, text);
        buffer_printf(text, ",\"payment\":%s", number_format(reply->payment).text);
    } else if (reply->kind == REPLY_PROMPTS) {
        buffer_printf(text, "\"step\":%u,\"prompts\":", reply->step);
        wire_write_indices(reply->prompts, reply->count, text);
    } else {
        buffer_append_text(text, "\"results\":{\"sequence\":");
        wire_write_indices(results->sequence, results->count, text);
        buffer_append_text(text, ",\"utility\":");
        document_write_numbers(results->utility, results->count, text);
        buffer_append_text(text, ",\"payment\":");
        document_write_numbers(results->payment, results->count, text);
        buffer_append_text(text, "}");
    }
    if (reply->steps.count > 0) {
        buffer_append_text(text, ",\"steps\":");
        wire_write_steps(reply->steps, text);
    }
    if (reply->missed > 0) {
        buffer_printf(text, ",\"missed\":%u", reply->missed);
    }
    if (reply->kind != REPLY_PROMPTS) {
        buffer_append_text(text, ",\"offer\":");
        offer_encode(&reply->offer, recommendations, ENCODING_JSON, text);
    }
    buffer_append_text(text, "}");
}

void reply_encode(const struct reply *reply, const char *recommendations, enum encoding encoding,
                  struct buffer *bytes)
{
    if (encoding == ENCODING_BINARY) {
        encode_binary(reply, bytes);
    } else {
        encode_json(reply, recommendations, bytes);
    }
}

static bool decode_binary(const char *bytes, size_t size, struct reply *reply)
{
    struct cursor cursor = cursor_make(bytes, size);
    uint32_t kind = cursor_u32(&cursor);
    *(kind == REPLY_PROMPTS ? &reply->step : &reply->missed) = cursor_u32(&cursor);
    reply->round = (int64_t)cursor_u64(&cursor);
    reply->count = cursor_u64(&cursor);
    reply->payment = cursor_f64(&cursor);
    if (!offer_read_binary(&cursor, &reply->offer) || kind < REPLY_UTILITY || kind > REPLY_RESULTS) {
        return false;
    }
    reply->kind = (enum reply_kind)kind;
    buffer_append(&reply->storage, cursor.next, cursor.left);
    return true;
}

/* Every list must have `count` entries; the first one sets it. */
static bool read_list(const json_t *object, const char *key, bool indices, struct reply *reply)
{
    const json_t *list = json_object_get(object, key);
    struct error ignored = {0};
    reply->count = reply->count == SIZE_MAX ? json_array_size(list) : reply->count;
    return json_array_size(list) == reply->count && (indices ? wire_read_indices : wire_read_numbers)(
                                                        list, key, &reply->storage, &ignored) == STATUS_OK;
}

static bool read_json(const json_t *document, struct reply *reply)
{
    const json_t *results = json_object_get(document, "results");
    reply->count = SIZE_MAX;
    if (!wire_read_whole(json_object_get(document, "round"), 0x1p53, &reply->round)) {
        return false;
    }
    int64_t step = 0;
    if (wire_read_whole(json_object_get(document, "step"), INT32_MAX, &step)) {
        reply->kind = REPLY_PROMPTS;
        reply->step = (uint32_t)step;
        return read_list(document, "prompts", true, reply);
    }
    int64_t missed = 0;
    wire_read_whole(json_object_get(document, "missed"), UINT32_MAX, &missed);
    reply->missed = (uint32_t)missed;
    reply->kind = results ? REPLY_RESULTS : REPLY_UTILITY;
    reply->payment = json_number_value(json_object_get(document, "payment"));
    return offer_read_json(json_object_get(document, "offer"), &reply->offer) &&
           read_list(results ? results : document, "utility", false, reply) &&
           (!results ||
            (read_list(results, "payment", false, reply) && read_list(results, "sequence", true, reply)));
}

static bool read_json_steps(const json_t *steps, struct reply *reply)
{
    if (steps == NULL) {
        return true;
    }
    buffer_append(&reply->storage, &(uint32_t){0}, padding_after(reply, reply->count));
    return wire_read_steps(steps, &reply->storage);
}

static bool point_into_storage(struct reply *reply)
{
    size_t size = reply->storage.size;
    if (reply->count > size / entry_sizes[reply->kind]) {
        return false;
    }
    size_t arrays = reply->count * entry_sizes[reply->kind];
    size_t before_steps = arrays + padding_after(reply, reply->count);
    if (size > arrays) {
        if (reply->kind == REPLY_UTILITY || size <= before_steps ||
            (size - before_steps) % sizeof(struct play_step) != 0) {
            return false;
        }
        reply->steps = (struct play_steps){(size - before_steps) / sizeof(struct play_step),
                                           (const void *)(reply->storage.data + before_steps)};
    }
    const double *numbers = (const void *)reply->storage.data;
    if (reply->kind == REPLY_UTILITY) {
        reply->utility = numbers;
    } else if (reply->kind == REPLY_PROMPTS) {
        reply->prompts = (const void *)numbers;
    } else if (reply->count > 0) {
        reply->results = (struct play_results){reply->count, (const void *)(numbers + 2 * reply->count),
                                               numbers, numbers + reply->count};
    }
    return true;
}

enum status reply_decode(enum encoding encoding, const char *bytes, size_t size, struct reply *reply,
                         struct error *error)
{
    *reply = (struct reply){.storage = reply->storage};
    buffer_clear(&reply->storage);
    bool valid = false;
    if (encoding == ENCODING_BINARY) {
        valid = decode_binary(bytes, size, reply);
    } else {
        json_auto_t *document = json_loadb(bytes, size, JSON_DECODE_INT_AS_REAL, NULL);
        valid = read_json(document, reply) && read_json_steps(json_object_get(document, "steps"), reply);
    }
    TRY(memory_status(!reply->storage.failed, error));
    return valid && point_into_storage(reply)
               ? STATUS_OK
               : error_set(error, STATUS_FAILED, "the mediator's reply is malformed");
}

struct buffer reply_without_steps(const struct buffer *bytes)
{
    struct cursor head = cursor_make(bytes->data, bytes->size);
    uint32_t kind = cursor_u32(&head);
    cursor_u32(&head);
    cursor_u64(&head);
    uint64_t count = cursor_u64(&head);
    struct buffer plain = buffer_view(bytes->data, bytes->size);
    if (kind == REPLY_PROMPTS || kind == REPLY_RESULTS) {
        size_t size = REPLY_HEAD_SIZE + count * entry_sizes[kind];
        plain.size = size < plain.size ? size : plain.size;
    }
    plain.failed = bytes->failed;
    return plain;
}

void reply_free(struct reply *reply)
{
    buffer_free(&reply->storage);
    *reply = (struct reply){0};
}
