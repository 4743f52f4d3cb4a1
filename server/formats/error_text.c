#include "formats/error_text.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "common/text/text.h"

enum {
    EXCERPT_BYTES = 60,
};

/* `before`, the start of the text, then `after`. */
static struct error_text excerpt(const char *before, struct span text, const char *after)
{
    /* Longer than the excerpt by a whole character, so that one which is cut here is never shown. */
    char start[EXCERPT_BYTES + 8] = "";
    memcpy(start, text.start, text.size < sizeof start ? text.size : sizeof start - 1);
    SCOPED(buffer_free) struct buffer printable = {0};
    text_append_printable(&printable, start);
    char shown[EXCERPT_BYTES + 1];
    text_copy(shown, sizeof shown, buffer_text(&printable));

    struct error_text result;
    snprintf(result.text, sizeof result.text, "%.56s%s%s%.2s", before, shown,
             printable.size > EXCERPT_BYTES ? "..." : "", after);
    return result;
}

struct error_text error_text_quote(struct span text)
{
    return excerpt("\"", text, "\"");
}

struct error_text error_text_player(int32_t player, const char *label)
{
    if (player < 0) {
        return (struct error_text){"chance"};
    }
    if (label[0] == '\0') {
        return error_text_numbered("player", player + 1, "");
    }
    bool says_player = strncasecmp(label, "player", strlen("player")) == 0;
    return excerpt(says_player ? "" : "player ", span_of(label), "");
}

struct error_text error_text_numbered(const char *kind, int64_t number, const char *label)
{
    struct error_text start;
    snprintf(start.text, sizeof start.text, "%s %" PRId64 "%s", kind, number, label[0] ? ", \"" : "");
    return label[0] ? excerpt(start.text, span_of(label), "\"") : start;
}
