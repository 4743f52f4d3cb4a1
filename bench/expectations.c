/* bench_expectations [GAME [CONCEPT]]: times a full-feedback round, in process, against a plain read of the
 * mediated game's terminal arrays. The defaults are kuhn and comm.
 *
 * The rule is `trajectory`, and no sequence has probability 0. Reads and rounds alternate, and each figure is
 * a median over those pairs. */
#include <math.h>
#include <string.h>

#include "common/array.h"
#include "common/clock.h"
#include "kinds/tree/equilibrium/solve.h"
#include "kinds/tree/play/open.h"
#include "kinds/tree/play/terminals.h"
#include "problem.h"
#include "steering/rules/catalog.h"
#include "steering/steering.h"

#define PAIRS 31
/* A small game is repeated until one timing covers this many terminals. */
#define TERMINALS_PER_TIMING 1000000

struct bench {
    struct bench_problem posed;
    struct tree_solution solution;
    struct environment *environment;
    const struct mediated_game *mediated; /* its own */
    struct steering *steering;
    double *strategies[DEFAULT_MAX_PLAYERS];
    double *utilities[DEFAULT_MAX_PLAYERS];
    volatile uint32_t checksum; /* keeps the reads from being optimised away */
};

static uint32_t read_words(const void *bytes, size_t size)
{
    uint32_t sum = 0;
    for (size_t at = 0; at < size / sizeof sum; at++) {
        uint32_t word = 0;
        memcpy(&word, (const char *)bytes + at * sizeof word, sizeof word);
        sum += word;
    }
    return sum;
}

static void read_terminals(struct bench *bench)
{
    const struct mediated_game *mediated = bench->mediated;
    uint32_t sum = read_words(mediated->chance, mediated->terminals * sizeof(double)) +
                   read_words(mediated->outcome, mediated->terminals * sizeof(int32_t));
    for (int32_t player = 0; player < mediated->players; player++) {
        sum += read_words(mediated->seats[player].last, mediated->terminals * sizeof(int32_t));
    }
    bench->checksum = sum;
}

static void play_round(struct bench *bench)
{
    steering_play(bench->steering, (const double *const *)bench->strategies, bench->utilities);
}

struct timing {
    double wall;
    double cpu; /* of all threads */
};

static struct timing time_since(struct timing start)
{
    return (struct timing){clock_seconds() - start.wall, (double)clock() / CLOCKS_PER_SEC - start.cpu};
}

static struct timing time_work(struct bench *bench, void (*work)(struct bench *))
{
    size_t repeats = TERMINALS_PER_TIMING / bench->mediated->terminals + 1;
    struct timing start = time_since((struct timing){0});
    for (size_t repeat = 0; repeat < repeats; repeat++) {
        work(bench);
    }
    struct timing total = time_since(start);
    return (struct timing){total.wall / (double)repeats, total.cpu / (double)repeats};
}

static int compare_doubles(const void *left, const void *right)
{
    const double *first = left;
    const double *second = right;
    return (*first > *second) - (*first < *second);
}

static double median(double *values)
{
    qsort(values, PAIRS, sizeof *values, compare_doubles);
    return values[PAIRS / 2];
}

static void report(struct bench *bench, const char *threads)
{
    double reads[PAIRS];
    double rounds[PAIRS];
    double cpu_ratios[PAIRS];
    double wall_ratios[PAIRS];
    for (int pair = 0; pair < PAIRS; pair++) {
        struct timing read = time_work(bench, read_terminals);
        struct timing round = time_work(bench, play_round);
        reads[pair] = read.cpu;
        rounds[pair] = round.cpu;
        cpu_ratios[pair] = round.cpu / read.cpu;
        wall_ratios[pair] = round.wall / read.wall;
    }
    printf("%-9s %13.2f %14.2f %9.2f %10.2f\n", threads, median(reads) * 1e6, median(rounds) * 1e6,
           median(cpu_ratios), median(wall_ratios));
}

static enum status build_game(struct bench *bench, const char *game, const char *concept_name,
                              struct error *error)
{
    const struct solve_problem *problem = &bench->posed.problem;
    TRY(bench_problem_make(&bench->posed, game, concept_name, error));
    if (problem->concept_info != NULL) {
        TRY(solve_optimum(problem, NULL, &bench->solution, error));
    }
    struct target target = {.kind = problem->concept_info ? TARGET_POLICY : TARGET_NONE,
                            .concept_info = problem->concept_info,
                            .policy = bench->solution.policy};
    struct tree_payoffs payoffs = {bench->posed.game, bench->posed.objective};
    TRY(tree_environment_open(payoffs, payoffs, &target, (struct play_setup){.limits = &problem->limits},
                              &bench->environment, error));
    bench->mediated = bench->environment->tree.mediated;
    return STATUS_OK;
}

static enum status start_run(struct bench *bench, struct error *error)
{
    struct steering_settings settings = {.rounds = INT32_MAX,
                                         .playouts = 1,
                                         .p_mult = 2,
                                         .pay_until = PAY_FOR_EVER,
                                         .budget = INFINITY,
                                         .allowance = INFINITY,
                                         .fade = INFINITY};
    if (rule_find(bench->solution.policy ? "trajectory" : "none", &settings.rule, error) != STATUS_OK) {
        return error->status;
    }
    for (int32_t player = 0; player < bench->posed.game->players; player++) {
        const struct treeplex *treeplex = &bench->mediated->seats[player].treeplex;
        bench->strategies[player] = array_new((size_t)treeplex->sequences, sizeof(double));
        bench->utilities[player] = array_new((size_t)treeplex->sequences, sizeof(double));
        if (bench->strategies[player] == NULL || bench->utilities[player] == NULL) {
            return error_no_memory(error);
        }
        /* All zeros are repaired to the uniform strategy. */
        treeplex_repair(treeplex, bench->strategies[player]);
    }
    struct timing start = time_since((struct timing){0});
    enum status status = steering_new(bench->environment, &settings, &bench->steering, error);
    if (status == STATUS_OK) {
        printf("%zu terminals, compiled to %zu products in %.2f CPU seconds\n", bench->mediated->terminals,
               circuit_size(expectations_circuit(&bench->steering->expectations)), time_since(start).cpu);
    }
    return status;
}

int main(int count, char **arguments)
{
    struct bench bench = {0};
    struct error error = {0};
    if (build_game(&bench, count > 1 ? arguments[1] : "kuhn", count > 2 ? arguments[2] : "comm", &error) ==
            STATUS_OK &&
        start_run(&bench, &error) == STATUS_OK) {
        puts("threads    read, CPU us  round, CPU us CPU ratio wall ratio");
        report(&bench, "as chosen");
        if (circuit_use_threads(expectations_circuit(&bench.steering->expectations), 1)) {
            report(&bench, "one");
        }
    } else {
        fprintf(stderr, "bench_expectations: %s\n", error.message);
    }
    for (int player = 0; player < DEFAULT_MAX_PLAYERS; player++) {
        free(bench.strategies[player]);
        free(bench.utilities[player]);
    }
    steering_free(bench.steering);
    environment_free(bench.environment);
    tree_solution_free(&bench.solution);
    free(bench.posed.objective);
    game_free(bench.posed.game);
    return error.status == STATUS_OK ? 0 : 1;
}
