/* A network's nodes and links in the API's documents. */
#include "common/array.h"
#include "kinds/roads/drivers.h"
#include "kinds/roads/parts.h"
#include "protocol/document.h"

/* Longitude and latitude, which GeoJSON takes for granted. */
#define EPSG_OF_GEOJSON 4326

static json_t *describe_node(const struct network *network, int32_t node)
{
    return network->node_labels ? json_string(network->node_labels[node].text)
                                : json_integer(network_number(network, node));
}

json_t *links_describe_play(const struct problem *problem, const struct environment *environment,
                            struct outcome_shares shares, int64_t most_nodes)
{
    (void)most_nodes;
    const struct drivers *drivers = population_of(environment)->own;
    const struct network *network = problem->game.own;
    json_t *places = network->places ? json_array() : json_null();
    for (int32_t node = 0; network->places != NULL && node < network->nodes; node++) {
        document_append(&places, document_numbers(network->places[node], 2));
    }
    bool has_labels = network->numbers != NULL || network->node_labels != NULL;
    json_t *labels = has_labels ? json_array() : json_null();
    for (int32_t node = 0; has_labels && node < network->nodes; node++) {
        document_append(&labels, describe_node(network, node));
    }
    json_t *links = json_array();
    for (int32_t index = 0; index < network->road_count; index++) {
        const struct road *road = &network->roads[index];
        document_append(&links,
                        json_pack("{s:o, s:o, s:f, s:f, s:o, s:o, s:f}", "from",
                                  describe_node(network, road->from), "to", describe_node(network, road->to),
                                  "free_time", road->free, "selfish", drivers->selfish[index], "target",
                                  document_number(shares.target[index]), "played",
                                  document_number(shares.played[index]), "capacity", road->capacity));
    }
    return json_pack("{s:[], s:b, s:o, s:o, s:o}", "nodes", "complete", true, "places", places,
                     "node_numbers", labels, "links", links);
}

static json_t *describe_line(const struct network *network, const struct road *road)
{
    if (network->places == NULL || isnan(network->places[road->from][0]) ||
        isnan(network->places[road->to][0])) {
        return json_null();
    }
    return json_pack("{s:s, s:[o, o]}", "type", "LineString", "coordinates",
                     document_numbers(network->places[road->from], 2),
                     document_numbers(network->places[road->to], 2));
}

static json_t *describe_link(const struct population *population, int32_t index)
{
    const struct drivers *drivers = population->own;
    const struct network *network = drivers->network;
    const struct road *road = &network->roads[index];
    double flow = population->target[index];
    double selfish = drivers->selfish[index];
    double best = drivers->routing.best[index];
    const struct {
        const char *name;
        double value;
    } figures[] = {
        {"flow", flow},
        {"selfish_flow", selfish},
        {"best_flow", best},
        {"time", road->free + road_delay(road, flow)},
        {"selfish_time", road->free + road_delay(road, selfish)},
        {"free_time", road->free},
        {"cost", road->empty + road_delay(road, flow)},
        {"selfish_cost", road->empty + road_delay(road, selfish)},
        {"capacity", road->capacity},
        {"volume_over_capacity", flow / road->capacity},
        {"selfish_volume_over_capacity", selfish / road->capacity},
        {"marginal_toll", isnan(best) ? NAN : road_marginal_toll(road, best)},
    };
    json_t *properties =
        json_pack("{s:i, s:o, s:o}", "link", index + 1, "from", describe_node(network, road->from), "to",
                  describe_node(network, road->to));
    for (size_t at = 0; at < ARRAY_LENGTH(figures); at++) {
        properties = document_join(properties,
                                   json_pack("{s:o}", figures[at].name, document_number(figures[at].value)));
    }
    if (network->road_labels != NULL) {
        properties =
            document_join(properties, json_pack("{s:s}", "link_id", network->road_labels[index].text));
    }
    return json_pack("{s:s, s:o, s:o}", "type", "Feature", "properties", properties, "geometry",
                     describe_line(network, road));
}

json_t *links_describe_target(const struct population *population)
{
    const struct network *network = ((const struct drivers *)population->own)->network;
    json_t *features = json_array();
    for (int32_t index = 0; index < network->road_count; index++) {
        document_append(&features, describe_link(population, index));
    }
    /* RFC 7946 dropped this member, and GDAL still reads it. */
    json_t *system = network->epsg == 0 || network->epsg == EPSG_OF_GEOJSON
                         ? NULL
                         : json_pack("{s:s, s:{s:o}}", "type", "name", "properties", "name",
                                     json_sprintf("urn:ogc:def:crs:EPSG::%d", network->epsg));
    return json_pack("{s:{s:s, s:o*, s:o}}", "links", "type", "FeatureCollection", "crs", system, "features",
                     features);
}
