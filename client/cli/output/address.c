#include "cli/output/address.h"

#include <inttypes.h>

#include "cli/output/print.h"
#include "protocol/fields.h"

void address_append_options(struct buffer *text, const struct link_options *link)
{
    buffer_append_text(text, " --url");
    print_append_word(text, link->url);
    if (link->ca_file) {
        buffer_append_text(text, " --ca-file");
        print_append_word(text, link->ca_file);
    }
}

void address_append_seat_link(struct buffer *text, const struct link_options *link, const json_t *reply,
                              const char *run, int64_t player, const char *token)
{
    const char *url = field_get(reply, "public_url") ? field_text(reply, "public_url") : link->url;
    size_t size = strlen(url);
    while (size > 0 && url[size - 1] == '/') {
        size--;
    }
    print_line(text, "%s%.*s/seat#run=%s&player=%" PRId64 "&token=%s", strstr(url, "://") ? "" : "http://",
               (int)size, url, run, player, token);
}
