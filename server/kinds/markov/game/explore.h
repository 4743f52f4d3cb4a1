/* Makes a Markov game from its rules, by listing the states that can be reached. To the rules a state is a
 * key: a fixed number of integers. */
#ifndef KINDS_MARKOV_GAME_EXPLORE_H
#define KINDS_MARKOV_GAME_EXPLORE_H

#include "kinds/markov/game/assembly.h"

struct explorer;

/* One step, as the rules fill it in. */
struct move {
    const int32_t *state;
    const int32_t *actions; /* [players] */
    int32_t joint;          /* the number of those among the state's rows */
    double *rewards;        /* [players] zeros at first */
    double objective;
};

struct markov_rules {
    int32_t players;
    int32_t key_size;
    int32_t key_bound; /* if not 0, each integer of a key is from 0 to under this */
    double least_rows; /* what is known beforehand of states times joint actions */
    const void *context;
    void (*name_player)(const void *context, int32_t player, struct buffer *name); /* NULL to number them */
    void (*start)(const void *context, struct explorer *explorer);
    void (*name_state)(const void *context, const int32_t *state, struct buffer *name);
    /* The actions of all players in all states, and then NULL. Without them, `name_action` appends an
     * action's label, and is false past the player's last one. */
    const char *const *actions;
    bool (*name_action)(const void *context, const int32_t *state, int32_t player, int32_t action,
                        struct buffer *name);
    void (*step)(const void *context, struct move *move, struct explorer *explorer);
};

/* For `start` and `step`: a key to fill in, and then the chance of going there. */
int32_t *explorer_key(const struct explorer *explorer);
void explorer_go(struct explorer *explorer, double chance);

enum status markov_explore(const struct markov_rules *rules, const struct game_limits *limits,
                           struct markov **game, struct error *error);

#endif
