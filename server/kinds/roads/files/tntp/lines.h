/* The lines of a TNTP file: the header of <KEY> value pairs, and rows of fields. */
#ifndef KINDS_ROADS_FILES_TNTP_LINES_H
#define KINDS_ROADS_FILES_TNTP_LINES_H

#include "formats/stream.h"
#include "kinds/roads/files/network_reader.h"

#define TNTP_MOST_COUNT (INT32_MAX - 1)

/* A copy is a bookmark. */
struct tntp_lines {
    struct stream stream;
    struct span text; /* of the current line, without its comment. Empty at the end */
    struct span raw;  /* the same with the white space around it */
    int line;
    struct stream above; /* starts at the comments between the last line and this one */
    bool by_position;    /* as in read_options */
    const char *key;     /* under which the request gives this file; empty for the game's own */
    struct buffer *note; /* on how the files were read */
    struct error *error;
};

struct tntp_key {
    const char *name;
    double most; /* of a count; 0 for any number */
    bool required;
    int line; /* 0 if the header lacks it */
    double value;
    struct span text;
};

/* Goes to the next line that says something. */
void tntp_advance(struct tntp_lines *lines);
/* False at the end, and where another file begins that was joined on. */
bool tntp_has_row(const struct tntp_lines *lines);
/* Empty at the text's end. Fields end at white space and semicolons; a colon is one. */
struct span tntp_take_field(struct span *text);

static inline struct span tntp_first_field(struct span text)
{
    return tntp_take_field(&text);
}

#define tntp_refuse(lines, ...) error_line((lines)->error, (lines)->line, __VA_ARGS__)

enum status tntp_read_header(struct tntp_lines *lines, struct tntp_key *keys, size_t count);
/* Each reads a field, which errors call `name`. The first takes no number under `least`. */
enum status tntp_number(const struct tntp_lines *lines, struct span field, const char *name, double least,
                        double *value);
enum status tntp_node_number(const struct tntp_lines *lines, struct span field, const char *name,
                             int64_t *number);

/* The node with this number, or -1. */
int32_t tntp_find_node(const struct network *network, int64_t number);
int tntp_compare_numbers(const void *left, const void *right);

/* As the network's header gives them. */
struct tntp_counts {
    int32_t zones;
    int32_t nodes;
};

/* The three files, in this order. */
enum status tntp_read_links(struct tntp_lines *lines, const struct read_options *options,
                            struct network *network, struct tntp_counts *counts);
enum status tntp_read_trips(struct tntp_lines *lines, int32_t zones, struct network *network);
enum status tntp_read_places(struct tntp_lines *lines, struct tntp_counts counts, struct network *network);

#endif
