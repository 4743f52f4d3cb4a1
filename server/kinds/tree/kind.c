/* Trees and tables: games whose plays are all listed. */
#include "kinds/tree/equilibrium/solve.h"
#include "kinds/tree/game/builtin.h"
#include "kinds/tree/game/files.h"
#include "kinds/tree/mediated/oversize.h"
#include "kinds/tree/parts.h"
#include "kinds/tree/play/open.h"

/* A smaller game is built in about a second, and the solver's short cuts may then need no mediated game. */
#define QUICKLY_BUILT_PLAYS 1e6

static enum status outline(struct game *tree, struct game_outline *game, struct error *error)
{
    game->own = tree;
    game->players = tree->players;
    game->outcomes = tree->terminal_count;
    game->infosets = tree->infoset_count;
    game->strategic = tree->strategic;
    game->payoffs = (struct payoff_range){tree->payoff_min, tree->payoff_max};
    game->default_objective = tree->default_objective;
    game->layout = tree->layout;
    return outline_label(game, tree->title, tree->note, error);
}

static bool recognises(struct stream text, const struct read_options *options)
{
    (void)options;
    return game_is_gambit_file(text);
}

static enum status read_file(struct stream text, const struct read_options *options,
                             const struct game_limits *limits, struct game_outline *game, struct error *error)
{
    struct game *tree = NULL;
    TRY(game_read(text, options, limits, &tree, error));
    return outline(tree, game, error);
}

/* The concept whose optimum the body asks for, with nothing less accepted; or NULL. */
static const struct concept_info *concept_to_solve(const struct problem_reader *reader)
{
    const struct solve_terms *terms = &reader->problem->terms;
    const struct concept_info *concept_info = NULL;
    if (reader->limits->solve_follows && !terms->best_effort && terms->gap == 0 && !terms->capped &&
        !text_of(reader, "target", NULL)) {
        (void)concept_find(tree_concept_name(reader), &concept_info, &(struct error){0});
    }
    return concept_info;
}

/* Refuses a built-in game whose counts show it too large to solve. Other faults are left to later steps. */
static enum status foresee_solve(const struct problem_reader *reader, const char *spec, struct error *error)
{
    const struct concept_info *concept_info = concept_to_solve(reader);
    struct game_limits limits = reader->limits->game;
    struct builtin_forecast forecast;
    struct error size = {0};
    limits.guard = NULL; /* nothing is built */
    if (concept_info == NULL || builtin_foresee(spec, &limits, &forecast, &size) != STATUS_OK ||
        forecast.opposed || forecast.counts.plays <= QUICKLY_BUILT_PLAYS ||
        oversize_check_counts(forecast.counts, forecast.players, NULL, concept_info, &limits, &size) ==
            STATUS_OK) {
        return STATUS_OK;
    }
    return error_limit(
        error, "max_mediated_size",
        "%s. With --best-effort or --gap (best_effort or gap in a request), the game is built, and "
        "advice is found without the mediated game",
        size.message);
}

static enum status make(const struct problem_reader *reader, const char *spec, struct game_outline *game,
                        struct error *error)
{
    struct game *tree = NULL;
    TRY(foresee_solve(reader, spec, error));
    TRY(builtin_make(spec, &reader->limits->game, &tree, error));
    return outline(tree, game, error);
}

static void free_game(void *own)
{
    game_free(own);
}

static void name_player(const struct game_outline *game, int32_t player, struct buffer *name)
{
    game_name_player(game->own, player, name);
}

static enum status solve(const struct problem *problem, const struct game_limits *limits,
                         const struct solve_watcher *watcher, struct solution *solution, struct error *error)
{
    struct solve_problem asked = tree_solve_problem(problem, limits);
    return solve_and_export(&asked, watcher, solution, error);
}

static enum status open_play(const struct problem *problem, const struct solution *solution,
                             struct play_setup options, struct environment **environment, struct error *error)
{
    SCOPED(tree_solution_free) struct tree_solution solved = {0};
    if (tree_target(problem, NULL).kind == TARGET_POLICY) {
        TRY(tree_solution_import(solution, problem->game.own, &solved, error));
    }
    struct target target = tree_target(problem, solved.policy);
    return tree_environment_open(tree_truth(problem), tree_beliefs(problem), &target, options, environment,
                                 error);
}

static bool add_count(json_t *object, const char *key, int32_t count)
{
    json_t *sum = json_object_get(object, key);
    return json_integer_set(sum, json_integer_value(sum) + count) == 0;
}

static bool describe_game(const struct game_outline *game, json_t *document)
{
    const struct game *tree = game->own;
    bool whole = add_count(document, "nodes", tree->node_count) &&
                 add_count(document, "terminals", tree->terminal_count) &&
                 add_count(document, "depth", tree->depth);
    const json_t *players = json_object_get(document, "players");
    for (const struct game_infoset *set = tree->infosets; whole && set < tree->infosets + tree->infoset_count;
         set++) {
        if (set->player != GAME_CHANCE) {
            json_t *player = json_array_get(players, (size_t)set->player);
            whole = add_count(player, "infosets", 1) && add_count(player, "sequences", set->actions);
        }
    }
    return whole;
}

static void name_outcome(const struct environment *environment, int32_t outcome, struct buffer *text)
{
    (void)environment;
    buffer_printf(text, "%d", outcome + 1);
}

const struct kind kind_tree = {
    .name = "tree",
    .noun = "a tree",
    .offers = OFFERS_TREE | OFFERS_MODEL | OFFERS_PROFILE | OFFERS_OUTCOME | OFFERS_STRICT | OFFERS_MAX_PRICE,
    .recognises = recognises,
    .read = read_file,
    .builtins = builtin_at,
    .make = make,
    .free_game = free_game,
    .name_player = name_player,
    .read_target = tree_read_target,
    .solve = solve,
    .open = open_play,
    .describe_game = describe_game,
    .describe_worth = tree_describe_worth,
    .describe_target = tree_describe_target,
    .describe_play = tree_describe_play,
    .outcome_heading = "terminal",
    .name_outcome = name_outcome,
};
