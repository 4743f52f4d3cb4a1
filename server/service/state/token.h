/* Bearer tokens. A seat's has 256 bits from the system's random source, so a fast hash is enough to store it.
 */
#ifndef SERVICE_STATE_TOKEN_H
#define SERVICE_STATE_TOKEN_H

#include <jansson.h>

#include "common/buffer.h"

#define TOKEN_LENGTH 64

struct seat_token {
    char text[TOKEN_LENGTH + 1];
};

struct token_hash {
    unsigned char bytes[32];
};

struct seat_token token_make(void);
struct token_hash token_hash(const char *text, size_t size);
struct token_hash token_hash_text(const char *text);
/* In constant time. */
bool token_hashes_equal(const struct token_hash *a, const struct token_hash *b);

/* What a party sent, padded with NULs. It has room for one character too many, so that a longer one does not
 * pass. */
struct given_token {
    char text[TOKEN_LENGTH + 2];
};

struct hashed_token {
    struct given_token token;
    struct token_hash hash;
};

/* Sets an item of a list of them, or appends the next. The same token as before is not hashed again: a team
 * sends its tokens every round, and hashing them would be a fifth of its time. */
void token_hash_into(struct buffer *list, size_t index, const struct given_token *token);

/* A run's tokens, one for each party. They are never stored, so a run that is read back gets a further set,
 * with which to repeat the reply that created or extended it. */
struct run_tokens {
    struct buffer hashes;       /* [parties] for each set */
    struct token_hash creation; /* of the idempotency key and the body */
    struct buffer unused;       /* the last set, for such a repeat, until a party has used its token */
    bool unsaved;               /* the store lacks the hashes of that set */
    bool were_replaced;         /* some, since the run was read or made */
};

/* Appends a new set to `issued`, and keeps its hashes. */
void tokens_issue(struct run_tokens *tokens, int32_t parties, struct buffer *issued);
bool tokens_open(const struct run_tokens *tokens, int32_t parties, int64_t party,
                 const struct token_hash *given);
/* Appends the hashes, with this token's in place of each of the party's. */
void tokens_copy_replacing(const struct run_tokens *tokens, int32_t parties, int32_t party,
                           const struct seat_token *token, struct buffer *hashes);
void tokens_wipe_unused(struct run_tokens *tokens);
/* Puts a set in the run's document. */
enum status tokens_show(const struct buffer *issued, json_t *document, struct error *error);

#endif
