/* Seeded messages survive both encodings bit for bit, and cut ones are refused. */
#include <math.h>
#include <string.h>

#include "common/rng.h"
#include "protocol/document.h"
#include "protocol/message.h"
#include "protocol/problem.h"
#include "support/check.h"

#define MOST 12

struct message_sample {
    size_t count;
    double numbers[2][MOST];
    int32_t indices[MOST];
};

static struct message_sample make_sample(struct rng *rng)
{
    static const double awkward[] = {0.0, -0.0, 0.1, 1e22, 5e-324, 1.7976931348623157e308, 0x1p63, -1};
    struct message_sample sample = {.count = (size_t)rng_below(rng, MOST + 1)};
    for (size_t i = 0; i < MOST; i++) {
        sample.numbers[0][i] = ldexp(rng_unit(rng) - 0.5, rng_below(rng, 200) - 100);
        sample.numbers[1][i] = awkward[rng_below(rng, 8)];
        sample.indices[i] = rng_below(rng, INT32_MAX);
    }
    return sample;
}

static void assert_same_bytes(struct buffer *a, struct buffer *b)
{
    assert_int_equal(a->size, b->size);
    assert_memory_equal(buffer_text(a), buffer_text(b), a->size + 1);
    buffer_free(a);
    buffer_free(b);
}

static void posts_survive_json(void **state)
{
    (void)state;
    struct rng rng = rng_make(1, 0);
    struct post decoded = {0};
    for (int trial = 0; trial < 300; trial++) {
        struct message_sample sample = make_sample(&rng);
        struct post post = {.feedback = trial % 3 ? FEEDBACK_FULL : FEEDBACK_TRAJECTORY,
                            .count = sample.count,
                            .strategy = sample.numbers[trial % 2],
                            .step = (uint32_t)trial,
                            .actions = sample.indices};
        struct buffer text = buffer_make(BUFFER_LARGE);
        struct buffer direct = text;
        struct buffer again = text;
        struct error error = {0};
        post_encode(&post, ENCODING_JSON, &text);
        assert_ok(post_decode(post.feedback, ENCODING_JSON, text.data, text.size, &decoded, &error), &error);
        post_encode(&post, ENCODING_BINARY, &direct);
        post_encode(&decoded, ENCODING_BINARY, &again);
        assert_same_bytes(&direct, &again);
        buffer_free(&text);
    }
    post_free(&decoded);
}

static void replies_survive_and_cut_ones_are_refused(void **state)
{
    (void)state;
    struct rng rng = rng_make(2, 0);
    struct reply decoded = {0};
    for (int trial = 0; trial < 300; trial++) {
        struct message_sample sample = make_sample(&rng);
        const double *numbers = sample.numbers[0];
        struct reply reply = {
            .kind = (enum reply_kind)(REPLY_UTILITY + trial % 3),
            .round = trial + 1,
            .count = sample.count,
            .utility = sample.numbers[1],
            .payment = numbers[0],
            .step = 3,
            .prompts = sample.indices,
            .results = {sample.count, sample.indices, numbers, sample.numbers[1]},
            .offer = {trial, (enum payment_form)rng_below(&rng, 4), numbers[1], numbers[2], numbers[3],
                      numbers[4]},
        };
        enum encoding encoding = trial % 2 ? ENCODING_JSON : ENCODING_BINARY;
        struct buffer bytes = buffer_make(BUFFER_LARGE);
        struct buffer direct = bytes;
        struct buffer again = bytes;
        struct error error = {0};
        reply_encode(&reply, "[]", encoding, &bytes);
        assert_ok(reply_decode(encoding, bytes.data, bytes.size, &decoded, &error), &error);
        reply_encode(&reply, NULL, ENCODING_BINARY, &direct);
        reply_encode(&decoded, NULL, ENCODING_BINARY, &again);
        assert_same_bytes(&direct, &again);
        size_t cut = (size_t)rng_below(&rng, (int32_t)bytes.size);
        assert_int_equal(reply_decode(encoding, bytes.data, cut, &decoded, &error), STATUS_FAILED);
        buffer_free(&bytes);
    }
    reply_free(&decoded);
}

static void documents_shorten_numbers_and_leave_strings(void **state)
{
    (void)state;
    struct buffer text = buffer_make(BUFFER_LARGE);
    json_t *document = json_pack("[f, f, I, s, o]", 0.1, -1e-7, (json_int_t)INT64_MAX,
                                 "\"0.10000000000000001\\", document_number(NAN));
    document_write(document, JSON_COMPACT, &text);
    assert_string_equal(buffer_text(&text),
                        "[0.1,-1e-07,9223372036854775807,\"\\\"0.10000000000000001\\\\\",null]");
    json_decref(document);
    buffer_free(&text);
}

static void a_size_is_at_most_24_too_large_for_each_value(void **state)
{
    (void)state;
    json_t *document = json_pack("{s:[i, f, n, {}], s:s}", "a\"", -7, -1.2345678901234567e-300, "b", "");
    struct buffer label = {0};
    for (int turn = 0; turn < 100; turn++) {
        size_t written = json_dumpb(document, NULL, 0, JSON_COMPACT);
        assert_in_range(document_size(document), written, written + (size_t)7 * 24);
        buffer_append_text(&label, "\x01\"\\\xc3\xa9z");
        json_object_set_new(document, "b", json_string(buffer_text(&label)));
    }
    json_decref(document);
    buffer_free(&label);
}

static void errors_survive_as_problem_documents(void **state)
{
    (void)state;
    struct error sent = {0};
    struct error received = {0};
    error_line(&sent, 7, "expected a payoff");
    error_blame(&sent, "game_text");
    json_t *document = problem_to_json(&sent, 422);
    assert_int_equal(problem_from_json(document, 422, &received), STATUS_INVALID);
    assert_string_equal(received.message, "line 7: expected a payoff");
    assert_string_equal(received.field, "game_text");
    assert_int_equal(received.line, 7);
    assert_int_equal(problem_from_json(NULL, 502, &(struct error){0}), STATUS_UNAVAILABLE);
    json_decref(document);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(posts_survive_json),
        cmocka_unit_test(replies_survive_and_cut_ones_are_refused),
        cmocka_unit_test(documents_shorten_numbers_and_leave_strings),
        cmocka_unit_test(a_size_is_at_most_24_too_large_for_each_value),
        cmocka_unit_test(errors_survive_as_problem_documents),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
