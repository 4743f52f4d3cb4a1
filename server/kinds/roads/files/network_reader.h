/* What the readers of road networks share: the costs of links, and the checks of a whole network. */
#ifndef KINDS_ROADS_FILES_NETWORK_READER_H
#define KINDS_ROADS_FILES_NETWORK_READER_H

#include "kinds/roads/network.h"
#include "problem/problem.h"

/* Programs that read JSON keep such a number exactly. */
#define MOST_NODE_NUMBER 999999999999999.0
#define MOST_DRIVERS 1e15

/* Adds a clause to the note on how the files were read. */
#define reader_note(note, ...) buffer_printf(reader_next_clause(note), __VA_ARGS__)
struct buffer *reader_next_clause(struct buffer *note);

/* What a unit of toll and of length counts as in time, and what the links have of them. */
struct road_charges {
    double toll_factor;
    double distance_factor;
    bool ignores_tolls; /* no factor was given for them */
    int32_t tolls;      /* the links with one */
    bool has_lengths;
};

/* The options' factors replace the file's, which are NAN where it has none. */
struct road_charges reader_charges(const struct read_options *options, double toll_factor,
                                   double distance_factor);
/* Completes and checks a road that has all but its `empty`. */
enum status reader_charge_road(struct road_charges *charges, struct road *road, double toll, double length,
                               int line, struct error *error);
void reader_note_charges(const struct road_charges *charges, struct buffer *note);

enum status reader_mark_parallel(struct network *network, struct error *error);

/* Adds to the network's trips, for which it has room for `*capacity`. */
enum status reader_add_trip(struct network *network, size_t *capacity, struct trip trip, struct error *error);
/* Sorts the trips, refuses one that is repeated or has no route, and fills in the outline. `barred` names the
 * nodes that no route passes through. */
enum status reader_seat_trips(struct game_outline *game, const char *barred, const struct game_limits *limits,
                              struct error *error);
/* The last step of a reader. */
enum status reader_finish(struct game_outline *game, const struct buffer *note, struct error *error);

#endif
