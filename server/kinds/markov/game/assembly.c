#include "kinds/markov/game/assembly.h"

#include <math.h>

/* A row takes about as much memory as this many terminals of a tree. */
#define TERMINALS_PER_ROW 4
#define LARGEST_REWARD 1e100

void markov_free(void *own)
{
    struct markov *game = own;
    if (game == NULL) {
        return;
    }
    free(game->state_labels.items);
    free(game->player_names.items);
    free(game->first_action.items);
    free(game->action_labels.items);
    free(game->first_row.items);
    free(game->next.items);
    free(game->rewards);
    free(game->objective);
    free(game->gauges);
    free(game->order);
    buffer_free(&game->labels);
    intern_free(&game->words);
    intern_free(&game->lotteries);
    free(game);
}

enum status assembly_start(struct assembly *assembly, const struct game_limits *limits, struct error *error)
{
    *assembly = (struct assembly){array_new(1, sizeof(struct markov)), limits, error, {0}};
    TRY(memory_status(assembly->game, error));
    assembly->game->discount = 1;
    assembly->game->forgive = INFINITY;
    assembly->game->labels = buffer_make(INT32_MAX);
    int_list_push(&assembly->game->first_action, 0);
    return STATUS_OK;
}

void assembly_free(struct assembly *assembly)
{
    markov_free(assembly->game);
    buffer_free(&assembly->tickets);
}

enum status assembly_check_size(const struct assembly *assembly, double rows, int32_t players)
{
    const struct game_limits *limits = assembly->limits;
    int64_t most = limits->max_mediated_size / TERMINALS_PER_ROW;
    if (players > limits->max_players) {
        return error_limit(assembly->error, "max_players",
                           "the game has %d players (max_players is %" PRId64 ")", players,
                           limits->max_players);
    }
    if (rows > (double)most) {
        return error_limit(
            assembly->error, "max_mediated_size",
            "the game's states times its joint actions are at least %.15g; the limit is %" PRId64
            ", a quarter of max_mediated_size",
            fmin(rows, 1e300), most);
    }
    return game_limits_guard(limits, rows * (players + 2) * (double)sizeof(double), assembly->error);
}

static void add_word(struct assembly *assembly, struct int_list *list, const char *word)
{
    int32_t id = intern_add(&assembly->game->words, word, strlen(word) + 1, NULL);
    int_list_push(list, id);
    if (id < 0 || list->failed) {
        error_no_memory(assembly->error);
    }
}

void assembly_add_player(struct assembly *assembly, const char *name)
{
    assembly->game->players++;
    add_word(assembly, &assembly->game->player_names, name);
}

void assembly_add_state(struct assembly *assembly, const char *label)
{
    struct markov *game = assembly->game;
    game->states++;
    int_list_push(&game->state_labels, (int32_t)game->labels.size);
    int_list_push(&game->first_row, (int32_t)game->next.count);
    buffer_append(&game->labels, label, strlen(label) + 1);
    if (game->labels.failed || game->state_labels.failed || game->first_row.failed) {
        error_no_memory(assembly->error);
    }
}

void assembly_add_action(struct assembly *assembly, const char *label)
{
    add_word(assembly, &assembly->game->action_labels, label);
}

void assembly_end_actions(struct assembly *assembly)
{
    struct markov *game = assembly->game;
    int_list_push(&game->first_action, (int32_t)game->action_labels.count);
    if (game->first_action.failed || game->action_labels.count > INT32_MAX / 2) {
        error_no_memory(assembly->error);
    }
}

void assembly_add_chance(struct assembly *assembly, int32_t state, double chance)
{
    if (chance > 0) {
        buffer_append(&assembly->tickets, &(struct ticket){chance, state}, sizeof(struct ticket));
    }
}

/* Until the states are counted, lottery k is -1 - k. */
static int32_t take_destination(struct assembly *assembly)
{
    struct buffer *tickets = &assembly->tickets;
    const struct ticket *first = (const void *)buffer_text(tickets);
    int32_t destination = 0;
    if (tickets->size == sizeof *first && first->chance == 1) {
        destination = (int32_t)first->state;
    } else {
        destination = -1 - intern_add(&assembly->game->lotteries, first, tickets->size, NULL);
        if (destination == 0 || tickets->failed) {
            error_no_memory(assembly->error);
        }
    }
    buffer_clear(tickets);
    return destination;
}

void assembly_set_start(struct assembly *assembly)
{
    assembly->game->start = take_destination(assembly);
}

void assembly_add_row(struct assembly *assembly, const double *rewards, double objective)
{
    struct markov *game = assembly->game;
    size_t row = game->next.count;
    size_t players = (size_t)game->players;
    int_list_push(&game->next, take_destination(assembly));
    if (game->next.failed || !array_reserve(game->rewards, game->reward_capacity, (row + 1) * players) ||
        !array_reserve(game->objective, game->objective_capacity, row + 1)) {
        error_no_memory(assembly->error);
        return;
    }
    bool fits = fabs(objective) <= LARGEST_REWARD;
    for (size_t player = 0; player < players; player++) {
        game->rewards[row * players + player] = rewards[player] + 0.0; /* never -0 */
        fits = fits && fabs(rewards[player]) <= LARGEST_REWARD;
    }
    game->objective[row] = objective;
    if (!fits) {
        error_set(assembly->error, STATUS_INVALID,
                  "the rewards are too large: a Markov game's must stay under %g", LARGEST_REWARD);
    }
}

enum status assembly_finish(struct assembly *assembly, struct markov **game)
{
    struct markov *made = assembly->game;
    TRY(assembly->error->status);
    int_list_push(&made->first_row, (int32_t)made->next.count);
    TRY(memory_status(!made->first_row.failed, assembly->error));
    for (int32_t *next = made->next.items; next < made->next.items + made->next.count; next++) {
        *next = *next < 0 ? made->states - 1 - *next : *next;
    }
    made->start = made->start < 0 ? made->states - 1 - made->start : made->start;
    *game = made;
    assembly->game = NULL;
    return STATUS_OK;
}
