/* The tables of GMNS, and what their readers hand on to each other. */
#ifndef KINDS_ROADS_FILES_GMNS_PARTS_H
#define KINDS_ROADS_FILES_GMNS_PARTS_H

#include "common/containers/intern.h"
#include "kinds/roads/files/gmns/table.h"
#include "kinds/roads/files/network_reader.h"

/* The nodes that have a zone's id. Its trips start and end at its one centroid, or else its one node. */
struct gmns_zone {
    int32_t nodes;
    int32_t centroids;
    int32_t node;
};

struct gmns_reader {
    struct network *network;
    const struct read_options *options;
    struct buffer note;
    struct intern node_ids; /* in the network's order */
    struct intern zone_ids;
    struct intern link_ids;
    struct gmns_zone *zones;
    double minutes; /* that a length of 1 takes at a speed of 1; 0 if no units are given */
    struct error *error;
};

extern const struct gmns_format gmns_nodes, gmns_links, gmns_demand;

/* In this order. */
enum status gmns_read_config(struct gmns_reader *reader, struct stream text);
enum status gmns_read_nodes(struct gmns_reader *reader, struct stream text);
enum status gmns_read_links(struct gmns_reader *reader, struct stream text);
enum status gmns_read_demand(struct gmns_reader *reader, struct stream text);

/* The node that a column names. */
enum status gmns_node(const struct gmns_reader *reader, const struct gmns_table *table, int column,
                      int32_t *node);

#endif
