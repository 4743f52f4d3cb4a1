/* What a payment rule consists of. Its row declares what it is and what it needs, and callers go by that. */
#ifndef STEERING_RULES_RULE_H
#define STEERING_RULES_RULE_H

#include "environment/expectations.h"
#include "environment/play_sampler.h"
#include "problem/problem.h"
#include "steering/settings.h"

/* What the paper's theorems are stated in. */
struct theorem_terms {
    double players;        /* n */
    double terminals;      /* |Z| */
    double most_obedient;  /* the largest d_i . d_i */
    double most_actions;   /* b */
    double average_regret; /* R(T) / T */
    bool advised;          /* else the target is a pure profile */
};

/* What a theorem chose and promises, under ALPHA_THEORY. A bound that it does not give is NAN. */
struct guarantee {
    const char *theorem; /* NULL if there is no guarantee */
    const char *caveat;  /* what else the bounds assume; may be empty */
    double alpha;
    double p_mult;
    double lambda;
    double regret_bound; /* R(T), to set beside each seat's regret */
    double directness_gap;
    double payment;        /* in the game's units */
    double optimality_gap; /* in the objective's units */
};

#define ONLINE_CAVEAT                                                                                        \
    "The bounds are for lambda* <= 1, and grow in proportion to it: lambda* is the least weight on "         \
    "obedience that makes the game's optimum a saddle point. The mediator's own regret must be within R(T)"

/* All that a rule sees of its run. */
struct rule_view {
    const struct steering_settings *settings; /* with a theorem's alpha, P and lambda */
    const struct seating *seating;
    double range; /* of the rewards, as the mediator believes them to be */
    /* A blind rule has no environment, and of the tree only `mediated`: neither tells it a payoff. */
    const struct environment *environment;
    struct listed_tree tree;
    double *obedient_sequences; /* [players] d_i . d_i */
    const struct offer *offers; /* [players] the open ones, as the rule made them */
    /* [players] with RULE_RATIONS: from 0 while the seat's allowance is ample, to 1 when it is spent; or NULL
     */
    const double *scarcity;
    int64_t rounds; /* played so far */
    void *state;    /* the rule's own, as `start` made it */

    /* The round being played, under full feedback: */
    const double *const *strategies;         /* [players] */
    const struct expectations *expectations; /* NULL for a rule that pays per sequence */
    /* And under trajectory feedback, once it is over: */
    double *const
        *plays; /* [players][sequences] the plays per last sequence, for a rule that pays per sequence */
    const struct ending *endings;
    size_t ending_count;
};

/* Whether the player had not left when play ended so. */
static inline bool view_is_direct(const struct rule_view *view, int32_t player, int32_t terminal)
{
    const struct seat *seat = &view->seating->seats[player];
    return seat->obedient[seat->last[terminal]] != 0;
}

/* The objective at one of a tree's terminals, scaled to [0, 1]. */
static inline double view_unit_objective(const struct rule_view *view, int32_t outcome)
{
    return (view->tree.objective[outcome] / 2 - view->tree.objective_min / 2) /
           view->tree.objective_half_range;
}

/* Numbers that a rule carries from round to round. They are stored with the run. */
struct rule_memory {
    double *numbers;
    size_t count;
};

struct strategy_payment {
    double expected;
    double latent_leaving; /* adaptive alpha follows this chance, where it is above that of leaving */
};

/* One of the solves of a running rule. */
struct solve_record {
    double round; /* the first with its advice */
    double value; /* what the mediator expected of it */
    double price;
    double known; /* the deviations that it had seen */
};

/* What a mediator that knows less has found out so far. */
struct findings {
    size_t solves;
    const struct solve_record *records;
    const double *const
        *seen;             /* [players][sequences] the round in which each was first played, or 0; or NULL */
    const double *payoffs; /* as the game's, but with a mean of 0 over a player's own actions; or NULL */
};

/* What a mediator saw of the last round, for a party outside. */
struct observed_round {
    int64_t round; /* 0 before the first */
    const double
        *weights;        /* seat after seat: its strategy, or the share of the plays through each sequence */
    size_t ending_count; /* 0 under full feedback */
    const double *endings;  /* pairs: a terminal of the mediated game, and its share of the plays */
    int64_t offered_round;  /* the last for which it gave payments, */
    const double *payments; /* and those, seat after seat */
};

