#include "common/usage/flag_help.h"

#include "common/text/text.h"

#define SUMMARY_COLUMN 30

void roff_take_line(struct buffer *page, struct buffer *line)
{
    bool bold = false;
    buffer_append_text(page, "\\&");
    for (const char *c = buffer_text(line); *c; c++) {
        if (*c == '`') {
            bold = !bold;
            buffer_append_text(page, bold ? "\\fB" : "\\fR");
        } else if (*c == '-') {
            buffer_append_text(page, "\\-");
        } else {
            buffer_append(page, c, 1);
        }
    }
    buffer_append_text(page, "\n");
    buffer_clear(line);
}

void flag_help_form(struct buffer *text, const struct flag *flag)
{
    buffer_printf(text, flag->value ? "%s %s" : "%s", flag_spell(flag).text, flag->value);
}

static void append_meaning(struct buffer *text, const struct flag *flag)
{
    buffer_append_text(text, flag->summary);
    if (flag->fallback && flag->value) {
        buffer_printf(text, " (default: %s)", flag->fallback);
    }
    if (flag->variable) {
        buffer_printf(text, " [%s]", flag->variable);
    }
}

void flag_help_list(struct buffer *text, const struct flag_set *set)
{
    const struct flag *flag;
    for (size_t id = 0; (flag = flag_next(set, &id)); id++) {
        SCOPED(buffer_free) struct buffer meaning = {0};
        append_meaning(&meaning, flag);
        buffer_append_text(text, "  ");
        flag_help_form(text, flag);
        text_append_wrapped(text, SUMMARY_COLUMN, buffer_text(&meaning));
    }
}

void flag_help_roff(struct buffer *page, const struct flag_set *set)
{
    SCOPED(buffer_free) struct buffer line = {0};
    const struct flag *flag;
    for (size_t id = 0; (flag = flag_next(set, &id)); id++) {
        buffer_append_text(page, ".TP\n.B ");
        flag_help_form(&line, flag);
        roff_take_line(page, &line);
        append_meaning(&line, flag);
        roff_take_line(page, &line);
    }
}

void flag_help_names(struct buffer *text, const struct flag_set *set)
{
    const struct flag *flag;
    for (size_t id = 0; (flag = flag_next(set, &id)); id++) {
        buffer_printf(text, " %s", flag_spell(flag).text);
    }
}
