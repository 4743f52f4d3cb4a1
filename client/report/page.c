#include "report/page.h"

#include "common/text/text.h"

extern const char report_style[], report_script[];

/* Finer than any chart or table shows. The exact figures are in the CSV and JSON files. */
enum {
    DATA_DIGITS = 12
};

static void append_escaped(struct buffer *html, const char *text)
{
    size_t left = strlen(text);
    while (left > 0) {
        size_t size = text_character_size(text, left);
        if (size == 0) {
            buffer_append_text(html, "&#xfffd;");
            size = 1;
        } else if (strchr("&<>\"'", *text)) {
            buffer_printf(html, "&#%d;", *text);
        } else {
            buffer_append(html, text, size);
        }
        text += size;
        left -= size;
    }
}

static void append_element(struct buffer *html, const char *open, const char *text, const char *close)
{
    buffer_append_text(html, open);
    append_escaped(html, text);
    buffer_append_text(html, close);
}

/* JSON has '<' only within strings. Without one, nothing can end the script element or open a comment in it.
 */
static int append_json_piece(const char *piece, size_t size, void *context)
{
    struct buffer *html = context;
    for (const char *bracket; (bracket = memchr(piece, '<', size));) {
        size_t before = (size_t)(bracket - piece);
        buffer_append(html, piece, before);
        buffer_append_text(html, "\\u003c");
        piece += before + 1;
        size -= before + 1;
    }
    buffer_append(html, piece, size);
    return html->failed ? -1 : 0;
}

static void append_data(struct buffer *html, const json_t *data)
{
    size_t flags = JSON_COMPACT | JSON_REAL_PRECISION(DATA_DIGITS);
    html->failed |= json_dump_callback(data, append_json_piece, html, flags) != 0;
}

size_t page_data_size(const json_t *data)
{
    SCOPED(buffer_free) struct buffer html = {0};
    append_data(&html, data);
    return html.size;
}

static void append_head(struct buffer *html, const char *title)
{
    buffer_append_text(html, "<head>\n<meta charset=\"utf-8\">\n"
                             "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                             "script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:\">\n"
                             "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                             "<link rel=\"icon\" href=\"data:,\">\n");
    append_element(html, "<title>", title, "</title>\n");
    buffer_printf(html, "<style>%s</style>\n</head>\n", report_style);
}

void page_write_and_free(struct buffer *html, struct page *page)
{
    buffer_append_text(html, "<!DOCTYPE html>\n<html lang=\"en\">\n");
    append_head(html, page->title);
    buffer_printf(html, "<body>\n<main class=\"%s\">\n<header>\n<p class=\"kicker\">%s report</p>\n",
                  page->kind, page->kind);
    append_element(html, "<h1>", page->title, "</h1>\n");
    append_element(html, "<p id=\"sentence\">", buffer_text(&page->sentence), "</p>\n</header>\n");
    buffer_append_text(html, "<noscript><p>The charts and tables need JavaScript.</p></noscript>\n"
                             "<div id=\"results\"></div>\n");
    if (page->command) {
        append_element(html, "<section><h2>Reproduce it</h2>\n<pre id=\"command\">", page->command,
                       "</pre></section>\n");
    }
    buffer_append_text(html, "<footer>Made by steer " STEER_VERSION ".</footer>\n</main>\n"
                             "<script id=\"data\" type=\"application/json\">");
    append_data(html, page->data);
    html->failed |= page->sentence.failed;
    buffer_printf(html, "</script>\n<script type=\"module\">%s</script>\n</body>\n</html>\n", report_script);
    buffer_free(&page->sentence);
    json_decref(page->data);
}
