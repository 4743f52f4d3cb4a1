/* The solver's choice. The table is at the end, after the sizes and the conditions that it names. */
#include "kinds/tree/equilibrium/methods/order.h"

#include "kinds/tree/equilibrium/table.h"
#include "kinds/tree/mediated/oversize.h"

#define SMALL_GAME 2000 /* terminals, or plays once the mediator is in it */
#define FEW_ROUNDS 32
#define QUICKLY_BUILT_DAG 4000000
#define LARGE_TABLE 1e5 /* plays */
#define LARGE_TABLE_OF_TWO 1e7
#define MOST_WANTED_CELLS 200 /* each is a row and a column of the master LP */
#define TINY_ROWS 300
#define TINY_ENTRIES 2000
#define SMALL_ROWS 1000
#define MODEST_ROWS 5000
#define MOST_SIMPLEX_ROWS 100000
#define DENSE_ROW 12 /* entries per sequence */
#define EDGES_PER_SEQUENCE 25
#define SMALL_MASTER 1000 /* sequences */

static bool needs_quick_start(const struct solve_facts *facts)
{
    return facts->problem->game->terminal_count > SMALL_GAME || facts->problem->terms.best_effort;
}

static bool is_large_table(const struct solve_facts *facts)
{
    const struct solve_problem *problem = facts->problem;
    const struct game *game = problem->game;
    if (!game->strategic || problem->terms.repertoire != NULL ||
        concept_in_game(problem->concept_info, game->strategic)->knowledge != KNOWS_NOTHING) {
        return false;
    }
    int64_t sequences = 0;
    for (int32_t player = 0; player < game->players; player++) {
        int64_t actions = game->infosets[player].actions;
        sequences += table_is_coarse(problem) ? actions : actions * actions;
    }
    int32_t wanted = 0;
    for (int32_t cell = 0; problem->terms.outcome != NULL && cell < game->terminal_count; cell++) {
        wanted += problem->terms.outcome[cell] > 0;
    }
    return table_plays(game) > (game->players > 2 ? LARGE_TABLE : LARGE_TABLE_OF_TWO) &&
           sequences <= oversize_bound(&problem->limits) && wanted <= MOST_WANTED_CELLS;
}

static bool plays_prove_many(const struct solve_facts *facts)
{
    return !facts->tried_game && (facts->plays > SMALL_GAME || facts->plays_refused);
}

static bool dag_proves_large(const struct solve_facts *facts)
{
    return !facts->tried_game && facts->dag_is_large;
}

/* A profile does not give a wanted outcome, and its price under strictness needs a mediated game. */
static bool suits_profiles(const struct solve_facts *facts)
{
    const struct solve_terms *terms = &facts->problem->terms;
    return terms->outcome == NULL && terms->repertoire == NULL && (terms->strict == 0 || terms->best_effort);
}

static bool lacks_equilibrium(const struct solve_facts *facts)
{
    return suits_profiles(facts) && !facts_have_equilibrium(facts);
}

static bool needs_answer_at_once(const struct solve_facts *facts)
{
    const struct solve_problem *problem = facts->problem;
    return problem->terms.best_effort && problem->game->players == 2 &&
           problem->game->terminal_count > SMALL_GAME && suits_profiles(facts);
}

static bool needs_first_learners(const struct solve_facts *facts)
{
    return lacks_equilibrium(facts) && facts->learnt_rounds == 0;
}

static bool may_settle_for_learners(const struct solve_facts *facts)
{
    const struct solve_terms *terms = &facts->problem->terms;
    return lacks_equilibrium(facts) && (solve_takes_unproved(terms) || terms->gap > 0);
}

static bool needs_learners_now(const struct solve_facts *facts)
{
    return may_settle_for_learners(facts) && facts_out_of_reach(facts);
}

static bool needs_learners_at_last(const struct solve_facts *facts)
{
    return may_settle_for_learners(facts) && facts->learnt_rounds < MANY_ROUNDS;
}

/* A plan DAG explodes where private information is open at one time, which takes chance or a third player.
 * Under a low limit, building it tells just as soon. */
static bool dag_may_explode(const struct solve_facts *facts)
{
    const struct game *game = facts->problem->game;
    bool has_chance = false;
    for (int32_t infoset = 0; infoset < game->infoset_count; infoset++) {
        has_chance |= game->infosets[infoset].player == GAME_CHANCE;
    }
    return !game->strategic && facts->problem->concept_info->knowledge == KNOWS_NOTHING &&
           (has_chance || game->players > 2) && !facts_out_of_reach(facts) &&
           oversize_bound(&facts->problem->limits) > QUICKLY_BUILT_DAG;
}

