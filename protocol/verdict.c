#include "protocol/verdict.h"

#include "protocol/document.h"
#include "protocol/fields.h"

/* Payments under this share of their mean are next to nothing. */
#define FADED_SHARE 1e-4
/* In reward ranges a round. */
#define CLEAR_ADVANTAGE 0.05
/* Fewer rounds in which all obey, or fewer such sampled plays, may be luck. So may less than a tenth. */
#define LEAST_QUIET_ROUNDS 10
#define LEAST_QUIET_PLAYS 1000
/* A share of fewer sampled plays may be off by a fifth. */
#define LEAST_TELLING_PLAYS 25
/* Past this relative gap, the figures that the second release stored are of flows that had not converged. */
#define STORED_CONVERGED_GAP 1e-7

static bool has_unconverged_figures(const json_t *roads)
{
    return !field_get(roads, "selfish_gap") && field_number(roads, "relative_gap") > STORED_CONVERGED_GAP;
}

struct roads_verdict verdict_of_roads(const json_t *roads)
{
    if (has_unconverged_figures(roads)) {
        return (struct roads_verdict){NAN, NAN, NAN, .cause_unknown = true};
    }
    return (struct roads_verdict){.selfish_time = field_number(roads, "selfish_time"),
                                  .best_time = field_number(roads, "best_time"),
                                  .best_price = field_number(roads, "best_price")};
}

static enum course course_of(const json_t *settings, const struct verdict *verdict)
{
    if (!(verdict->rounds > 0)) {
        return COURSE_UNPLAYED;
    }
    if (field_is(settings, "concept", "none") || field_number(settings, "uptake") == 0) {
        return COURSE_UNADVISED;
    }
    double quiet = verdict->quiet_rounds;
    bool lasting = quiet >= fmax(verdict->rounds / 10, LEAST_QUIET_ROUNDS);
    if (field_is(settings, "feedback", "trajectory")) {
        lasting = lasting && quiet * field_number(settings, "playouts") >= LEAST_QUIET_PLAYS;
        return lasting ? COURSE_SETTLED : COURSE_SAMPLING;
    }
    if (lasting) {
        return COURSE_SETTLED;
    }
    return quiet > 0 ? COURSE_TOO_LATE : COURSE_UNSETTLED;
}

static bool has_model_target(const json_t *summary)
{
    return field_get(json_object_get(summary, "model"), "optimum") != NULL;
}

static enum goal goal_of(const json_t *summary, const json_t *settings)
{
    const struct {
        bool holds;
        enum goal goal;
    } tests[] = {
        {field_is(settings, "concept", "none"), GOAL_NONE},
        {field_get(settings, "target") != NULL, GOAL_PROFILE},
        {json_is_true(json_object_get(summary, "given_outcome")), GOAL_OUTCOME},
        {field_is(settings, "objective", "selfish"), GOAL_SELFISH},
        {has_model_target(summary), GOAL_MODEL},
        {json_is_true(json_object_get(summary, "unproved")), GOAL_UNPROVED},
        {field_number(summary, "price") > 0, GOAL_PRICED},
        {field_number(settings, "strict") > 0, GOAL_STRICT},
    };
    for (size_t i = 0; i < sizeof tests / sizeof tests[0]; i++) {
        if (tests[i].holds) {
            return tests[i].goal;
        }
    }
    return GOAL_OPTIMUM;
}

static enum paying paying_of(const json_t *summary, const struct verdict *verdict)
{
    double total = field_number(summary, "total_payment");
    if (field_get(summary, "budget_out_round")) {
        return PAYING_BUDGET_OUT;
    }
    if (!(total > 0)) {
        return PAYING_NEVER;
    }
    if (field_get(summary, "payments_stopped")) {
        return PAYING_STOPPED;
    }
    if (!(verdict->paid < FADED_SHARE * total / verdict->rounds)) {
        return PAYING_STILL;
    }
    return verdict->obeyed >= 1 - NOTABLE_LEAVING ? PAYING_DIED_AWAY : PAYING_UNCLAIMED;
}

