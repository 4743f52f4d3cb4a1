/* link.csv. The specification has no function for a link's time, so its parameters are the columns that
 * DTALite and Path4GMNS add. */
#include <math.h>

#include "common/array.h"
#include "formats/cell.h"
#include "formats/error_text.h"
#include "kinds/roads/files/gmns/parts.h"

#define USUAL_ALPHA 0.15
#define USUAL_BETA 4
#define USES_OF_CARS "all auto autos car cars drive sov hov hov2 hov3 hov3+"
#define OTHER_USES                                                                                           \
    "none walk ped pedestrian foot bike bicycle bus transit rail railway tram ferry truck parking shoulder"

enum {
    FROM,
    TO,
    LINK,
    DIRECTED,
    DIRECTION,
    USES,
    CAPACITY,
    LANES,
    LENGTH,
    SPEED,
    TOLL,
    FREE_TIME,
    ALPHA,
    BETA
};

static const struct gmns_column columns[] = {
    [FROM] = {"from_node_id", .spellings = "fromnodeid"},
    [TO] = {"to_node_id", .spellings = "tonodeid"},
    [LINK] = {"link_id", .spellings = "linkid"},
    [DIRECTED] = {"directed", .spellings = "directed"},
    [DIRECTION] = {"dir_flag", .spellings = "dirflag"},
    [USES] = {"allowed_uses", .spellings = "alloweduses"},
    [CAPACITY] = {"capacity", "capacity", true},
    [LANES] = {"lanes", "lanes", true},
    [LENGTH] = {"length", "length", true},
    [SPEED] = {"free_speed", "freespeed", true},
    [TOLL] = {"toll", "toll", true},
    [FREE_TIME] = {"vdf_fftt", "vdffftt vdffftt1 fftt freeflowtime", true},
    [ALPHA] = {"vdf_alpha", "vdfalpha vdfalpha1 bpralpha alpha", true},
    [BETA] = {"vdf_beta", "vdfbeta vdfbeta1 bprbeta beta", true},
};

const struct gmns_format gmns_links = {"link.csv", columns, ARRAY_LENGTH(columns), TO + 1};

struct gmns_link_reader {
    struct gmns_reader *reader;
    struct gmns_table table;
    struct road_charges charges;
    size_t road_capacity;
    size_t label_capacity;
    /* The links that needed a choice. */
    int32_t closed;
    int32_t unknown_uses;
    int32_t two_way;
    int32_t timed;
    int32_t lacking[ARRAY_LENGTH(columns)];
};

static enum status read_or(struct gmns_link_reader *links, int column, double usual, double *value)
{
    *value = usual;
    links->lacking[column] += !gmns_has(&links->table, column);
    return gmns_has(&links->table, column) ? gmns_number(&links->table, column, 0, value) : STATUS_OK;
}

/* A use that is not known may be a group of the network's own, and is taken to include cars. */
static bool allows_cars(struct gmns_link_reader *links)
{
    struct span uses = links->table.values[USES];
    bool has_unknown = false;
    if (uses.size == 0) {
        return true;
    }
    char separator = memchr(uses.start, ';', uses.size) ? ';' : ',';
    for (struct span use; span_split(&uses, separator, &use);) {
        if (cell_is_one_of(use, USES_OF_CARS)) {
            return true;
        }
        has_unknown |= use.size > 0 && !cell_is_one_of(use, OTHER_USES);
    }
    links->unknown_uses += has_unknown;
    return has_unknown;
}

static enum status read_directed(struct gmns_link_reader *links, bool *directed)
{
    const struct gmns_table *table = &links->table;
    struct span text = table->values[DIRECTED];
    *directed = !cell_is_one_of(text, "false 0 0.0 no");
    if (table->place[DIRECTED] > 0) {
        return !*directed || cell_is_one_of(text, "true 1 1.0 yes")
                   ? STATUS_OK
                   : gmns_refuse(table, "expected true or false for directed, found %s",
                                 error_text_quote(text).text);
    }
    links->lacking[DIRECTED]++;
    return gmns_has(table, DIRECTION) && !cell_is_one_of(table->values[DIRECTION], "1 1.0")
               ? gmns_refuse(table,
                             "the dir_flag is %s, which leaves open which way the link goes; add the "
                             "column directed",
                             error_text_quote(table->values[DIRECTION]).text)
               : STATUS_OK;
}

static enum status read_free_time(struct gmns_link_reader *links, double length, double *time)
{
    const struct gmns_table *table = &links->table;
    if (gmns_has(table, FREE_TIME)) {
        links->timed++;
        return gmns_number(table, FREE_TIME, 0, time);
    }
    double speed = 0;
    if (!gmns_has(table, LENGTH) || !gmns_has(table, SPEED)) {
        return gmns_refuse(table,
                           "the link has no %s; its time needs a length and a free_speed, or a vdf_fftt",
                           columns[gmns_has(table, LENGTH) ? SPEED : LENGTH].name);
    }
    TRY(gmns_number(table, SPEED, 0, &speed));
    links->lacking[FREE_TIME]++;
    *time = (links->reader->minutes > 0 ? links->reader->minutes : 60) * length / speed;
    return speed > 0 ? STATUS_OK
                     : gmns_refuse(table, "the free_speed is 0, so the link's time is not defined");
}

