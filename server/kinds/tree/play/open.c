#include "kinds/tree/play/open.h"

#include <math.h>

#include "common/array.h"
#include "kinds/tree/play/terminals.h"

extern const struct play_sampler tree_sampler;

static void name_infoset(const struct environment *environment, int32_t player, int32_t infoset,
                         struct buffer *name)
{
    const struct tree_environment *tree = tree_environment_of(environment);
    mediated_name_infoset(tree->truth.game, tree->mediated, player, infoset, name);
}

static void name_action(const struct environment *environment, int32_t player, int32_t infoset,
                        int32_t action, struct buffer *name)
{
    const struct tree_environment *tree = tree_environment_of(environment);
    mediated_name_action(tree->truth.game, tree->mediated, player, infoset, action, name);
}

static void describe_payoffs(const struct environment *environment, int32_t player, int32_t infoset,
                             struct buffer *text)
{
    (void)player;
    (void)infoset;
    game_list_endings(tree_environment_of(environment)->truth.game, text);
}

static void target_outcomes(const struct environment *environment, double *outcomes)
{
    const struct mediated_game *mediated = environment->tree.mediated;
    bool fixed = seating_has_target(&environment->seating) && mediated->transcript == NULL;
    for (int32_t outcome = 0; outcome < environment->outcomes; outcome++) {
        outcomes[outcome] = fixed ? 0 : NAN;
    }
    for (size_t play = 0; fixed && play < mediated->terminals; play++) {
        outcomes[mediated->outcome[play]] += mediated_leaver(mediated, play) < 0 ? mediated->chance[play] : 0;
    }
}

static void release(struct environment *environment)
{
    mediated_free(tree_environment_of(environment)->mediated);
    free(environment->seating.seats);
    free(environment);
}

static const struct environment_calls calls = {
    .utilities = &expected_utilities_of_tree,
    .sampler = &tree_sampler,
    .name_infoset = name_infoset,
    .name_action = name_action,
    .describe_payoffs = describe_payoffs,
    .target_outcomes = target_outcomes,
    .free = release,
};

static struct listed_tree list_tree(const struct mediated_game *mediated, struct tree_payoffs believed)
{
    double least = INFINITY;
    double most = -INFINITY;
    for (int32_t terminal = 0; terminal < believed.game->terminal_count; terminal++) {
        least = fmin(least, believed.objective[terminal]);
        most = fmax(most, believed.objective[terminal]);
    }
    return (struct listed_tree){mediated, believed.game, believed.objective, least,
                                most / 2 > least / 2 ? most / 2 - least / 2 : 0.5};
}

enum status tree_environment_open(struct tree_payoffs truth, struct tree_payoffs believed,
                                  const struct target *target, struct play_setup options,
                                  struct environment **environment, struct error *error)
{
    const struct game *game = truth.game;
    struct tree_environment *tree = array_new(1, sizeof *tree);
    *environment = (struct environment *)tree;
    TRY(memory_status(tree != NULL, error));
    tree->truth = truth;
    tree->environment = (struct environment){
        .calls = &calls,
        .seating.seats = array_new((size_t)game->players, sizeof(struct seat)),
        .payoffs = {game->payoff_min, game->payoff_max},
        .believed_payoffs = {believed.game->payoff_min, believed.game->payoff_max},
        .outcomes = game->terminal_count,
    };
    struct seating *seating = &tree->environment.seating;
    TRY(memory_status(seating->seats != NULL, error));
    TRY(mediated_build(game, target, options.sampled, options.limits, &tree->mediated, error));
    for (int32_t player = 0; player < game->players; player++) {
        const struct mediated_seat *seat = &tree->mediated->seats[player];
        seating->seats[player] = (struct seat){1, seat->treeplex, seat->obedient, .last = seat->last};
        seating_count_next(seating);
    }
    tree->environment.ending_outcomes = tree->mediated->outcome;
    tree->environment.tree = list_tree(tree->mediated, believed);
    return STATUS_OK;
}
