#include "service/state/token.h"

#include <sodium.h>
#include <string.h>

struct seat_token token_make(void)
{
    unsigned char bits[TOKEN_LENGTH / 2];
    struct seat_token token;
    randombytes_buf(bits, sizeof bits);
    sodium_bin2hex(token.text, sizeof token.text, bits, sizeof bits);
    return token;
}

struct token_hash token_hash(const char *text, size_t size)
{
    struct token_hash hash;
    crypto_generichash(hash.bytes, sizeof hash.bytes, (const unsigned char *)text, size, NULL, 0);
    return hash;
}

struct token_hash token_hash_text(const char *text)
{
    return token_hash(text, strlen(text));
}

_Static_assert(sizeof(struct token_hash) == crypto_verify_32_BYTES, "the comparison is of that size");

bool token_hashes_equal(const struct token_hash *a, const struct token_hash *b)
{
    return crypto_verify_32(a->bytes, b->bytes) == 0;
}

_Static_assert(TOKEN_LENGTH == crypto_verify_64_BYTES, "the comparison is of that size");

/* In constant time, since a proxy may pass several parties' requests over one connection. */
static bool texts_are_equal(const char *a, const char *b)
{
    return crypto_verify_64((const unsigned char *)a, (const unsigned char *)b) == 0 &&
           a[TOKEN_LENGTH] == b[TOKEN_LENGTH];
}

void token_hash_into(struct buffer *list, size_t index, const struct given_token *token)
{
    struct hashed_token *items = (void *)list->data;
    if (index >= list->size / sizeof *items) {
        buffer_append(list, &(struct hashed_token){*token, token_hash_text(token->text)}, sizeof *items);
    } else if (!texts_are_equal(items[index].token.text, token->text)) {
        items[index] = (struct hashed_token){*token, token_hash_text(token->text)};
    }
}

void tokens_issue(struct run_tokens *tokens, int32_t parties, struct buffer *issued)
{
    for (int32_t party = 0; party < parties; party++) {
        struct seat_token token = token_make();
        struct token_hash hash = token_hash(token.text, TOKEN_LENGTH);
        buffer_append(issued, &token, sizeof token);
        buffer_append(&tokens->hashes, &hash, sizeof hash);
    }
}

bool tokens_open(const struct run_tokens *tokens, int32_t parties, int64_t party,
                 const struct token_hash *given)
{
    const struct token_hash *hashes = (const void *)tokens->hashes.data;
    bool opens = false;
    for (size_t at = (size_t)party; at < tokens->hashes.size / sizeof *given; at += (size_t)parties) {
        opens |= token_hashes_equal(given, &hashes[at]);
    }
    return opens;
}

void tokens_copy_replacing(const struct run_tokens *tokens, int32_t parties, int32_t party,
                           const struct seat_token *token, struct buffer *hashes)
{
    const struct token_hash *old = (const void *)tokens->hashes.data;
    struct token_hash fresh = token_hash(token->text, TOKEN_LENGTH);
    for (size_t at = 0; at < tokens->hashes.size / sizeof fresh; at++) {
        buffer_append(hashes, at % (size_t)parties == (size_t)party ? &fresh : &old[at], sizeof fresh);
    }
}

void tokens_wipe_unused(struct run_tokens *tokens)
{
    if (tokens->unused.data != NULL) {
        sodium_memzero(tokens->unused.data, tokens->unused.size);
    }
    buffer_free(&tokens->unused);
}

enum status tokens_show(const struct buffer *issued, json_t *document, struct error *error)
{
    const struct seat_token *set = (const void *)issued->data;
    for (size_t party = 0; party < issued->size / sizeof *set; party++) {
        json_t *seat = json_array_get(json_object_get(document, "seats"), party);
        if (json_object_set_new(seat ? seat : json_object_get(document, "payer"), "token",
                                json_string(set[party].text))) {
            return error_no_memory(error);
        }
    }
    return buffer_status(issued, error);
}
