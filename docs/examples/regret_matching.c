/* CFR+ under full feedback. Usage: STEER_TOKEN=... regret_matching URL RUN PLAYER [CHECKPOINT] */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <steer.h>

struct entry {
    double regret, chance, below; /* `below` is the value of the information sets that follow */
};
static struct entry *table; /* one per sequence */

static void choose(void *seat, double *strategy)
{
    strategy[0] = 1;
    for (int set = 0; set < steer_infosets(seat); set++) {
        int first = steer_first(seat, set), count = steer_actions(seat, set);
        double sum = 0;
        for (int at = first; at < first + count; at++) {
            sum += table[at].regret;
        }
        for (int at = first; at < first + count; at++) {
            table[at] = (struct entry){table[at].regret, sum > 0 ? table[at].regret / sum : 1.0 / count, 0};
            strategy[at] = strategy[steer_parent(seat, set)] * table[at].chance;
        }
    }
}

static void learn(void *seat, const double *utility)
{
    for (int set = steer_infosets(seat) - 1; set >= 0; set--) {
        int first = steer_first(seat, set), count = steer_actions(seat, set);
        double value = 0;
        for (int at = first; at < first + count; at++) {
            value += table[at].chance * (utility[at] + table[at].below);
        }
        for (int at = first; at < first + count; at++) {
            table[at].regret = fmax(0, table[at].regret + utility[at] + table[at].below - value);
        }
        table[steer_parent(seat, set)].below += value;
    }
}

int main(int argc, char **argv)
{
    if (argc < 4) {
        fputs("expected URL RUN PLAYER [CHECKPOINT]\n", stderr);
        return 2;
    }
    steer_seat *seat = steer_new();
    int failed = steer_join(seat, argv[1], argv[2], (int)strtol(argv[3], NULL, 10), getenv("STEER_TOKEN"));
    table = failed ? NULL : calloc(steer_sequences(seat), sizeof *table);
    if (table != NULL && argc > 4) {
        steer_checkpoint(seat, argv[4], "example", table, steer_sequences(seat) * sizeof *table);
    }
    failed = table == NULL || steer_play_full(seat, choose, learn, seat);
    fprintf(stderr, "%s\n", failed ? steer_error(seat) : "done");
    steer_free(seat);
    return failed;
}
