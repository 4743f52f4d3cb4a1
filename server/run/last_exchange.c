#include "run/last_exchange.h"

#include <string.h>

#include "common/array.h"

struct last_exchange *last_exchanges_new(int32_t count)
{
    return array_new((size_t)count, sizeof(struct last_exchange));
}

void last_exchanges_free(struct last_exchange *exchanges, int32_t count)
{
    for (int32_t i = 0; exchanges != NULL && i < count; i++) {
        buffer_free(&exchanges[i].post);
        buffer_free(&exchanges[i].answered_post);
        buffer_free(&exchanges[i].reply);
    }
    free(exchanges);
}

void last_exchanges_save(const struct last_exchange *exchanges, int32_t count, struct buffer *bytes)
{
    for (const struct last_exchange *last = exchanges; last < exchanges + count; last++) {
        buffer_put_u64(bytes, (uint64_t)last->answered_round);
        buffer_put_block(bytes, last->answered_post.data, last->answered_post.size);
        buffer_put_block(bytes, last->reply.data, last->reply.size);
    }
}

static bool load_block(struct cursor *bytes, struct buffer *buffer)
{
    struct cursor block = cursor_block(bytes);
    buffer_clear(buffer);
    buffer_append(buffer, block.next, block.left);
    return !buffer->failed;
}

enum status last_exchanges_load(struct last_exchange *exchanges, int32_t count, struct cursor *bytes,
                                struct error *error)
{
    for (struct last_exchange *last = exchanges; last < exchanges + count; last++) {
        last->answered_round = (int64_t)cursor_u64(bytes);
        if (!load_block(bytes, &last->answered_post) || !load_block(bytes, &last->reply)) {
            return error_no_memory(error);
        }
    }
    return bytes->failed ? error_set(error, STATUS_FAILED, "the stored replies are damaged") : STATUS_OK;
}

static bool is_equal(const struct buffer *a, const struct buffer *b)
{
    return a->size == b->size && memcmp(buffer_text(a), buffer_text(b), a->size) == 0;
}

bool last_exchange_holds(const struct last_exchange *last, const struct buffer *post)
{
    return last->posted && is_equal(&last->post, post);
}

bool last_exchange_has_answered(const struct last_exchange *last, int64_t round, const struct buffer *post)
{
    return last->answered_round == round && is_equal(&last->answered_post, post);
}

void last_exchange_answer(struct last_exchange *last, int64_t round)
{
    struct buffer spare = last->answered_post;
    last->answered_post = last->post;
    last->post = spare;
    last->posted = false;
    last->answered_round = round;
    last->answers++;
    buffer_clear(&last->reply);
}
