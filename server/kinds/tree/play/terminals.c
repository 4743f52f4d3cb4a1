/* In a tree every quantity is a sum over some terminals of chance, times an amount, times the probabilities
 * of some sequences. This file states them as forms, and one circuit computes them all. */
#include "kinds/tree/play/terminals.h"

#include <math.h>
#include <string.h>

#include "common/array.h"
#include "kinds/tree/play/tree_environment.h"

struct terminal_sums {
    struct arena arena;
    const struct mediated_game *mediated;
    struct circuit *circuit;
    int32_t (*vectors)[QUANTITIES]; /* [players] the circuit's number for each */
    struct form_column *columns;    /* [players + 1] the seats' sequences, then the transcripts */
    double *inputs;
    size_t direct_count;
    uint32_t *direct; /* the terminals at which nobody has left */
};

struct compilation {
    struct arena arena;
    const struct game *game;
    const double *objective;
    int32_t *leavers;            /* [terminals] */
    double *weights;             /* [terminals] */
    struct form_column *columns; /* [players + 1] */
};

struct circuit *expectations_circuit(const struct expectations *expectations)
{
    return ((const struct terminal_sums *)expectations->state)->circuit;
}

static double amount(const struct mediated_game *mediated, const struct compilation *work,
                     enum quantity quantity, int32_t player, size_t terminal)
{
    int32_t outcome = mediated->outcome[terminal];
    if (quantity == QUANTITY_OBJECTIVE) {
        return work->objective[outcome];
    }
    double payoff = game_payoff(work->game, outcome, player);
    if (quantity == QUANTITY_UTILITY || quantity == QUANTITY_REACH) {
        return quantity == QUANTITY_UTILITY ? payoff : 1;
    }
    const struct mediated_seat *seat = &mediated->seats[player];
    bool left = seat->obedient[seat->last[terminal]] == 0;
    bool others_left = work->leavers[terminal] > left;
    switch (quantity) {
    case QUANTITY_NONE_LEFT:
        return !left && !others_left;
    case QUANTITY_OTHERS_LEFT:
        return !left && others_left;
    default:
        return others_left ? 0 : payoff;
    }
}

static int32_t choose_columns(const struct terminal_sums *sums, enum quantity quantity, int32_t player,
                              struct form_column *columns)
{
    int32_t players = sums->mediated->players;
    if (quantity == QUANTITY_DEVIATION) {
        columns[0] = sums->columns[players];
        columns[1] = sums->columns[player];
        return 2;
    }
    int32_t count = 0;
    columns[count++] = sums->columns[player];
    for (int32_t other = 0; quantity != QUANTITY_SANDBOX && other < players; other++) {
        if (other != player) {
            columns[count++] = sums->columns[other];
        }
    }
    if (sums->mediated->transcript != NULL) {
        columns[count++] = sums->columns[players];
    }
    return count;
}

static bool add_quantity(struct terminal_sums *sums, const struct compilation *work, enum quantity quantity,
                         int32_t player)
{
    const struct mediated_game *mediated = sums->mediated;
    for (size_t terminal = 0; terminal < mediated->terminals; terminal++) {
        work->weights[terminal] =
            mediated->chance[terminal] * amount(mediated, work, quantity, player, terminal);
    }
    struct form form = {mediated->terminals, work->weights,
                        choose_columns(sums, quantity, player, work->columns), work->columns};
    return circuit_add(sums->circuit, &form, &sums->vectors[player][quantity]);
}

/* The inputs are a zero, each seat's strategy, and mu. */
static bool lay_out_inputs(struct terminal_sums *sums)
{
    const struct mediated_game *mediated = sums->mediated;
    int64_t inputs = 1;
    for (int32_t player = 0; player < mediated->players; player++) {
        const struct mediated_seat *seat = &mediated->seats[player];
        sums->columns[player] = (struct form_column){seat->last, seat->treeplex.sequences, (int32_t)inputs};
        inputs += seat->treeplex.sequences;
    }
    if (mediated->transcript != NULL) {
        sums->columns[mediated->players] =
            (struct form_column){mediated->transcript, mediated->dag->transcripts, (int32_t)inputs};
        inputs += mediated->dag->transcripts;
    }
    return inputs <= INT32_MAX && arena_fill(&sums->arena, sums->inputs, inputs) != NULL;
}

static bool find_direct_terminals(struct terminal_sums *sums, int32_t *leavers)
{
    const struct mediated_game *mediated = sums->mediated;
    size_t capacity = 0;
    for (size_t terminal = 0; mediated->seats[0].obedient != NULL && terminal < mediated->terminals;
         terminal++) {
        leavers[terminal] = mediated_leavers(mediated, terminal);
        if (leavers[terminal] == 0) {
            if (!array_reserve(sums->direct, capacity, sums->direct_count + 1)) {
                return false;
            }
            sums->direct[sums->direct_count++] = (uint32_t)terminal;
        }
    }
    return true;
}