static enum status read_costs(struct gmns_link_reader *links, double lanes, struct road *road)
{
    const struct gmns_table *table = &links->table;
    double length = 0;
    double toll = 0;
    if (gmns_has(table, LENGTH) || links->charges.distance_factor > 0) {
        TRY(gmns_number(table, LENGTH, 0, &length));
    }
    if (gmns_has(table, TOLL)) {
        TRY(gmns_number(table, TOLL, -INFINITY, &toll));
    }
    TRY(read_free_time(links, length, &road->free));
    TRY(read_or(links, ALPHA, USUAL_ALPHA, &road->b));
    TRY(read_or(links, BETA, USUAL_BETA, &road->power));
    if (gmns_has(table, CAPACITY) || road->free * road->b > 0) {
        TRY(gmns_number(table, CAPACITY, 0, &road->capacity));
    }
    road->capacity *= lanes;
    return reader_charge_road(&links->charges, road, toll, length, table->csv.line, table->error);
}

static enum status add_road(struct gmns_link_reader *links, struct road road, const struct network_label *id)
{
    struct network *network = links->reader->network;
    size_t count = (size_t)network->road_count + 1;
    TRY(memory_status(array_reserve(network->roads, links->road_capacity, count) &&
                          array_reserve(network->road_labels, links->label_capacity, count),
                      links->table.error));
    network->road_labels[network->road_count] = *id;
    network->roads[network->road_count++] = road;
    return STATUS_OK;
}

static enum status read_id(struct gmns_link_reader *links, struct network_label *id)
{
    const struct gmns_table *table = &links->table;
    bool added = false;
    if (!gmns_has(table, LINK)) {
        return STATUS_OK;
    }
    TRY(gmns_id(table, LINK, id));
    TRY(memory_status(intern_add(&links->reader->link_ids, id->text, strlen(id->text), &added) >= 0,
                      table->error));
    return added ? STATUS_OK
                 : gmns_refuse(table, "the link_id %s is on an earlier line too",
                               error_text_quote(table->values[LINK]).text);
}

static enum status read_link(struct gmns_link_reader *links)
{
    const struct gmns_table *table = &links->table;
    struct network_label id = {0};
    struct road road = {0};
    double lanes = 0;
    bool directed = true;
    TRY(read_id(links, &id));
    TRY(gmns_node(links->reader, table, FROM, &road.from));
    TRY(gmns_node(links->reader, table, TO, &road.to));
    if (!allows_cars(links)) {
        links->closed++;
        return STATUS_OK;
    }
    TRY(read_or(links, LANES, 1, &lanes));
    if (lanes == 0) {
        links->closed++;
        return STATUS_OK;
    }
    TRY(read_directed(links, &directed));
    TRY(read_costs(links, lanes, &road));
    TRY(add_road(links, road, &id));
    if (directed) {
        return STATUS_OK;
    }
    struct road back = road;
    back.from = road.to;
    back.to = road.from;
    links->two_way++;
    return add_road(links, back, &id);
}

static void note_choices(const struct gmns_link_reader *links)
{
    struct gmns_reader *reader = links->reader;
    const struct {
        int32_t count;
        const char *choice;
    } choices[] = {
        {links->closed, "left out, as closed to cars or without lanes"},
        {links->unknown_uses, "taken to be open to cars, though the allowed_uses are not known"},
        {links->two_way, "not directed, and taken to have the lanes and capacity each way"},
        {links->lacking[DIRECTED], "taken to be directed"},
        {links->lacking[LANES], "taken to have one lane"},
        {links->table.place[SPEED] > 0 ? links->timed : 0, "timed by vdf_fftt, and not by free_speed"},
        {reader->minutes > 0 ? 0 : links->lacking[FREE_TIME],
         "timed with free_speed in units of length an hour, since no config.csv gives units"},
        {links->lacking[ALPHA], "given the vdf_alpha 0.15"},
        {links->lacking[BETA], "given the vdf_beta 4"},
    };
    for (size_t at = 0; at < ARRAY_LENGTH(choices); at++) {
        if (choices[at].count > 0) {
            reader_note(&reader->note, "%d link%s %s", choices[at].count,
                        choices[at].count == 1 ? " is" : "s are", choices[at].choice);
        }
    }
    reader_note_charges(&links->charges, &reader->note);
}

enum status gmns_read_links(struct gmns_reader *reader, struct stream text)
{
    struct gmns_link_reader links = {reader, .charges = reader_charges(reader->options, NAN, NAN)};
    TRY(gmns_table_open(&links.table, &gmns_links, text, reader->error));
    while (gmns_table_next(&links.table)) {
        TRY(read_link(&links));
    }
    TRY(reader->error->status);
    if (reader->network->road_count == 0) {
        return gmns_refuse(&links.table, "there are no links for cars");
    }
    note_choices(&links);
    return reader_mark_parallel(reader->network, reader->error);
}
