#include "protocol/batch.h"

#include "protocol/body.h"
#include "protocol/document.h"

/* Added to an entry's `ask` if a name follows its post. */
#define ASK_NAMED 0x100U

void batch_put_entry(struct buffer *bytes, const struct batch_entry *entry)
{
    buffer_put_u32(bytes, entry->player);
    buffer_put_u32(bytes, entry->ask | (entry->played_by.left > 0 ? ASK_NAMED : 0));
    buffer_put_u64(bytes, (uint64_t)entry->round);
    buffer_put_block(bytes, entry->token.next, entry->token.left);
    buffer_put_block(bytes, entry->post.next, entry->post.left);
    if (entry->played_by.left > 0) {
        buffer_put_block(bytes, entry->played_by.next, entry->played_by.left);
    }
}

bool batch_next_entry(struct cursor *bytes, struct batch_entry *entry)
{
    if (bytes->left == 0) {
        return false;
    }
    entry->player = cursor_u32(bytes);
    entry->ask = cursor_u32(bytes);
    entry->round = (int64_t)cursor_u64(bytes);
    entry->token = cursor_block(bytes);
    entry->post = cursor_block(bytes);
    entry->played_by = entry->ask & ASK_NAMED ? cursor_block(bytes) : (struct cursor){0};
    entry->ask &= ~ASK_NAMED;
    return !bytes->failed;
}

void batch_put_answer(struct buffer *bytes, enum batch_answer answer, const struct buffer *body)
{
    buffer_put_u64(bytes, answer);
    buffer_put_block(bytes, body->data, body->size);
    bytes->failed |= body->failed;
}

enum batch_answer batch_next_answer(struct cursor *bytes, struct buffer *view)
{
    uint64_t answer = cursor_u64(bytes);
    struct cursor block = cursor_block(bytes);
    *view = buffer_view(block.next, block.left);
    bytes->failed |= answer > ANSWER_PROBLEM;
    return bytes->failed ? ANSWER_WAITING : (enum batch_answer)answer;
}

static enum status convert_entry(enum feedback feedback, json_t *given, struct buffer *bytes,
                                 struct error *error)
{
    json_int_t player = 0;
    json_int_t round = 0;
    const char *token = NULL;
    const char *played_by = "";
    int describe = 0;
    json_t *posted = NULL;
    if (json_unpack(given, "{s:I, s:s, s?I, s?o, s?b, s?s !}", "player", &player, "token", &token, "round",
                    &round, "post", &posted, "describe", &describe, "played_by", &played_by) != 0 ||
        player < 1 || player > INT32_MAX || (posted != NULL) != (round > 0) || (posted && describe)) {
        return error_field(error, "seats",
                           "each entry of seats has a player and its token, and perhaps a round with its "
                           "post and played_by, or describe");
    }
    SCOPED(buffer_free) struct buffer text = {0};
    SCOPED(post_free) struct post post = {0};
    enum status status = STATUS_OK;
    uint32_t ask = describe ? ASK_SEAT : ASK_PLACE;
    if (posted != NULL) {
        ask = ASK_POST;
        document_write(posted, JSON_COMPACT | JSON_ENCODE_ANY, &text);
        status = post_decode(feedback, ENCODING_JSON, buffer_text(&text), text.size, &post, error);
        buffer_clear(&text);
        post_encode(&post, ENCODING_BINARY, &text);
    }
    batch_put_entry(bytes, &(struct batch_entry){
                               (uint32_t)player, ask, round, cursor_make(token, strlen(token)),
                               cursor_make(text.data, text.size), cursor_make(played_by, strlen(played_by))});
    bytes->failed |= text.failed;
    return status;
}

enum status batch_from_json(enum feedback feedback, const struct buffer *text, struct buffer *bytes,
                            struct error *error)
{
    json_auto_t *document = NULL;
    TRY(body_read(buffer_text(text), text->size, 0, &document, NULL, error));
    const json_t *seats = json_object_get(document, "seats");
    if (!json_is_array(seats) || json_object_size(document) != 1) {
        return error_field(error, "seats", "expected the one key seats, a list");
    }
    for (size_t at = 0; at < json_array_size(seats); at++) {
        TRY(convert_entry(feedback, json_array_get(seats, at), bytes, error));
    }
    return buffer_status(bytes, error);
}

enum status batch_answers_to_json(const struct buffer *bytes, struct buffer *text, struct error *error)
{
    static const char *const keys[] = {"waiting", "reply", "offer", "seat", "problem"};
    SCOPED(reply_free) struct reply reply = {0};
    struct offer offer = {0};
    const char *separator = "";
    buffer_append_text(text, "{\"seats\":[");
    for (struct cursor rest = cursor_make(bytes->data, bytes->size); rest.left > 0 && !rest.failed;
         separator = ",") {
        struct buffer body;
        enum batch_answer answer = batch_next_answer(&rest, &body);
        buffer_printf(text, "%s\n{\"%s\":%s", separator, keys[answer],
                      answer == ANSWER_WAITING ? "true" : "");
        if (answer == ANSWER_REPLY &&
            reply_decode(ENCODING_BINARY, body.data, body.size, &reply, error) == STATUS_OK) {
            reply_encode(&reply, NULL, ENCODING_JSON, text);
        } else if (answer == ANSWER_OFFER &&
                   offer_decode(ENCODING_BINARY, body.data, body.size, &offer, error) == STATUS_OK) {
            offer_encode(&offer, NULL, ENCODING_JSON, text);
        } else {
            buffer_append(text, body.data, body.size);
        }
        buffer_append_text(text, "}");
    }
    buffer_append_text(text, "]}");
    TRY(error->status);
    return buffer_status(text, error);
}
