/* A road network in the General Modeling Network Specification (GMNS). The game's file is link.csv, the
 * options' nodes are node.csv, their trips demand.csv, and their config config.csv. */
#include "kinds/roads/files/gmns/parts.h"
#include "kinds/roads/parts.h"

bool gmns_recognises(struct stream text, const struct read_options *options)
{
    return options->table == TABLE_AUTO && !options->roads_by_position &&
           (gmns_table_is(&gmns_links, text) || gmns_table_is(&gmns_nodes, text) ||
            gmns_table_is(&gmns_demand, text));
}

static void free_reader(struct gmns_reader *reader)
{
    buffer_free(&reader->note);
    intern_free(&reader->node_ids);
    intern_free(&reader->zone_ids);
    intern_free(&reader->link_ids);
    free(reader->zones);
}

static enum status blame(enum status status, const char *key, struct error *error)
{
    if (status != STATUS_OK) {
        error_blame(error, key);
    }
    return status;
}

static enum status read_companion(struct gmns_reader *reader, struct span file,
                                  enum status (*read)(struct gmns_reader *reader, struct stream text))
{
    SCOPED(buffer_free) struct buffer storage = {0};
    struct stream text;
    TRY(stream_open(&text, file.start, file.size, &storage, reader->error));
    return read(reader, text);
}

static enum status check_given(struct span file, const char *name, const char *key, struct error *error)
{
    return file.start != NULL
               ? STATUS_OK
               : error_set(error, STATUS_INVALID,
                           "the network's %s is missing: put it beside links that are named link.csv or "
                           "X_link.csv, or name it with --%s (%s_text or %s_base64 in a request)",
                           name, key, key, key);
}

enum status gmns_read(struct stream text, const struct read_options *options,
                      const struct game_limits *limits, struct game_outline *game, struct error *error)
{
    SCOPED(free_reader) struct gmns_reader reader = {game->own, options, .error = error};
    if (!gmns_table_is(&gmns_links, text)) {
        return error_set(error, STATUS_INVALID,
                         "this table has the nodes or the demand of a road network; give its link.csv");
    }
    TRY(check_given(options->nodes, gmns_nodes.file, "nodes", error));
    TRY(check_given(options->trips, gmns_demand.file, "trips", error));
    if (options->config.start != NULL) {
        TRY(blame(read_companion(&reader, options->config, gmns_read_config), "config", error));
    }
    TRY(blame(read_companion(&reader, options->nodes, gmns_read_nodes), "nodes", error));
    TRY(gmns_read_links(&reader, text));
    TRY(blame(read_companion(&reader, options->trips, gmns_read_demand), "trips", error));
    TRY(blame(reader_seat_trips(game, "the centroids", limits, error), "trips", error));
    return reader_finish(game, &reader.note, error);
}