static bool is_worth_foreseeing(const struct solve_facts *facts)
{
    return facts->problem->game->terminal_count > LARGE_GAME && dag_may_explode(facts);
}

static bool plays_are_worth_foreseeing(const struct solve_facts *facts)
{
    return facts->plays > SMALL_GAME && dag_may_explode(facts);
}

static bool needs_plays(const struct solve_facts *facts)
{
    return !facts->dag_refused || facts_favour_relaxing(facts);
}

static bool dag_may_fit(const struct solve_facts *facts)
{
    return facts->plays > 0 && !facts->dag_refused;
}

static bool rests_on_dag(const struct solve_facts *facts)
{
    return dag_may_fit(facts) && facts_rest_on_dag(facts);
}

static bool needs_plays_after_all(const struct solve_facts *facts)
{
    return facts->plays == 0 && !facts->plays_refused && facts_favour_relaxing(facts);
}

static bool suits_tuples(const struct solve_facts *facts)
{
    return facts->dag_is_large && facts->plays > 0 && facts_favour_relaxing(facts);
}

static bool tuples_added_nothing(const struct solve_facts *facts)
{
    return suits_tuples(facts) && !facts->relaxation_helped;
}

static bool needs_whole_dag(const struct solve_facts *facts)
{
    bool settles = facts->problem->terms.best_effort && facts_have_answer(facts);
    return facts->dag_is_large && dag_may_fit(facts) && !settles;
}

static bool is_small(const struct solve_facts *facts)
{
    return method_rows(facts->lp) <= SMALL_ROWS;
}

static bool suits_rows(const struct solve_facts *facts)
{
    int64_t sequences = facts->lp->seats.sequences;
    bool dense = facts->lp->utility.first[facts->lp->utility.rows] >= DENSE_ROW * sequences;
    return facts->problem->game->strategic ? dense || !is_small(facts)
                                           : dense && sequences >= facts->lp->dag->decisions;
}

static bool suits_simplex(const struct solve_facts *facts)
{
    return is_small(facts) && !suits_rows(facts);
}

static bool fits_simplex(const struct solve_facts *facts)
{
    return method_rows(facts->lp) <= MOST_SIMPLEX_ROWS;
}

static bool is_modest(const struct solve_facts *facts)
{
    return method_rows(facts->lp) <= MODEST_ROWS;
}

static bool is_tiny(const struct solve_facts *facts)
{
    return method_rows(facts->lp) <= TINY_ROWS &&
           facts->lp->utility.first[facts->lp->utility.rows] <= TINY_ENTRIES;
}

static bool is_wide(const struct solve_facts *facts)
{
    return !is_small(facts) && facts->lp->model->correlates &&
           facts->lp->dag->edges / facts->lp->seats.sequences >= EDGES_PER_SEQUENCE;
}

static bool suits_columns(const struct solve_facts *facts)
{
    return is_wide(facts) && facts->lp->seats.sequences <= SMALL_MASTER;
}

static bool is_worth_hours(const struct solve_facts *facts)
{
    return !is_small(facts) && !facts->problem->terms.best_effort;
}

static const char short_cuts[] = "looking for a Nash equilibrium";
static const char learners[] = "no-regret learners";
static const char mediating[] = "building the mediated game";
static const char foresight[] = "sampling the plan DAG";
static const char relaxation[] = "relaxation and local search";

