/* The mediator's reply to a post. A decoded one keeps its arrays end to end in `storage`, in the order of the
 * binary form. */
#include <inttypes.h>

#include "common/number.h"
#include "protocol/messages/wire.h"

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

static bool point_into_storage(struct reply *reply)
{
    static const size_t entry_sizes[] = {
        [REPLY_UTILITY] = sizeof(double),
        [REPLY_PROMPTS] = sizeof(int32_t),
        [REPLY_RESULTS] = 2 * sizeof(double) + sizeof(int32_t),
    };
    size_t entry_size = entry_sizes[reply->kind];
    if (reply->storage.size % entry_size != 0 || reply->storage.size / entry_size != reply->count) {
        return false;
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
        valid = read_json(document, reply);
    }
    TRY(memory_status(!reply->storage.failed, error));
    return valid && point_into_storage(reply)
               ? STATUS_OK
               : error_set(error, STATUS_FAILED, "the mediator's reply is malformed");
}

void reply_free(struct reply *reply)
{
    buffer_free(&reply->storage);
    *reply = (struct reply){0};
}
