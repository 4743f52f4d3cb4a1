/* Under trajectory feedback, mostly takes the action whose plays have lately paid best.
 * Usage: STEER_TOKEN=... greedy URL RUN PLAYER */
#include <stdio.h>
#include <stdlib.h>
#include <steer.h>

static double *worth;    /* per sequence: a moving average of the plays through it */
static int *predecessor; /* per sequence: the one before it */
static unsigned turns;

static void choose(void *seat, uint32_t step, size_t count, const int32_t *infosets, int32_t *actions)
{
    (void)step;
    for (size_t i = 0; i < count; i++) {
        int first = steer_first(seat, infosets[i]), choices = steer_actions(seat, infosets[i]), best = 0;
        for (int action = 1; action < choices; action++) {
            best = worth[first + action] > worth[first + best] ? action : best;
        }
        turns++;
        actions[i] = turns % 53 == 0 ? (int)(turns / 53 % choices) : best; /* now and then, each in turn */
    }
}

static void learn(void *seat, size_t count, const int32_t *last, const double *utility, const double *payment)
{
    (void)seat;
    for (size_t play = 0; play < count; play++) {
        for (int at = last[play]; at != 0; at = predecessor[at]) {
            worth[at] += (utility[play] + payment[play] - worth[at]) / (10.0 * (double)count);
        }
    }
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        fputs("expected URL RUN PLAYER\n", stderr);
        return 2;
    }
    steer_seat *seat = steer_new();
    int failed = steer_join(seat, argv[1], argv[2], (int)strtol(argv[3], NULL, 10), getenv("STEER_TOKEN"));
    failed = failed || !(worth = calloc(steer_sequences(seat), sizeof *worth)) ||
             !(predecessor = calloc(steer_sequences(seat), sizeof *predecessor));
    for (int set = 0; !failed && set < steer_infosets(seat); set++) {
        for (int action = 0; action < steer_actions(seat, set); action++) {
            predecessor[steer_first(seat, set) + action] = steer_parent(seat, set);
            worth[steer_first(seat, set) + action] = steer_get(seat, STEER_PAYOFF_MAX);
        }
    }
    failed = failed || steer_play_trajectory(seat, choose, learn, seat);
    fprintf(stderr, "%s\n", failed ? steer_error(seat) : "done");
    steer_free(seat);
    return failed;
}