enum rule_trait {
    RULE_FULL = 1 << FEEDBACK_FULL, /* it works under that feedback */
    RULE_SAMPLED = 1 << FEEDBACK_TRAJECTORY,
    RULE_BY_ALPHA = 1 << 2,      /* it pays by `by_alpha` */
    RULE_PER_SEQUENCE = 1 << 3,  /* it pays by `pay_sequences` */
    RULE_PAYS = 1 << 4,          /* one of those two, and so it has `offer` */
    RULE_ONLINE = 1 << 5,        /* it finds its advice as it goes, by `advice.make` */
    RULE_DRAWS = 1 << 6,         /* and draws that for each play, by `advice.draw` */
    RULE_SOLVES = 1 << 7,        /* it asks the solver: `outside` has `ask` and `findings` */
    RULE_EXTERNAL = 1 << 8,      /* a party outside gives the payments: `outside` has `observed` */
    RULE_PRICED = 1 << 9,        /* it can hold a target that is no equilibrium */
    RULE_BLIND = 1 << 10,        /* it is told no payoffs */
    RULE_TRUE_PAYOFFS = 1 << 11, /* it needs the true ones, and so takes no model */
    RULE_HORIZON = 1 << 12,      /* its course depends on the number of rounds */
    RULE_POSTS = 1 << 13,        /* the run adds the target's posted prices to its offers */
    RULE_FIXED_ALPHA = 1 << 14,  /* it pays per sequence, and has an alpha that is always a number */
    RULE_RATIONS = 1 << 15,      /* in sampled rounds it offers less as a seat's allowance runs low */
};

/* The paper's rules, whose offer is a formula in alpha. */
struct alpha_payments {
    /* The alpha that ALPHA_ADAPTIVE offers, given the chance that somebody leaves. It never falls as that
     * chance rises. */
    double (*adapt)(const struct rule_view *view, int32_t player, double leaving);
    /* Fills the guarantee, with every amount scaled to [0, 1]. Returns the largest alpha at which it holds.
     */
    double (*theorem)(const struct theorem_terms *terms, struct guarantee *guarantee);
    /* With RULE_FULL: adds the open offer to the player's utility vector. */
    struct strategy_payment (*pay_strategy)(const struct rule_view *view, int32_t player,
                                            const double *strategy, double *utility);
    unsigned quantities; /* those that the rule reads from the expectations */
    /* With RULE_SAMPLED: the open offer's payment for one play. */
    double (*pay_play)(const struct rule_view *view, int32_t player, const struct ending *ending);
};

struct own_advice {
    const double *(*make)(const struct rule_view *view); /* mu, from the memory */
    struct draw (*draw)(const struct rule_view *view, struct rng *rng);
};

/* With RULE_SOLVES or RULE_EXTERNAL. While the rule waits, the open round cannot start. */
struct outside_answers {
    bool (*waits)(const struct rule_view *view);
    /* A refusal changes nothing. */
    enum status (*hear)(const struct rule_view *view, struct cursor *answer, struct error *error);
    /* Appends its question, which is the same until it has heard the answer. */
    void (*ask)(const struct rule_view *view, struct buffer *question);
    struct findings (*findings)(const struct rule_view *view);
    struct observed_round (*observed)(const struct rule_view *view);
};

/* What a rule keeps from round to round. It has as many of these as it has use for. */
struct rule_state {
    /* Makes the state from the arena, whose failure the caller checks. */
    void *(*start)(const struct rule_view *view, struct arena *arena, struct rule_memory *memory);
    /* Frees what the arena does not hold. `start` may have failed half way. */
    void (*stop)(void *state);
    /* Updates the memory after a round. */
    void (*learn)(const struct rule_view *view);
};

struct rule {
    const char *name;
    const char *summary;
    const char
        *settings;   /* those that it reads beside burn_in, pay_until and the caps, with spaces between */
    unsigned traits; /* of `enum rule_trait` */
    unsigned needs;  /* of `enum kind_offer` */
    /* Takes this rule's place in a strategic game, when it is given no target and no model; or NULL. */
    const struct rule *without_target;
    /* Likewise, in a game whose plays have many steps. */
    const struct rule *in_steps;
    /* Refuses what the traits and needs cannot; or NULL. */
    enum status (*check)(const struct steering_settings *settings, const struct problem *problem,
                         struct error *error);
    struct rule_state state;

    /* The offer at an alpha, without its round. Its `most` bounds what the rule may pay. */
    struct offer (*offer)(const struct rule_view *view, int32_t player, double alpha);
    /* Fills each seat's vector, which is zeros: before the round under trajectory feedback, and once the
     * strategies are in under full feedback. A seat's vector must not depend on its own strategy. */
    void (*pay_sequences)(const struct rule_view *view, double *const *payments);
    const struct alpha_payments *by_alpha;
    const struct own_advice *advice;
    const struct outside_answers *outside;
};

#define RULE_EITHER_FEEDBACK (RULE_FULL | RULE_SAMPLED)
/* What all rules that pay per sequence are. */
#define RULE_PAYS_SEQUENCES (RULE_EITHER_FEEDBACK | RULE_PAYS | RULE_PER_SEQUENCE | RULE_PRICED)

/* Whether the rule has all of the traits. */
static inline bool rule_is(const struct rule *rule, unsigned traits)
{
    return (rule->traits & traits) == traits;
}

static inline bool rule_fits(const struct rule *rule, unsigned offers)
{
    return (rule->needs & ~offers) == 0;
}

#endif