static const char *bound_of(const json_t *summary, const json_t *settings)
{
    if (field_is(settings, "objective", "selfish")) {
        return "the exact selfish flow has no greater value";
    }
    if (field_get(summary, "roads")) {
        bool is_limited = field_get(settings, "max_price") || field_number(settings, "uptake") < 1;
        return is_limited ? "no flow within these limits has a greater net value"
                          : "no flow has a greater net value";
    }
    if (field_get(summary, "discount")) {
        return "no play has a greater value, at any price";
    }
    if (json_is_true(json_object_get(summary, "given_outcome"))) {
        return "no advice of this concept with this outcome has a greater net value";
    }
    if (field_number(settings, "max_price") > 0) {
        return "no advice of this concept within max_price has a greater net value";
    }
    if (field_get(settings, "payment_cost") && !field_get(settings, "max_price")) {
        return "no advice of this concept has a greater net value";
    }
    return field_number(settings, "strict") > 0
               ? "no equilibrium of this concept that is as strict does better"
               : "no equilibrium of this concept does better";
}

static void judge_obedience(const json_t *summary, const json_t *means, struct verdict *verdict)
{
    /* The first release stored only the gap. */
    verdict->obeyed = field_get(means, "paid") ? field_number(means, "obeyed")
                                               : 1 - field_number(means, "directness_gap") / 2;
    verdict->counts_the_captive = field_get(summary, "roads") && !field_get(summary, "kind");
    if (verdict->counts_the_captive) {
        verdict->obeyed_of = "all drivers (even those with only one route)";
    } else if (field_get(summary, "roads")) {
        bool all_advised = !(field_number(json_object_get(summary, "settings"), "uptake") < 1);
        verdict->obeyed_of = all_advised ? "the drivers with a choice of routes"
                                         : "the advised drivers with a choice of routes";
    } else if (field_get(summary, "discount")) {
        verdict->obeyed_of = "the choices";
    } else {
        verdict->obeyed_of = field_is(summary, "kind", "crowd") ? "the players" : "plays";
    }
}

static void judge_means(const json_t *summary, const json_t *settings, struct verdict *verdict)
{
    const json_t *average = json_object_get(summary, "average");
    const json_t *means = verdict->has_tail ? json_object_get(summary, "tail") : average;
    double planned = fmax(field_number(settings, "rounds"), verdict->rounds);
    double before_tail = planned - fmax(floor(planned / 10), 1);
    verdict->span = verdict->has_tail ? verdict->rounds - before_tail : verdict->rounds;
    verdict->span_is_tenth = verdict->has_tail && verdict->span == floor(verdict->rounds / 10);
    double plays = verdict->span * field_number(settings, "playouts");
    bool few = field_is(settings, "feedback", "trajectory") && plays > 0 && plays < LEAST_TELLING_PLAYS;
    verdict->few_plays = few ? plays : NAN;

    double cost = field_get(settings, "payment_cost") ? field_number(settings, "payment_cost") : 1;
    verdict->payment_cost = cost;
    verdict->objective = field_number(means, "objective");
    verdict->paid = field_number(means, "paid");
    verdict->net = verdict->objective - cost * verdict->paid;
    verdict->mean_net = field_number(average, "objective") - cost * field_number(average, "paid");
    verdict->saved = verdict_of_roads(json_object_get(summary, "roads")).selfish_time + verdict->net;
    judge_obedience(summary, means, verdict);
}

/* The second release stored a model's price as the target's. */
static bool has_misplaced_price(const json_t *summary)
{
    return has_model_target(summary) && !json_object_get(json_object_get(summary, "model"), "price");
}

static struct verdict judge(const json_t *summary, bool by_tail)
{
    const json_t *settings = json_object_get(summary, "settings");
    struct verdict verdict = {
        .goal = goal_of(summary, settings),
        .has_tail = by_tail && field_get(json_object_get(summary, "tail"), "objective") != NULL,
        .rounds = field_number(summary, "rounds"),
        .price = field_number(summary, "price"),
        .model_price = field_number(json_object_get(summary, "model"), "price"),
        .bound = bound_of(summary, settings),
    };
    if (has_misplaced_price(summary)) {
        verdict.model_price = verdict.price;
        verdict.price = NAN;
    }
    double quiet_from = field_number(summary, "settled_round");
    verdict.quiet_rounds = isnan(quiet_from) ? 0 : verdict.rounds - quiet_from + 1;
    verdict.course = course_of(settings, &verdict);
    verdict.settled_round = verdict.course == COURSE_SETTLED ? quiet_from : NAN;
    judge_means(summary, settings, &verdict);
    verdict.paying = paying_of(summary, &verdict);
    return verdict;
}

