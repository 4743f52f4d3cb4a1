/* demand.csv: the trips between zones. It is no part of the specification, but its programs agree on it. */
#include "common/array.h"
#include "formats/error_text.h"
#include "kinds/roads/files/gmns/parts.h"

enum {
    ORIGIN,
    DESTINATION,
    VOLUME
};

static const struct gmns_column columns[] = {
    [ORIGIN] = {"o_zone_id", .spellings = "ozoneid fromzoneid origzoneid origtaz origin"},
    [DESTINATION] = {"d_zone_id", .spellings = "dzoneid tozoneid destzoneid desttaz destination"},
    [VOLUME] = {"volume", "volume demand trips total", true},
};

const struct gmns_format gmns_demand = {"demand.csv", columns, ARRAY_LENGTH(columns), VOLUME + 1};

static enum status read_zone(const struct gmns_reader *reader, const struct gmns_table *table, int column,
                             int32_t *node)
{
    if (reader->zone_ids.count == 0) {
        return gmns_node(reader, table, column, node);
    }
    struct network_label id;
    TRY(gmns_id(table, column, &id));
    int32_t found = intern_find(&reader->zone_ids, id.text, strlen(id.text));
    struct error_text name = error_text_quote(table->values[column]);
    if (found < 0) {
        return gmns_refuse(table, "the %s is %s, and no node in node.csv has that zone_id",
                           columns[column].name, name.text);
    }
    const struct gmns_zone *zone = &reader->zones[found];
    *node = zone->node;
    return zone->nodes == 1 || zone->centroids == 1
               ? STATUS_OK
               : gmns_refuse(table,
                             "the zone %s has %d nodes in node.csv; give exactly one of them the node_type "
                             "centroid, to say where its trips start and end",
                             name.text, zone->nodes);
}

static enum status read_trip(struct gmns_reader *reader, const struct gmns_table *table, size_t *capacity,
                             double *total)
{
    struct trip trip = {.line = table->csv.line};
    TRY(gmns_number(table, VOLUME, 0, &trip.drivers));
    *total += trip.drivers;
    if (*total > MOST_DRIVERS) {
        return gmns_refuse(table, "there are over %g trips", MOST_DRIVERS);
    }
    if (trip.drivers == 0) {
        return STATUS_OK;
    }
    TRY(read_zone(reader, table, ORIGIN, &trip.origin));
    TRY(read_zone(reader, table, DESTINATION, &trip.destination));
    return trip.origin == trip.destination ? STATUS_OK
                                           : reader_add_trip(reader->network, capacity, trip, reader->error);
}

enum status gmns_read_demand(struct gmns_reader *reader, struct stream text)
{
    struct gmns_table table;
    size_t capacity = 0;
    double total = 0;
    TRY(gmns_table_open(&table, &gmns_demand, text, reader->error));
    while (gmns_table_next(&table)) {
        TRY(read_trip(reader, &table, &capacity, &total));
    }
    TRY(reader->error->status);
    if (reader->zone_ids.count == 0) {
        reader_note(&reader->note, "no node has a zone_id, so the zones of the demand are taken to be nodes");
    }
    if (reader->network->first_through == 0) {
        reader_note(&reader->note, "no node's node_type is centroid, so routes may pass through every node");
    }
    return reader->network->trip_count > 0 ? STATUS_OK
                                           : gmns_refuse(&table, "there are no trips between two zones");
}
