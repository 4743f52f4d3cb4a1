/* X_net.tntp: the header, and a row for each link. */
#include <inttypes.h>
#include <math.h>

#include "common/array.h"
#include "common/containers/intern.h"
#include "kinds/roads/files/tntp/rows.h"

#define SPARE_NODES 100000

enum {
    ZONES,
    NODES,
    LINKS,
    FIRST_THROUGH,
    TOLL_FACTOR,
    DISTANCE_FACTOR
};

enum {
    FROM,
    TO,
    CAPACITY,
    LENGTH,
    FREE_TIME,
    FACTOR,
    POWER,
    SPEED,
    TOLL,
    TYPE,
    LANES,
    NAME
};

static const struct tntp_column columns[] = {
    [FROM] = {"first node",
              " initnode init initialnode from fromnode fromnodeid fromid tail tailnode anode nodea start "
              "startnode source origin ",
              true},
    [TO] =
        {"second node",
         " termnode term terminalnode to tonode tonodeid toid head headnode bnode nodeb end endnode target "
         "destination ",
         true},
    [CAPACITY] = {"capacity", " capacity cap ", true},
    [LENGTH] = {"length", " length len distance dist linklength "},
    [FREE_TIME] = {"free time",
                   " freeflowtime freetime freeflow freeflowtraveltime fftime fft fftt time traveltime t0 ",
                   true},
    [FACTOR] = {"factor B", " b factorb alpha bpralpha ", true},
    [POWER] = {"power", " power pow beta bprbeta exponent ", true},
    [SPEED] = {"speed", " speed speedlimit freespeed freeflowspeed criticalspeed "},
    [TOLL] = {"toll", " toll "},
    [TYPE] = {"type", " linktype type "},
    [LANES] = {"lanes", " lanes "},
    [NAME] = {"link's name", " linkid id "},
};

static const struct tntp_format format = {
    "link", "init_node term_node capacity length free_flow_time b power speed toll link_type", columns,
    ARRAY_LENGTH(columns), TYPE + 1};

struct link_reader {
    struct tntp_rows rows;
    struct network *network;
    struct tntp_key *keys;
    struct intern numbers; /* of the nodes. The roads hold its ids until all are known */
    int stray_line;        /* of the first number outside 1 to <NUMBER OF NODES>, or 0 */
    int stray_column;
    int64_t stray;
    struct road_charges charges;
};

static enum status read_end(struct link_reader *reader, int column, int32_t *node)
{
    const struct tntp_lines *lines = reader->rows.lines;
    int64_t number = 0;
    TRY(tntp_rows_node(&reader->rows, column, &number));
    if (reader->stray_line == 0 && (number < 1 || number > (int64_t)reader->keys[NODES].value)) {
        reader->stray_line = lines->line;
        reader->stray_column = column;
        reader->stray = number;
    }
    *node = intern_add(&reader->numbers, &number, sizeof number, NULL);
    return *node >= 0 ? STATUS_OK : error_no_memory(lines->error);
}

static enum status read_road(struct link_reader *reader, struct road *road)
{
    const struct tntp_rows *rows = &reader->rows;
    double length = 0;
    double toll = 0;
    *road = (struct road){0};
    TRY(read_end(reader, FROM, &road->from));
    TRY(read_end(reader, TO, &road->to));
    TRY(tntp_rows_number(rows, CAPACITY, 0, &road->capacity));
    if (rows->values[LENGTH].size > 0 || reader->charges.distance_factor > 0) {
        TRY(tntp_rows_number(rows, LENGTH, -INFINITY, &length));
    }
    TRY(tntp_rows_number(rows, FREE_TIME, 0, &road->free));
    TRY(tntp_rows_number(rows, FACTOR, 0, &road->b));
    TRY(tntp_rows_number(rows, POWER, 0, &road->power));
    if (reader->charges.toll_factor > 0 && rows->heading.place[TOLL] >= 0) {
        TRY(tntp_rows_number(rows, TOLL, -INFINITY, &toll));
    } else if (!span_number(rows->values[TOLL], &toll)) {
        toll = 0;
    }
    return reader_charge_road(&reader->charges, road, toll, length, rows->lines->line, rows->lines->error);
}

static enum status check_counts(const struct link_reader *reader)
{
    const struct tntp_key *keys = reader->keys;
    struct error *error = reader->rows.lines->error;
    int32_t roads = reader->network->road_count;
    if (roads != keys[LINKS].value) {
        return error_line(error, keys[LINKS].line, "<NUMBER OF LINKS> is %.0f, but the file has %d",
                          keys[LINKS].value, roads);
    }
    if (keys[ZONES].value > keys[NODES].value || keys[NODES].value > 2.0 * roads + SPARE_NODES) {
        return error_line(error, keys[NODES].line,
                          "<NUMBER OF NODES> is %.0f, which does not fit %.0f zones and %d links",
                          keys[NODES].value, keys[ZONES].value, roads);
    }
    if (reader->numbers.count > keys[NODES].value) {
        return error_line(error, reader->stray_line,
                          "the %s is %" PRId64 ", and the links join %d nodes, but <NUMBER OF NODES> is %.0f",
                          columns[reader->stray_column].name, reader->stray, reader->numbers.count,
                          keys[NODES].value);
    }
    return STATUS_OK;
}

