/* What is worked out once of a Markov game: the order of its destinations, how long a play can last, and its
 * outline. */
#include <math.h>

#include "formats/error_text.h"
#include "kinds/markov/game/sources.h"

/* Past this, rounding would leave too few digits of a value. */
#define LARGEST_DISCOUNT 0.99999
/* The rows that may be gone over to bound the length of a play, and the passes. */
#define LENGTH_WORK 1e9
#define LENGTH_PASSES 1e6
/* The bound is found once no pass adds more than this to a length. */
#define LENGTH_SLACK 0.05

enum visit {
    UNSEEN,
    ON_PATH,
    ORDERED,
};

/* -1 past the last. */
static int32_t successor(const struct markov *game, int32_t destination, int32_t index)
{
    if (destination < game->states) {
        return index < markov_rows(game, destination)
                   ? game->next.items[game->first_row.items[destination] + index]
                   : -1;
    }
    size_t count = 0;
    const struct ticket *tickets = markov_tickets(game, destination, &count);
    return (size_t)index < count ? (int32_t)tickets[index].state : -1;
}

/* By depth-first search. */
static enum status find_order(struct markov *game, struct error *error)
{
    int32_t count = markov_destinations(game);
    SCOPED_ARRAY(int32_t, path, count);
    SCOPED_ARRAY(int32_t, followed, count);
    SCOPED_ARRAY(unsigned char, visits, count);
    game->order = array_new((size_t)count, sizeof *game->order);
    TRY(memory_status(path && followed && visits && game->order, error));
    game->acyclic = true;
    int32_t ordered = 0;
    for (int32_t root = 0; root < count; root++) {
        path[0] = root;
        for (int32_t depth = visits[root] == UNSEEN ? 0 : -1; depth >= 0;) {
            int32_t here = path[depth];
            int32_t next = successor(game, here, followed[here]++);
            visits[here] = next < 0 ? ORDERED : ON_PATH;
            if (next < 0) {
                game->order[ordered++] = here;
                depth--;
            } else if (visits[next] == UNSEEN) {
                path[++depth] = next;
            } else if (visits[next] == ON_PATH) {
                game->acyclic = false;
            }
        }
    }
    /* No order is right for cycles, and this one reads memory in turn. */
    for (int32_t at = 0; !game->acyclic && at < count; at++) {
        game->order[at] = count - 1 - at;
    }
    return STATUS_OK;
}

static bool can_end(const struct markov *game)
{
    for (int32_t lottery = game->states; lottery < markov_destinations(game); lottery++) {
        size_t count = 0;
        const struct ticket *tickets = markov_tickets(game, lottery, &count);
        double sum = 0;
        for (size_t at = 0; at < count; at++) {
            sum += tickets[at].chance;
        }
        if (sum < 1 - 1e-9) {
            return true;
        }
    }
    return false;
}

/* Raises each destination's lower bound on the most steps that follow, and gives the largest rise. */
static double lengthen(const struct markov *game, double *lengths)
{
    double rise = 0;
    for (const int32_t *at = game->order; at < game->order + markov_destinations(game); at++) {
        double length = 0;
        if (*at < game->states) {
            for (int32_t row = game->first_row.items[*at]; row < game->first_row.items[*at + 1]; row++) {
                length = fmax(length, lengths[game->next.items[row]]);
            }
            length = 1 + game->discount * length;
        } else {
            size_t count = 0;
            for (const struct ticket *ticket = markov_tickets(game, *at, &count); count-- > 0; ticket++) {
                length += ticket->chance * lengths[ticket->state];
            }
        }
        rise = fmax(rise, length - lengths[*at]);
        lengths[*at] = length;
    }
    return rise;
}

static enum status survey(struct markov *game, int32_t *endless, struct error *error)
{
    TRY(find_order(game, error));
    game->can_end = can_end(game);
    game->longest = 1 / (1 - game->discount);
    SCOPED_ARRAY(double, lengths, markov_destinations(game));
    TRY(memory_status(lengths, error));
    double passes = fmin(LENGTH_PASSES, LENGTH_WORK / (double)game->next.count);
    bool needs_bound = game->can_end && (game->acyclic || game->discount == 1);
    for (int32_t pass = 0; needs_bound && pass < passes; pass++) {
        /* If one more pass adds at most d, the lengths over 1 - d are not raised by any, and so are a bound.
         */
        double rise = lengthen(game, lengths);
        if (rise <= LENGTH_SLACK) {
            game->longest = lengths[array_largest(lengths, 0, game->states)] / (1 - rise);
            break;
        }
    }
    if (isfinite(game->longest)) {
        return STATUS_OK;
    }
    *endless = array_largest(lengths, 0, game->states);
    char length[64] = "";
    if (game->can_end) {
        snprintf(length, sizeof length, ", or for over %.0f steps on average", floor(lengths[*endless]));
    }
    return error_field(error, "discount",
                       "a discount of 1 needs a game that must end, and from the state %s a play can go on "
                       "for ever%s; give a discount under 1, or a horizon",
                       error_text_quote(span_of(markov_state_label(game, *endless))).text, length);
}

enum status markov_complete(const struct read_options *options, const struct game_limits *limits,
                            struct game_outline *game, int32_t *endless, struct error *error)
{
    if (options->horizon > 0) {
        TRY(markov_add_horizon((int32_t)options->horizon, limits, (struct markov **)&game->own, error));
    }
    struct markov *markov = game->own;
    if (options->discount > 0) {
        markov->discount = options->discount;
    }
    if (markov->discount < 1 && markov->discount > LARGEST_DISCOUNT) {
        return error_field(error, "discount", "the discount is %.15g; expected at most %g, or 1",
                           markov->discount, LARGEST_DISCOUNT);
    }
    TRY(survey(markov, endless, error));
    game->players = markov->players;
    game->outcomes = (int32_t)markov->action_labels.count;
    game->infosets = markov->states;
    game->default_objective = markov->own_objective ? markov->own_objective : "welfare";
    game->sampling_learner = markov->usual_learner ? markov->usual_learner : "q-learning";
    game->gauges = (struct gauge_list){1 + markov->gauge_count, {"steps"}};
    for (int32_t gauge = 0; gauge < markov->gauge_count; gauge++) {
        game->gauges.names[1 + gauge] = markov->gauge_names[gauge];
    }
    game->payoffs = (struct payoff_range){INFINITY, -INFINITY};
    for (size_t at = 0; at < markov->next.count * (size_t)markov->players; at++) {
        game->payoffs.least = fmin(game->payoffs.least, markov->rewards[at]);
        game->payoffs.most = fmax(game->payoffs.most, markov->rewards[at]);
    }
    return STATUS_OK;
}
