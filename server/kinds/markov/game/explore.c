#include "kinds/markov/game/explore.h"

#include <math.h>

/* Keys that are so few are found in a table, which is far quicker than hashing them. */
#define MOST_TABLED_KEYS 3e7

struct explorer {
    const struct markov_rules *rules;
    struct assembly assembly;
    struct intern keys; /* numbers the states */
    struct buffer name;
    struct arena arena;
    int32_t *tabled; /* each key's state plus 1; or NULL */
    int32_t *key;
    int32_t *state;
    int32_t *actions;
    double *rewards;
};

static size_t key_bytes(const struct explorer *explorer)
{
    return (size_t)explorer->rules->key_size * sizeof(int32_t);
}

int32_t *explorer_key(const struct explorer *explorer)
{
    return explorer->key;
}

static int32_t number_key(struct explorer *explorer)
{
    int32_t *known = &(int32_t){0};
    if (explorer->tabled != NULL) {
        size_t place = 0;
        for (int32_t part = explorer->rules->key_size - 1; part >= 0; part--) {
            place = place * (size_t)explorer->rules->key_bound + (size_t)explorer->key[part];
        }
        known = &explorer->tabled[place];
    }
    if (*known == 0) {
        *known = 1 + intern_add(&explorer->keys, explorer->key, key_bytes(explorer), NULL);
    }
    return *known - 1;
}

void explorer_go(struct explorer *explorer, double chance)
{
    int32_t state = number_key(explorer);
    if (state < 0) {
        error_no_memory(explorer->assembly.error);
    }
    assembly_add_chance(&explorer->assembly, state, chance);
}

static const char *take_name(struct explorer *explorer)
{
    buffer_status(&explorer->name, explorer->assembly.error);
    return buffer_text(&explorer->name);
}

/* NULL past the player's last one. */
static const char *action_label(struct explorer *explorer, int32_t player, int32_t action)
{
    const struct markov_rules *rules = explorer->rules;
    if (rules->actions != NULL) {
        return rules->actions[action];
    }
    buffer_clear(&explorer->name);
    bool exists = rules->name_action(rules->context, explorer->state, player, action, &explorer->name);
    return exists ? take_name(explorer) : NULL;
}

/* Gives the number of joint actions. */
static double add_actions(struct explorer *explorer)
{
    double joint = 1;
    for (int32_t player = 0; player < explorer->rules->players; player++) {
        int32_t action = 0;
        for (const char *label; (label = action_label(explorer, player, action)) != NULL; action++) {
            assembly_add_action(&explorer->assembly, label);
        }
        assembly_end_actions(&explorer->assembly);
        joint *= action;
    }
    return joint;
}

static enum status add_state(struct explorer *explorer, int32_t state)
{
    const struct markov_rules *rules = explorer->rules;
    struct assembly *assembly = &explorer->assembly;
    memcpy(explorer->state, intern_key(&explorer->keys, state, &(size_t){0}), key_bytes(explorer));
    buffer_clear(&explorer->name);
    rules->name_state(rules->context, explorer->state, &explorer->name);
    assembly_add_state(assembly, take_name(explorer));
    double rows = add_actions(explorer);
    double least_rows = (double)assembly->game->next.count + rows + explorer->keys.count - state - 1;
    if (least_rows > rules->least_rows) {
        assembly_check_size(assembly, least_rows, rules->players);
    }
    for (int32_t joint = 0; assembly->error->status == STATUS_OK && joint < rows; joint++) {
        struct move move = {explorer->state, explorer->actions, joint, explorer->rewards, 0};
        memset(explorer->rewards, 0, (size_t)rules->players * sizeof(double));
        rules->step(rules->context, &move, explorer);
        assembly_add_row(assembly, move.rewards, move.objective);
        for (int32_t player = 0; player < rules->players &&
                                 ++explorer->actions[player] == markov_actions(assembly->game, state, player);
             player++) {
            explorer->actions[player] = 0;
        }
    }
    return assembly->error->status;
}

static void explorer_free(struct explorer *explorer)
{
    assembly_free(&explorer->assembly);
    intern_free(&explorer->keys);
    buffer_free(&explorer->name);
    arena_free(&explorer->arena);
}

enum status markov_explore(const struct markov_rules *rules, const struct game_limits *limits,
                           struct markov **game, struct error *error)
{
    SCOPED(explorer_free) struct explorer explorer = {.rules = rules};
    TRY(assembly_start(&explorer.assembly, limits, error));
    TRY(assembly_check_size(&explorer.assembly, rules->least_rows, rules->players));
    arena_fill(&explorer.arena, explorer.key, rules->key_size);
    arena_fill(&explorer.arena, explorer.state, rules->key_size);
    arena_fill(&explorer.arena, explorer.actions, rules->players);
    arena_fill(&explorer.arena, explorer.rewards, rules->players);
    double keys = pow(rules->key_bound, rules->key_size);
    if (rules->key_bound > 0 && keys <= MOST_TABLED_KEYS) {
        arena_fill(&explorer.arena, explorer.tabled, keys + 1);
    }
    TRY(memory_status(!explorer.arena.failed, error));
    for (int32_t player = 0; player < rules->players; player++) {
        buffer_clear(&explorer.name);
        if (rules->name_player != NULL) {
            rules->name_player(rules->context, player, &explorer.name);
        } else {
            buffer_printf(&explorer.name, "Player %d", player + 1);
        }
        assembly_add_player(&explorer.assembly, take_name(&explorer));
    }
    rules->start(rules->context, &explorer);
    assembly_set_start(&explorer.assembly);
    for (int32_t state = 0; state < explorer.keys.count; state++) {
        TRY(add_state(&explorer, state));
    }
    return assembly_finish(&explorer.assembly, game);
}
