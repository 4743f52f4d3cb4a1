#include "fuzz/support/fuzz.h"

#include <math.h>

#include "common/text/text.h"
#include "protocol/document.h"

void fuzz_fail(const char *file, int line, const char *reason)
{
    fprintf(stderr, "%s:%d: check failed: %s\n", file, line, reason);
    abort();
}

bool fuzz_accepted(enum status status, struct error *error)
{
    REQUIRE(status == error->status);
    if (status == STATUS_OK) {
        return true;
    }
    if (status != STATUS_INVALID && status != STATUS_LIMIT && status != STATUS_CONFLICT) {
        fuzz_fail(__FILE__, __LINE__, error->message);
    }
    REQUIRE(error->message[0] != '\0');
    REQUIRE(status != STATUS_LIMIT || error->limit[0] != '\0');
    for (const char *at = error->message, *end = at + strlen(at); at < end;) {
        size_t size = text_character_size(at, (size_t)(end - at));
        REQUIRE(size > 0);
        at += size;
    }
    *error = (struct error){0};
    return false;
}

bool fuzz_all_finite(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i])) {
            return false;
        }
    }
    return true;
}

bool fuzz_same_bytes(const struct buffer *left, const struct buffer *right)
{
    return left->size == right->size && memcmp(buffer_text(left), buffer_text(right), left->size) == 0;
}

void fuzz_check_document(json_t *document)
{
    struct buffer text = buffer_make(BUFFER_LARGE);
    document_write(document, JSON_COMPACT, &text);
    REQUIRE(!text.failed);
    buffer_free(&text);
    json_decref(document);
}

char *fuzz_text(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    REQUIRE(text != NULL);
    return text;
}