static int64_t number_of(const struct link_reader *reader, int32_t id)
{
    int64_t number = 0;
    memcpy(&number, intern_key(&reader->numbers, id, &(size_t){0}), sizeof number);
    return number;
}

static enum status number_nodes(struct link_reader *reader)
{
    struct network *network = reader->network;
    network->nodes = (int32_t)reader->keys[NODES].value;
    if (reader->stray_line > 0) {
        int64_t *numbers = array_new((size_t)reader->numbers.count, sizeof *numbers);
        TRY(memory_status(numbers != NULL, reader->rows.lines->error));
        for (int32_t id = 0; id < reader->numbers.count; id++) {
            numbers[id] = number_of(reader, id);
        }
        qsort(numbers, (size_t)reader->numbers.count, sizeof *numbers, tntp_compare_numbers);
        network->numbers = numbers;
        network->nodes = reader->numbers.count;
    }
    for (struct road *road = network->roads; road < network->roads + network->road_count; road++) {
        road->from = tntp_find_node(network, number_of(reader, road->from));
        road->to = tntp_find_node(network, number_of(reader, road->to));
    }
    return STATUS_OK;
}

/* With numbers of the file's own, the header could also mean a place in their order. */
static void bar_zones(const struct link_reader *reader)
{
    struct network *network = reader->network;
    int64_t first = (int64_t)reader->keys[FIRST_THROUGH].value;
    while (first > 1 && network->first_through < network->nodes &&
           network_number(network, network->first_through) < first) {
        network->first_through++;
    }
    if (reader->keys[FIRST_THROUGH].line == 0) {
        reader_note(reader->rows.lines->note,
                    "the header has no <FIRST THRU NODE>, so routes may pass through every node, zones too");
    } else if (first > 1 && network->first_through == 0) {
        reader_note(reader->rows.lines->note,
                    "no node's number is below <FIRST THRU NODE>, so routes may pass through every node");
    } else if (first == 1 && tntp_find_node(network, 0) >= 0) {
        reader_note(reader->rows.lines->note,
                    "<FIRST THRU NODE> 1 is taken to let routes pass through node 0 too");
    }
}

static void free_reader(struct link_reader *reader)
{
    intern_free(&reader->numbers);
}

enum status tntp_read_links(struct tntp_lines *lines, const struct read_options *options,
                            struct network *network, struct tntp_counts *counts)
{
    struct tntp_key keys[] = {[ZONES] = {"NUMBER OF ZONES", TNTP_MOST_COUNT, .required = true},
                              [NODES] = {"NUMBER OF NODES", TNTP_MOST_COUNT, .required = true},
                              [LINKS] = {"NUMBER OF LINKS", TNTP_MOST_COUNT, .required = true},
                              [FIRST_THROUGH] = {"FIRST THRU NODE", MOST_NODE_NUMBER},
                              [TOLL_FACTOR] = {"TOLL FACTOR", .value = NAN},
                              [DISTANCE_FACTOR] = {"DISTANCE FACTOR", .value = NAN}};
    struct stream start = lines->above;
    /* The release that read by position knew no factors. */
    TRY(tntp_read_header(lines, keys, lines->by_position ? TOLL_FACTOR : ARRAY_LENGTH(keys)));
    lines->above = start;
    *counts = (struct tntp_counts){(int32_t)keys[ZONES].value, (int32_t)keys[NODES].value};
    SCOPED(free_reader)
    struct link_reader reader = {
        .rows = {.format = &format, .lines = lines},
        .network = network,
        .keys = keys,
        .charges = reader_charges(options, keys[TOLL_FACTOR].value, keys[DISTANCE_FACTOR].value)};
    for (size_t capacity = 0; tntp_rows_next(&reader.rows);) {
        TRY(memory_status(array_reserve(network->roads, capacity, network->road_count + 1), lines->error));
        TRY(read_road(&reader, &network->roads[network->road_count++]));
    }
    TRY(lines->error->status);
    TRY(check_counts(&reader));
    TRY(number_nodes(&reader));
    bar_zones(&reader);
    reader_note_charges(&reader.charges, lines->note);
    if (reader.charges.toll_factor > 0 && reader.rows.heading.place[TOLL] < 0) {
        reader_note(lines->note, "the heading names no toll, so the toll factor changes nothing");
    }
    return lines->by_position ? STATUS_OK : reader_mark_parallel(network, lines->error);
}