static enum status init(void *state, const struct environment *environment, bool believed, unsigned wanted,
                        struct error *error)
{
    const struct mediated_game *mediated = environment->tree.mediated;
    struct tree_payoffs truth = tree_environment_of(environment)->truth;
    struct terminal_sums *sums = state;
    size_t players = (size_t)mediated->players;
    *sums = (struct terminal_sums){.mediated = mediated, .circuit = circuit_new(mediated->players + 1)};
    arena_fill(&sums->arena, sums->vectors, players);
    arena_fill(&sums->arena, sums->columns, players + 1);
    struct compilation work = {.game = believed ? environment->tree.game : truth.game,
                               .objective = truth.objective};
    arena_fill(&work.arena, work.leavers, mediated->terminals);
    arena_fill(&work.arena, work.weights, mediated->terminals);
    arena_fill(&work.arena, work.columns, players + 1);
    bool ok = mediated->terminals <= UINT32_MAX && sums->circuit != NULL && !sums->arena.failed &&
              !work.arena.failed && lay_out_inputs(sums) && find_direct_terminals(sums, work.leavers);
    for (enum quantity quantity = 0; quantity < QUANTITIES; quantity++) {
        int32_t owners = quantity == QUANTITY_OBJECTIVE ? 1 : mediated->players;
        for (int32_t player = 0; ok && (wanted >> quantity & 1) && player < owners; player++) {
            ok = add_quantity(sums, &work, quantity, player);
        }
    }
    arena_free(&work.arena);
    return ok && circuit_finish(sums->circuit) ? STATUS_OK : error_no_memory(error);
}

static void release(void *state)
{
    struct terminal_sums *sums = state;
    circuit_free(sums->circuit);
    arena_free(&sums->arena);
    free(sums->direct);
}

/* The columns that are in use. */
static int32_t factors(const struct terminal_sums *sums)
{
    return sums->mediated->players + (sums->mediated->transcript != NULL);
}

static void evaluate(void *state, const double *const *strategies, const double *mu)
{
    struct terminal_sums *sums = state;
    for (int32_t factor = 0; factor < factors(sums); factor++) {
        const struct form_column *column = &sums->columns[factor];
        const double *source = factor < sums->mediated->players ? strategies[factor] : mu;
        memcpy(sums->inputs + column->first_input, source, (size_t)column->size * sizeof *source);
    }
    circuit_evaluate(sums->circuit, sums->inputs);
}

static struct quantity_vector vector_of(const void *state, enum quantity quantity, int32_t player)
{
    const struct terminal_sums *sums = state;
    return circuit_vector(sums->circuit, sums->vectors[player][quantity]);
}

static double value(const void *state, enum quantity quantity, int32_t player)
{
    const struct terminal_sums *sums = state;
    return quantity_dot(vector_of(sums, quantity, player), sums->inputs + sums->columns[player].first_input);
}

static double input_at(const struct terminal_sums *sums, int32_t factor, uint32_t terminal)
{
    const struct form_column *column = &sums->columns[factor];
    return sums->inputs[column->first_input + column->index[terminal]];
}

static double leaving(const void *state)
{
    const struct terminal_sums *sums = state;
    const struct mediated_game *mediated = sums->mediated;
    double chance = 0;
    for (size_t at = 0; at < sums->direct_count; at++) {
        uint32_t terminal = sums->direct[at];
        double staying = 1;
        for (int32_t player = 0; player < mediated->players; player++) {
            staying *= input_at(sums, player, terminal);
        }
        double mu = mediated->transcript != NULL ? input_at(sums, mediated->players, terminal) : 1;
        chance += mediated->chance[terminal] * mu * (1 - staying);
    }
    return fmin(fmax(chance, 0), 1);
}

static void add_outcomes(const void *state, const double *const *strategies, const double *mu,
                         double *outcomes)
{
    const struct mediated_game *mediated = ((const struct terminal_sums *)state)->mediated;
    for (size_t terminal = 0; terminal < mediated->terminals; terminal++) {
        double chance = mediated->chance[terminal];
        for (int32_t player = 0; chance > 0 && player < mediated->players; player++) {
            chance *= strategies[player][mediated->seats[player].last[terminal]];
        }
        if (chance > 0) {
            outcomes[mediated->outcome[terminal]] +=
                mu ? chance * mu[mediated->transcript[terminal]] : chance;
        }
    }
}

const struct expected_utilities expected_utilities_of_tree = {
    .size = sizeof(struct terminal_sums),
    .init = init,
    .release = release,
    .evaluate = evaluate,
    .vector = vector_of,
    .value = value,
    .leaving = leaving,
    .add_outcomes = add_outcomes,
};
