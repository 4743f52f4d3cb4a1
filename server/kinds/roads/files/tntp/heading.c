#include "kinds/roads/files/tntp/heading.h"

#define MOST_WORDS_IN_NAME 4
#define LONGEST_NAME 40
#define LONGEST_UNIT 7
/* Of a name before its unit, so that "tom" is not "to" in metres. */
#define SHORTEST_STEM 3
#define SEPARATORS "\t,;|"
/* A name may end in one of these. */
#define UNITS                                                                                                \
    " min mins minutes h hr hours s sec seconds km m mi miles ft feet mph kmh kph vph vehh vehhr cents "

/* Letters and digits in lower case, without what stands in brackets. */
struct plain_name {
    char text[LONGEST_NAME + 1];
    size_t size;
    int brackets; /* that are open */
};

static void append_word(struct plain_name *name, struct span word)
{
    for (const char *at = word.start; at < word.start + word.size; at++) {
        int letter = *at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at;
        bool counts = (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') || (letter & 0x80);
        name->brackets += (letter == '(' || letter == '[') - (letter == ')' || letter == ']');
        if (counts && name->brackets <= 0 && name->size < LONGEST_NAME) {
            name->text[name->size++] = (char)letter;
        }
    }
}

static bool is_listed(const char *list, const char *start, size_t size)
{
    char padded[LONGEST_NAME + 3] = " ";
    memcpy(padded + 1, start, size);
    padded[size + 1] = ' ';
    return strstr(list, padded) != NULL;
}

/* The column that it names, or -1. */
static int find_column(const struct tntp_format *format, const struct plain_name *name)
{
    for (size_t unit = 0; unit == 0 || (unit <= LONGEST_UNIT && unit + SHORTEST_STEM <= name->size); unit++) {
        size_t stem = name->size - unit;
        bool is_whole = unit == 0 || is_listed(UNITS, name->text + stem, unit);
        for (int column = 0; is_whole && column < format->count; column++) {
            if (is_listed(format->columns[column].spellings, name->text, stem)) {
                return column;
            }
        }
    }
    return -1;
}

/* Takes a word, with all that follows it in brackets. Marks alone are no word. */
static bool take_word(struct span *rest, struct plain_name *name)
{
    size_t before = name->size;
    for (struct span word;
         name->size == before && name->size < LONGEST_NAME && span_next_word(rest, &word);) {
        append_word(name, word);
    }
    for (struct span word; name->brackets > 0 && span_next_word(rest, &word);) {
        append_word(name, word);
    }
    return name->size > before;
}

/* Takes the longest run of words that names a column; or else one word, and `*column` is -1. */
static bool take_name(const struct tntp_format *format, struct span *rest, int *column)
{
    struct plain_name name = {0};
    struct span ahead = *rest;
    *column = -1;
    for (int words = 0; words < MOST_WORDS_IN_NAME && take_word(&ahead, &name); words++) {
        int found = find_column(format, &name);
        if (words == 0 || found >= 0) {
            *rest = ahead;
            *column = found;
        }
    }
    return name.size > 0;
}

static void add_name(struct tntp_heading *heading, int column)
{
    if (column >= 0 && heading->place[column] >= 0) {
        heading->repeated = column;
    } else if (column >= 0) {
        heading->place[column] = heading->names;
        heading->known++;
    }
    heading->names++;
}

/* Takes the text up to the next separator that stands outside brackets. */
static bool take_cell(struct span *rest, struct span *cell)
{
    size_t size = 0;
    for (int open = 0; size < rest->size; size++) {
        char mark = rest->start[size];
        open += (mark == '(' || mark == '[') - (mark == ')' || mark == ']');
        if (mark == '\t' || (open <= 0 && mark != '\0' && strchr(SEPARATORS, mark) != NULL)) {
            break;
        }
    }
    bool found = rest->size > 0;
    *cell = span_trim((struct span){rest->start, size});
    *rest = span_after(*rest, size + (size < rest->size));
    return found;
}

static bool has_cells(struct span text)
{
    int count = 0;
    for (struct span cell; take_cell(&text, &cell);) {
        count += cell.size > 0;
    }
    return count >= 3;
}

static bool has_unknown_word(const struct tntp_format *format, struct span cell)
{
    int column = 0;
    while (take_name(format, &cell, &column)) {
        if (column < 0) {
            return true;
        }
    }
    return false;
}

/* Without a label such as "Columns:". */
static struct span names_of(struct span text)
{
    const char *colon = memchr(text.start, ':', text.size);
    size_t label = colon ? (size_t)(colon - text.start) + 1 : 0;
    return memchr(text.start, '(', label) || memchr(text.start, '\t', label) ? text : span_after(text, label);
}

struct tntp_heading tntp_heading_read(const struct tntp_format *format, struct span text, int line)
{
    struct tntp_heading heading = {.line = line, .text = text, .repeated = -1, .in_order = true};
    memset(heading.place, -1, sizeof heading.place);
    text = names_of(text);
    bool in_cells = has_cells(text);
    for (struct span cell; heading.names <= TNTP_MOST_CELLS && take_cell(&text, &cell);) {
        if (in_cells && has_unknown_word(format, cell)) {
            add_name(&heading, -1);
            continue;
        }
        for (int column = 0; heading.names <= TNTP_MOST_CELLS && take_name(format, &cell, &column);) {
            /* Nodes are often called A and B, and that B is no factor. */
            bool is_second_node = heading.names == 1 && heading.known == 0 && column >= 0 &&
                                  strncmp(format->columns[column].spellings, " b ", 3) == 0;
            add_name(&heading, is_second_node ? -1 : column);
        }
    }
    for (int column = 0, last = -1; column < format->usual; column++) {
        heading.in_order &= heading.place[column] < 0 || heading.place[column] > last;
        last = heading.place[column] < 0 ? last : heading.place[column];
    }
    return heading;
}

int tntp_heading_rank(const struct tntp_format *format, const struct tntp_heading *heading, int width)
{
    int required = 0;
    for (int column = 0; column < format->count; column++) {
        required += format->columns[column].required;
    }
    bool is_mostly_names = heading->names >= required && 2 * heading->known > heading->names;
    bool tells_another_order = !heading->in_order && heading->known >= required - 1 && heading->known > 2;
    if (2 * heading->known < required ||
        !(heading->names == width || is_mostly_names || tells_another_order)) {
        return 0;
    }
    return 2 * (heading->known < required ? heading->known : required) + (heading->names == width);
}
