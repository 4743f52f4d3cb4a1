#include "cli/connect.h"

#include <ctype.h>
#include <errno.h>

static enum status keep_token(const char *text, size_t size, const char *source, struct token *token,
                              struct error *error)
{
    bool fits = size < sizeof token->text;
    for (; size && isspace((unsigned char)*text); size--) {
        text++;
    }
    while (size && isspace((unsigned char)text[size - 1])) {
        size--;
    }
    for (size_t i = 0; i < size; i++) {
        fits = fits && isgraph((unsigned char)text[i]);
    }
    if (!fits || !size) {
        return error_set(error, STATUS_INVALID,
                         "%s must hold one token: a word of under %zu ASCII characters", source,
                         sizeof token->text);
    }
    memcpy(token->text, text, size);
    token->text[size] = '\0';
    return STATUS_OK;
}

enum status connect_token(const struct arguments *arguments, enum option_id file, const char *variable,
                          struct token *token, struct error *error)
{
    token->text[0] = '\0';
    const char *path = arguments->value[file];
    if (!path) {
        const char *text = getenv(variable);
        return text && *text ? keep_token(text, strlen(text), variable, token, error) : STATUS_OK;
    }
    FILE *stream = fopen(path, "re");
    if (!stream) {
        return error_set(error, STATUS_INVALID, "cannot read %s: %s", path, strerror(errno));
    }
    char text[sizeof token->text];
    size_t size = fread(text, 1, sizeof text, stream);
    fclose(stream);
    return keep_token(text, size, path, token, error);
}
