/* node.csv: the nodes, with their coordinates and their zones. */
#include <math.h>

#include "common/array.h"
#include "common/text/number.h"
#include "formats/cell.h"
#include "formats/error_text.h"
#include "kinds/roads/files/gmns/parts.h"

enum {
    NODE,
    X,
    Y,
    ZONE,
    TYPE
};

static const struct gmns_column columns[] = {
    [NODE] = {"node_id", .spellings = "nodeid"},
    [X] = {"x_coord", "xcoord", true},
    [Y] = {"y_coord", "ycoord", true},
    [ZONE] = {"zone_id", .spellings = "zoneid"},
    [TYPE] = {"node_type", .spellings = "nodetype"},
};

const struct gmns_format gmns_nodes = {"node.csv", columns, ARRAY_LENGTH(columns), Y + 1};

struct gmns_node_row {
    struct network_label id;
    int64_t number; /* -1 if the id is none */
    double place[2];
    int32_t zone; /* or -1 */
    bool is_centroid;
    int line;
};

static enum status read_node(struct gmns_reader *reader, const struct gmns_table *table,
                             struct gmns_node_row *node)
{
    *node = (struct gmns_node_row){.zone = -1, .line = table->csv.line};
    TRY(gmns_id(table, NODE, &node->id));
    if (strpbrk(node->id.text, ",\"\r\n") != NULL) {
        return gmns_refuse(table, "the node_id %s has a comma, a quote or a line's end",
                           error_text_quote(table->values[NODE]).text);
    }
    if (cell_is_one_of(table->values[NODE], "total totals sum")) {
        return gmns_refuse(table, "the row %s looks like a spreadsheet's sum, and no node; remove it",
                           error_text_quote(table->values[NODE]).text);
    }
    if (!number_parse_integer(node->id.text, strlen(node->id.text), &node->number) || node->number < 0 ||
        (double)node->number > MOST_NODE_NUMBER) {
        node->number = -1;
    }
    TRY(gmns_number(table, X, -INFINITY, &node->place[0]));
    TRY(gmns_number(table, Y, -INFINITY, &node->place[1]));
    node->is_centroid = span_is(table->values[TYPE], "centroid");
    if (gmns_has(table, ZONE)) {
        struct network_label zone;
        TRY(gmns_id(table, ZONE, &zone));
        node->zone = intern_add(&reader->zone_ids, zone.text, strlen(zone.text), NULL);
        TRY(memory_status(node->zone >= 0, reader->error));
    }
    return STATUS_OK;
}

/* Centroids first, and then as in TNTP, so that the order of the rows changes nothing. */
static int compare_nodes(const void *left, const void *right)
{
    const struct gmns_node_row *a = left;
    const struct gmns_node_row *b = right;
    if (a->is_centroid != b->is_centroid) {
        return b->is_centroid - a->is_centroid;
    }
    if (a->number != b->number) {
        return a->number < b->number ? -1 : 1;
    }
    int order = strcmp(a->id.text, b->id.text);
    return order != 0 ? order : a->line - b->line;
}

static enum status add_nodes(struct gmns_reader *reader, const struct gmns_node_row *rows, size_t count)
{
    struct network *network = reader->network;
    bool are_numbers = true;
    for (size_t at = 0; at < count; at++) {
        are_numbers = are_numbers && rows[at].number >= 0;
    }
    network->numbers = are_numbers ? array_new(count, sizeof *network->numbers) : NULL;
    network->node_labels = are_numbers ? NULL : array_new(count, sizeof *network->node_labels);
    network->places = array_new(count, sizeof *network->places);
    reader->zones = array_new((size_t)reader->zone_ids.count, sizeof *reader->zones);
    TRY(memory_status((network->numbers || network->node_labels) && network->places && reader->zones,
                      reader->error));
    for (const struct gmns_node_row *row = rows; row < rows + count; row++) {
        bool added = false;
        int32_t node = intern_add(&reader->node_ids, row->id.text, strlen(row->id.text), &added);
        TRY(memory_status(node >= 0, reader->error));
        if (!added) {
            return error_line(reader->error, row->line, "the node_id %s is on line %d too", row->id.text,
                              rows[node].line);
        }
        if (are_numbers) {
            network->numbers[node] = row->number;
        } else {
            network->node_labels[node] = row->id;
        }
        memcpy(network->places[node], row->place, sizeof row->place);
        if (row->zone >= 0) {
            struct gmns_zone *zone = &reader->zones[row->zone];
            zone->node = zone->nodes++ == 0 ? node : zone->node;
            zone->centroids += row->is_centroid;
        }
        network->first_through += row->is_centroid;
        network->nodes++;
    }
    return STATUS_OK;
}

enum status gmns_read_nodes(struct gmns_reader *reader, struct stream text)
{
    SCOPED(buffer_free) struct buffer rows = {0};
    size_t count = 0;
    struct gmns_table table;
    TRY(gmns_table_open(&table, &gmns_nodes, text, reader->error));
    for (; gmns_table_next(&table); count++) {
        struct gmns_node_row *row = buffer_extend(&rows, sizeof *row);
        TRY(memory_status(row != NULL, reader->error));
        TRY(read_node(reader, &table, row));
    }
    TRY(reader->error->status);
    if (count == 0) {
        return gmns_refuse(&table, "there are no nodes");
    }
    qsort(rows.data, count, sizeof(struct gmns_node_row), compare_nodes);
    return add_nodes(reader, (const void *)rows.data, count);
}

enum status gmns_node(const struct gmns_reader *reader, const struct gmns_table *table, int column,
                      int32_t *node)
{
    struct network_label id;
    TRY(gmns_id(table, column, &id));
    *node = intern_find(&reader->node_ids, id.text, strlen(id.text));
    return *node >= 0 ? STATUS_OK
                      : gmns_refuse(table, "the %s is %s, and node.csv has no such node",
                                    table->format->columns[column].name,
                                    error_text_quote(table->values[column]).text);
}
