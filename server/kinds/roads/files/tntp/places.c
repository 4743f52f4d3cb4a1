/* X_node.tntp: a row of coordinates for each node. */
#include <inttypes.h>
#include <math.h>

#include "common/array.h"
#include "kinds/roads/files/tntp/rows.h"

enum {
    NODE,
    X,
    Y
};

static const struct tntp_column columns[] = {
    [NODE] = {"node", " node nodeid nodenumber id n ", true},
    [X] = {"coordinate X", " x xcoord xcoordinate lon long lng longitude easting ", true},
    [Y] = {"coordinate Y", " y ycoord ycoordinate lat latitude northing ", true},
};

static const struct tntp_format format = {"node", "node x y", columns, ARRAY_LENGTH(columns),
                                          ARRAY_LENGTH(columns)};

/* `spare` counts the nodes that the header has and the network leaves out, since no link touches them. */
static enum status read_place(const struct tntp_rows *rows, struct network *network, int32_t *spare)
{
    const struct tntp_lines *lines = rows->lines;
    int64_t number = 0;
    double x = 0;
    double y = 0;
    TRY(tntp_rows_node(rows, NODE, &number));
    TRY(tntp_rows_number(rows, X, -INFINITY, &x));
    TRY(tntp_rows_number(rows, Y, -INFINITY, &y));
    int32_t node = tntp_find_node(network, number);
    if (node < 0) {
        return --*spare >= 0 ? STATUS_OK : tntp_refuse(lines, "the network has no node %" PRId64, number);
    }
    double *place = network->places[node];
    if (!lines->by_position && !isnan(place[0]) && (place[0] != x || place[1] != y)) {
        return tntp_refuse(lines, "node %" PRId64 " has other coordinates on an earlier line", number);
    }
    place[0] = x;
    place[1] = y;
    return STATUS_OK;
}

enum status tntp_read_places(struct tntp_lines *lines, struct tntp_counts counts, struct network *network)
{
    network->places = array_new((size_t)network->nodes, sizeof *network->places);
    TRY(memory_status(network->places != NULL, lines->error));
    for (int32_t node = 0; node < network->nodes; node++) {
        network->places[node][0] = network->places[node][1] = NAN;
    }
    if (lines->by_position && !span_number(tntp_first_field(lines->text), &(double){0})) {
        tntp_advance(lines);
    }
    struct tntp_rows rows = {.format = &format, .lines = lines};
    int32_t spare = counts.nodes - network->nodes;
    while (tntp_rows_next(&rows)) {
        TRY(read_place(&rows, network, &spare));
    }
    return lines->error->status;
}