const struct method method_order[] = {
    /* Minimax may take long, and time may run out meanwhile. */
    {learners, ON_STANDBY, needs_answer_at_once, .find = find_by_learning, .rounds = FEW_ROUNDS},
    /* Minimax, and then a pure equilibrium, need no mediated game. A small game gets the LP first, whose
     * vertex has the shortest advice. */
    {short_cuts, ON_GAME, .when = needs_quick_start},
    /* These three take a few passes over the tree, and leave an answer at some price, whatever comes after.
     */
    {"backward induction", ON_STANDBY, suits_profiles, .find = find_by_induction},
    {"greedy plan", ON_STANDBY, suits_profiles, .find = find_greedily},
    {learners, ON_STANDBY, needs_first_learners, .find = find_by_learning, .rounds = FEW_ROUNDS},
    /* A scan of the cells spares spelling out the deviations. Two players' optimum often mixes many cells,
     * which suits the rows below, so their table must be larger. */
    {"column generation on the table", ON_TABLE, is_large_table, .run = method_table},

    /* A large game whose plan DAG is refused may do without its plays. */
    {foresight, FORESEE_DAG, .when = is_worth_foreseeing},
    {mediating, BUILD_PLAYS, .when = needs_plays},
    {foresight, FORESEE_DAG, .when = plays_are_worth_foreseeing},
    /* The game only looked small. */
    {short_cuts, ON_GAME, .when = plays_prove_many},
    /* A tree of transcripts always fits. A plan DAG can grow exponentially, and is given up early, unless no
     * relaxation could take its place. */
    {NULL, BUILD_DAG, dag_may_fit, .unless = facts_rest_on_dag, .size = 16000000, .size_per_transcript = 8},
    {NULL, BUILD_DAG, .when = rests_on_dag},
    {short_cuts, ON_GAME, .when = dag_proves_large},
    /* The price falls with the rounds. The shorter try leaves a better answer, should time run out. */
    {learners, ON_STANDBY, needs_learners_now, .find = find_by_learning, .rounds = MANY_ROUNDS / 8},
    {learners, ON_STANDBY, needs_learners_now, .find = find_by_learning, .rounds = MANY_ROUNDS},
    {mediating, BUILD_PLAYS, .when = needs_plays_after_all},
    /* The tuples give the tighter bound. With many players they outgrow the transcripts, and their LP is then
     * out of reach. */
    {relaxation, ON_TUPLES, suits_tuples, .run = method_relaxation, .size = 4000000,
     .size_per_transcript = 4},
    /* The transcripts give a looser bound from a far easier LP. */
    {relaxation, ON_TRANSCRIPTS, tuples_added_nothing, .run = method_relaxation},
    /* Only the whole DAG closes a gap, but it may take a minute to learn that it is too large. */
    {"building the plan DAG", BUILD_DAG, .when = needs_whole_dag},

    /* It takes milliseconds, and its vertex gives the shortest advice. */
    {"simplex", ON_DAG, suits_simplex, .run = method_simplex},
    /* A dense LP has dense factors, while few of the players' rows bind. That helps if they are most rows. */
    {"row generation", ON_DAG, suits_rows, .run = method_broken_rows},
    /* A plan DAG with many edges per sequence is better searched than factorised. */
    {"column generation", ON_DAG, suits_columns, .run = method_columns},
    /* With a large master that holds only if the optimum mixes few plans. */
    {"column generation", ON_DAG, is_wide, .unless = suits_columns, .run = method_few_columns},
    /* A reduction would save only milliseconds, and would change the advice that seeded runs have had. */
    {"interior point", ON_DAG, is_modest, .run = method_interior},
    /* The usual method for a large LP. */
    {"interior point", ON_DAG, NULL, .run = method_reduced},
    /* Rounding differs from method to method, so each that was passed over gets its turn, quickest first. */
    {"interior point", ON_DAG, .unless = is_modest, .run = method_interior},
    {"simplex", ON_DAG, fits_simplex, .unless = suits_simplex, .run = method_simplex},
    {"column generation", ON_DAG, .unless = suits_columns, .run = method_columns},
    /* One who wants the optimum may be willing to wait an hour. */
    {"interior point", ON_DAG, is_worth_hours, .run = method_reduced_at_length},
    /* Rational arithmetic copes with payoffs of very different sizes, but is bearable only on a tiny LP. */
    {"exact simplex", ON_DAG, is_tiny, .run = method_exact},

    /* The LP was within reach, but no method solved it. */
    {learners, ON_STANDBY, needs_learners_at_last, .find = find_by_learning, .rounds = MANY_ROUNDS},
};

const size_t method_count = ARRAY_LENGTH(method_order);

static enum method_task task_of(const struct incentive_lp *incentives)
{
    if (incentives->dag->relaxed) {
        return incentives->dag->is_transcript_tree ? ON_TRANSCRIPTS : ON_TUPLES;
    }
    return incentives->model->tabular ? ON_TABLE : ON_DAG;
}

const struct method *method_next(const struct incentive_lp *incentives, const struct method *previous)
{
    struct solve_facts facts = {.problem = incentives->model->problem, .lp = incentives};
    enum method_task task = task_of(incentives);
    for (const struct method *method = previous ? previous + 1 : method_order;
         method < method_order + ARRAY_LENGTH(method_order); method++) {
        /* Any other row's condition held when its model was built. */
        if (method->task == task && (task != ON_DAG || method_is_due(method, &facts))) {
            return method;
        }
    }
    return NULL;
}