struct verdict verdict_of(const json_t *summary)
{
    return judge(summary, true);
}

struct verdict verdict_of_all_rounds(const json_t *summary)
{
    return judge(summary, false);
}

bool verdict_is_farming(const json_t *player)
{
    const json_t *tail = json_object_get(player, "tail");
    double payment = field_number(tail, "payment");
    double gain = field_number(tail, "utility") + payment - field_number(player, "obeying");
    return 1 - field_number(tail, "obeyed") > NOTABLE_LEAVING &&
           field_number(player, "advantage") > CLEAR_ADVANTAGE && payment >= gain / 2;
}

static json_t *describe_farmers(const json_t *summary, const struct verdict *verdict)
{
    const json_t *players = json_object_get(summary, "players");
    json_t *farmers = json_array();
    for (size_t i = 0; isnan(verdict->few_plays) && i < json_array_size(players); i++) {
        if (verdict_is_farming(json_array_get(players, i))) {
            document_append(&farmers, json_integer((json_int_t)i + 1));
        }
    }
    return farmers;
}

static json_t *count_or_null(double count)
{
    return isnan(count) ? json_null() : json_integer((json_int_t)count);
}

const char *verdict_course_name(enum course course)
{
    static const char *const names[] = {"settled",  "too_late",  "unsettled",
                                        "sampling", "unadvised", "unplayed"};
    return names[course];
}

static json_t *verdict_to_json(const struct verdict *verdict)
{
    static const char *const goals[] = {"none",   "optimum", "profile",  "outcome", "priced",
                                        "strict", "model",   "unproved", "selfish"};
    static const char *const payings[] = {"never",     "still",      "died_away",
                                          "unclaimed", "budget_out", "stopped"};
    return json_pack("{s:s, s:s, s:s, s:o, s:o, s:o, s:b, s:o, s:s, s:o, s:o, s:o, s:f, s:o, s:s}", "course",
                     verdict_course_name(verdict->course), "goal", goals[verdict->goal], "paying",
                     payings[verdict->paying], "settled_round", count_or_null(verdict->settled_round),
                     "quiet_rounds", count_or_null(verdict->quiet_rounds), "span",
                     count_or_null(verdict->span), "span_is_tenth", verdict->span_is_tenth, "obeyed",
                     document_number(verdict->obeyed), "obeyed_of", verdict->obeyed_of, "objective",
                     document_number(verdict->objective), "paid", document_number(verdict->paid), "net",
                     document_number(verdict->net), "payment_cost", verdict->payment_cost, "saved",
                     document_number(verdict->saved), "bound", verdict->bound);
}

static bool move_price(json_t *summary, double model_price)
{
    return json_object_set_new(json_object_get(summary, "model"), "price", document_number(model_price)) ==
               0 &&
           json_object_set_new(summary, "price", json_null()) == 0;
}

static bool withdraw_figures(json_t *roads)
{
    return json_object_update_new(
               roads, json_pack("{s:n, s:n, s:n}", "selfish_time", "best_time", "best_price")) == 0;
}

bool verdict_attach(json_t *summary)
{
    if (!json_is_object(summary)) {
        return true;
    }
    struct verdict verdict = verdict_of(summary);
    if (has_misplaced_price(summary) && !move_price(summary, verdict.model_price)) {
        return false;
    }
    json_t *roads = json_object_get(summary, "roads");
    if (has_unconverged_figures(roads) && !withdraw_figures(roads)) {
        return false;
    }
    json_t *described = document_join(verdict_to_json(&verdict),
                                      json_pack("{s:o, s:o}", "farmers", describe_farmers(summary, &verdict),
                                                "few_plays", count_or_null(verdict.few_plays)));
    return json_object_set_new(summary, "verdict", described) == 0;
}
