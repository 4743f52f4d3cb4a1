/* Puts a Markov game together: its players, and then state by state the label, the actions and the rows.
 * Failure is sticky, and lies in the error. */
#ifndef KINDS_MARKOV_GAME_ASSEMBLY_H
#define KINDS_MARKOV_GAME_ASSEMBLY_H

#include "formats/limit.h"
#include "kinds/markov/game/markov.h"

struct assembly {
    struct markov *game;
    const struct game_limits *limits;
    struct error *error;
    struct buffer tickets; /* of the destination in the making */
};

/* The caller frees the assembly even on failure. */
enum status assembly_start(struct assembly *assembly, const struct game_limits *limits, struct error *error);
void assembly_free(struct assembly *assembly);

/* Refuses a game of so many states times joint actions, or of at least so many. */
enum status assembly_check_size(const struct assembly *assembly, double rows, int32_t players);

void assembly_add_player(struct assembly *assembly, const char *name);
/* Each player's actions follow, each list ended by assembly_end_actions. */
void assembly_add_state(struct assembly *assembly, const char *label);
void assembly_add_action(struct assembly *assembly, const char *label);
void assembly_end_actions(struct assembly *assembly);

/* A state that the next row leads to, or that play starts in. It need not have been added yet. */
void assembly_add_chance(struct assembly *assembly, int32_t state, double chance);
void assembly_set_start(struct assembly *assembly);
void assembly_add_row(struct assembly *assembly, const double *rewards, double objective);

/* Hands the game over, without what markov_complete works out. */
enum status assembly_finish(struct assembly *assembly, struct markov **game);

#endif
