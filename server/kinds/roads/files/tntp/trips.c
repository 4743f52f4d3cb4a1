/* X_trips.tntp: blocks of "Origin o", each with entries "d : trips;". */
#include <inttypes.h>
#include <math.h>

#include "common/array.h"
#include "formats/error_text.h"
#include "kinds/roads/files/tntp/lines.h"

enum {
    ZONES,
    TOTAL
};

/* Half a unit in the last written place. A whole number is taken as exact. */
static double rounding_of(struct span number)
{
    const char *point = memchr(number.start, '.', number.size);
    if (point == NULL) {
        return 0;
    }
    double rounding = 0.5;
    const char *at = point + 1;
    for (; at < number.start + number.size && *at >= '0' && *at <= '9'; at++) {
        rounding /= 10;
    }
    double exponent = 0;
    span_number(span_after(number, (size_t)(at - number.start) + (at < number.start + number.size)),
                &exponent);
    return rounding * pow(10, exponent);
}

struct trip_reader {
    struct tntp_lines *lines;
    struct network *network;
    int32_t zones;
    size_t capacity;
    int64_t origin;  /* its number; -1 before the first */
    double sum;      /* of the entries, */
    double rounding; /* and how far their rounding may have moved it */
};

/* Where the nodes count from 1, the first are the zones. Otherwise any may be one. */
static enum status read_zone(const struct trip_reader *reader, const char *name, int64_t *number)
{
    struct tntp_lines *lines = reader->lines;
    TRY(tntp_node_number(lines, tntp_take_field(&lines->text), name, number));
    if (reader->network->numbers == NULL && (*number < 1 || *number > reader->zones)) {
        return tntp_refuse(lines, "the %s is %" PRId64 "; by the header it is a whole number from 1 to %d",
                           name, *number, reader->zones);
    }
    return STATUS_OK;
}

static enum status add_trip(struct trip_reader *reader, int64_t destination, double drivers)
{
    struct tntp_lines *lines = reader->lines;
    struct network *network = reader->network;
    struct trip trip = {tntp_find_node(network, reader->origin), tntp_find_node(network, destination),
                        drivers, lines->line};
    if (trip.origin < 0 || trip.destination < 0) {
        return tntp_refuse(
            lines, "there are trips from %" PRId64 " to %" PRId64 ", but no link has the node %" PRId64,
            reader->origin, destination, trip.origin < 0 ? reader->origin : destination);
    }
    return reader_add_trip(network, &reader->capacity, trip, lines->error);
}

static enum status read_entry(struct trip_reader *reader)
{
    struct tntp_lines *lines = reader->lines;
    int64_t destination = 0;
    double drivers = 0;
    if (reader->origin < 0) {
        return tntp_refuse(lines, "expected Origin, found %s", error_text_quote(lines->text).text);
    }
    TRY(read_zone(reader, "destination", &destination));
    if (!span_is(tntp_take_field(&lines->text), ":")) {
        return tntp_refuse(lines, "expected a colon after destination %" PRId64, destination);
    }
    struct span rest = span_trim(lines->text);
    struct span count = tntp_take_field(&lines->text);
    bool is_next_entry = span_is(tntp_first_field(lines->text), ":");
    if (span_skip(&rest, ";") && (count.size == 0 || is_next_entry)) {
        return tntp_refuse(lines, "the count of trips to %" PRId64 " is empty", destination);
    }
    TRY(tntp_number(lines, count, "count of trips", 0, &drivers));
    reader->sum += drivers;
    reader->rounding += drivers == floor(drivers) ? 0 : rounding_of(count);
    if (reader->sum > MOST_DRIVERS) {
        return tntp_refuse(lines, "there are over %g trips", MOST_DRIVERS);
    }
    return drivers > 0 && reader->origin != destination ? add_trip(reader, destination, drivers) : STATUS_OK;
}

static enum status read_entries(struct trip_reader *reader)
{
    for (struct tntp_lines *lines = reader->lines; tntp_has_row(lines); tntp_advance(lines)) {
        for (struct span word; (word = tntp_first_field(lines->text)).size > 0;) {
            if (span_is(word, "origin")) {
                tntp_take_field(&lines->text);
                TRY(read_zone(reader, "origin", &reader->origin));
            } else {
                TRY(read_entry(reader));
            }
        }
    }
    return STATUS_OK;
}

enum status tntp_read_trips(struct tntp_lines *lines, int32_t zones, struct network *network)
{
    struct tntp_key keys[] = {
        [ZONES] = {"NUMBER OF ZONES", TNTP_MOST_COUNT, .required = true}, [TOTAL] = {"TOTAL OD FLOW"}};
    struct trip_reader reader = {.lines = lines, .network = network, .zones = zones, .origin = -1};
    TRY(tntp_read_header(lines, keys, ARRAY_LENGTH(keys)));
    if (keys[ZONES].value != zones) {
        return error_line(lines->error, keys[ZONES].line, "<NUMBER OF ZONES> is %.0f, but the network has %d",
                          keys[ZONES].value, zones);
    }
    TRY(read_entries(&reader));
    if (keys[TOTAL].line > 0) {
        double slack = reader.rounding + rounding_of(keys[TOTAL].text) + 1e-9 * reader.sum +
                       (reader.rounding > 0 ? 0.5 : 0);
        if (fabs(reader.sum - keys[TOTAL].value) > slack) {
            return error_line(lines->error, keys[TOTAL].line,
                              "<TOTAL OD FLOW> is %.10g, but the trips add up to %.10g", keys[TOTAL].value,
                              reader.sum);
        }
    }
    return network->trip_count > 0 ? STATUS_OK : tntp_refuse(lines, "there are no trips between two zones");
}
