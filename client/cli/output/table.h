/* Aligned columns of text. Cells may hold anything: they are made inert. */
#ifndef CLI_OUTPUT_TABLE_H
#define CLI_OUTPUT_TABLE_H

#include "cli/output/print.h"

struct text_table {
    size_t columns;
    struct buffer cells; /* row by row, each ended by a NUL */
};

static inline struct text_table table_make(size_t columns)
{
    return (struct text_table){.columns = columns};
}

/* Each fills the next cell. */
#define table_printf(table, ...)                                                                             \
    (print_inert(&(table)->cells, __VA_ARGS__), buffer_append(&(table)->cells, "", 1))
#define table_text(table, words) table_printf(table, "%s", words)
#define table_number(table, value, digits) table_text(table, print_number(value, digits).text)

/* Fills several cells, which are parted by '|'. */
void table_heading(struct text_table *table, const char *cells);

/* Appends the rows, indented. */
void table_append_and_free(struct text_table *table, struct buffer *text);

#endif
