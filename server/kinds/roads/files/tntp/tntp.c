/* A road network in the TNTP format. Its trips and coordinates are files of their own, or are joined on. */
#include <math.h>

#include "formats/error_text.h"
#include "kinds/roads/files/tntp/lines.h"
#include "kinds/roads/parts.h"

static enum status check_end(const struct tntp_lines *lines)
{
    return lines->text.size == 0 ? STATUS_OK
                                 : tntp_refuse(lines, "expected the end of the file, found %s",
                                               error_text_quote(lines->text).text);
}

/* Goes on to a file of its own, if there is one. Errors from then on are that file's. */
static enum status turn_to(struct tntp_lines *lines, struct span file, const char *key,
                           struct buffer *storage)
{
    if (file.start == NULL) {
        return STATUS_OK;
    }
    TRY(check_end(lines));
    lines->key = key;
    buffer_free(storage);
    TRY(stream_open(&lines->stream, file.start, file.size, storage, lines->error));
    lines->line = 1;
    tntp_advance(lines);
    return STATUS_OK;
}

static bool has_places(const struct network *network)
{
    for (int32_t node = 0; network->places != NULL && node < network->nodes; node++) {
        if (!isnan(network->places[node][0])) {
            return true;
        }
    }
    return false;
}

static enum status read_files(struct tntp_lines *lines, const struct read_options *options,
                              const struct game_limits *limits, struct game_outline *game)
{
    struct network *network = game->own;
    struct tntp_counts counts = {0};
    TRY(tntp_read_links(lines, options, network, &counts));
    if (options->trips.start == NULL && lines->text.size == 0) {
        return error_set(lines->error, STATUS_INVALID,
                         "the network's trips are missing: put X_trips.tntp beside X_net.tntp, or name it "
                         "with --trips (trips_text or trips_base64 in a request)");
    }
    SCOPED(buffer_free) struct buffer storage = {0};
    TRY(turn_to(lines, options->trips, "trips", &storage));
    TRY(tntp_read_trips(lines, counts.zones, network));
    TRY(reader_seat_trips(game, "the nodes below <FIRST THRU NODE>", limits, lines->error));
    TRY(turn_to(lines, options->nodes, "nodes", &storage));
    if (lines->text.size > 0) {
        TRY(tntp_read_places(lines, counts, network));
    }
    if (options->nodes.start != NULL && !has_places(network)) {
        reader_note(lines->note, "the file of the nodes has no coordinates");
    }
    return check_end(lines);
}

bool tntp_recognises(struct stream text, const struct read_options *options)
{
    struct tntp_lines lines = {text, .by_position = options->roads_by_position};
    tntp_advance(&lines);
    for (; options->table != TABLE_VERSION_1 && span_skip(&lines.text, "<"); tntp_advance(&lines)) {
        if (span_is((struct span){lines.text.start, lines.text.size < 9 ? 0 : 9}, "NUMBER OF")) {
            return true;
        }
    }
    return false;
}

enum status tntp_read(struct stream text, const struct read_options *options,
                      const struct game_limits *limits, struct game_outline *game, struct error *error)
{
    if (options->config.start != NULL) {
        return error_field(error, "config", "this file goes with a network in GMNS, and the game is in TNTP");
    }
    SCOPED(buffer_free) struct buffer note = {0};
    struct tntp_lines lines = {text, .by_position = options->roads_by_position, .key = "", .note = &note,
                               .error = error};
    tntp_advance(&lines);
    if (read_files(&lines, options, limits, game) != STATUS_OK) {
        error_blame(error, lines.key);
        return error->status;
    }
    return reader_finish(game, &note, error);
}
