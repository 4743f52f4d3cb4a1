#include "kinds/roads/network.h"

#include <inttypes.h>
#include <stdio.h>

void network_free(void *own)
{
    struct network *network = own;
    free(network->numbers);
    free(network->node_labels);
    free(network->roads);
    free(network->road_labels);
    free(network->trips);
    free(network->places);
    free(network);
}

double network_all_drivers(const struct network *network)
{
    double drivers = 0;
    for (int32_t trip = 0; trip < network->trip_count; trip++) {
        drivers += network->trips[trip].drivers;
    }
    return drivers;
}

struct network_label network_label(const struct network *network, int32_t node)
{
    if (network->node_labels != NULL) {
        return network->node_labels[node];
    }
    struct network_label label;
    snprintf(label.text, sizeof label.text, "%" PRId64, network_number(network, node));
    return label;
}
