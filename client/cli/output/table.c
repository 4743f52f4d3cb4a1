#include "cli/output/table.h"

#include "common/array.h"

/* A longer cell shifts the rest of its own row, and no other. */
enum {
    WIDEST_COLUMN = 60,
    GAP = 2
};

void table_heading(struct text_table *table, const char *cells)
{
    for (; *cells; cells++) {
        buffer_append(&table->cells, *cells == '|' ? "" : cells, 1);
    }
    buffer_append(&table->cells, "", 1);
}

static size_t count_characters(const char *text)
{
    size_t count = 0;
    for (; *text; text++) {
        count += ((unsigned char)*text & 0xC0) != 0x80;
    }
    return count;
}

void table_append_and_free(struct text_table *table, struct buffer *text)
{
    SCOPED_ARRAY(size_t, widths, table->columns);
    text->failed = text->failed || table->cells.failed || !widths;
    const char *first = buffer_text(&table->cells);
    const char *end = widths && !text->failed ? first + table->cells.size : first;
    size_t index = 0;
    for (const char *cell = first; cell < end; cell += strlen(cell) + 1, index++) {
        size_t width = count_characters(cell);
        if (width > widths[index % table->columns] && width <= WIDEST_COLUMN) {
            widths[index % table->columns] = width;
        }
    }
    index = 0;
    size_t owed = GAP; /* spaces, which are written only if text follows them */
    for (const char *cell = first; cell < end; cell += strlen(cell) + 1, index++) {
        size_t column = index % table->columns;
        size_t width = count_characters(cell);
        if (*cell) {
            buffer_printf(text, "%*s%s", (int)owed, "", cell);
            owed = 0;
        }
        owed += GAP + (widths[column] > width ? widths[column] - width : 0);
        if (column + 1 == table->columns) {
            buffer_append_text(text, "\n");
            owed = GAP;
        }
    }
    buffer_free(&table->cells);
}
