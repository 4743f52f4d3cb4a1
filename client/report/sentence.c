/* The words for one run. What they claim is decided in protocol/verdict.h. */
#include "report/sentence.h"

#include "protocol/fields.h"
#include "protocol/verdict.h"
#include "report/words.h"

/* A difference under this share of the amounts compared is rounding. */
#define ROUNDING_SHARE 1e-9
#define NAMED_FARMERS 4

/* The first release stored no traits of the rule, so its runs may have had either kind of advice. */
static void append_goal(struct buffer *text, const json_t *summary, const struct verdict *verdict)
{
    const json_t *online = json_object_get(json_object_get(summary, "rule"), "online");
    if (json_is_true(online)) {
        buffer_append_text(text, "the mediator's changing advice");
    } else if (verdict->goal != GOAL_OPTIMUM) {
        buffer_append_text(text, "the target");
    } else if (online != NULL) {
        buffer_printf(text, "the optimal %s", field_text(json_object_get(summary, "settings"), "concept"));
    } else {
        buffer_append_text(text, "the mediator's advice");
    }
}

static void append_span(struct buffer *text, const struct verdict *verdict)
{
    buffer_append_text(text, "In ");
    if (verdict->span_is_tenth) {
        buffer_append_text(text, "the last tenth of ");
    } else if (verdict->span < verdict->rounds) {
        buffer_printf(text, "the last %s of ", words_figure(verdict->span).text);
    }
    buffer_append_text(text, words_count(verdict->rounds, "round").text);
}

static void append_course(struct buffer *text, const json_t *summary, const struct verdict *verdict)
{
    if (verdict->course == COURSE_UNADVISED) {
        buffer_printf(text, "The learners played %s by themselves, with no advice.",
                      words_count(verdict->rounds, "round").text);
        return;
    }
    if (isnan(verdict->obeyed)) {
        buffer_append_text(text, field_number(json_object_get(summary, "settings"), "uptake") < 1
                                     ? "No advised driver had a choice of routes."
                                     : "No driver had a choice of routes.");
        return;
    }
    append_span(text, verdict);
    buffer_printf(text, ", %s of %s obeyed ", words_share(verdict->obeyed).text, verdict->obeyed_of);
    append_goal(text, summary, verdict);
    if (verdict->course == COURSE_SETTLED) {
        buffer_printf(text, ": the learners settled in round %s", words_figure(verdict->settled_round).text);
    } else if (verdict->course == COURSE_UNSETTLED) {
        buffer_append_text(text, ": the learners did not settle");
    } else if (verdict->course == COURSE_TOO_LATE) {
        buffer_printf(text, ": all did for %s at the end, which is too short to tell whether they settled",
                      words_count(verdict->quiet_rounds, "round").text);
    }
    buffer_append_text(text, ".");
}

static void append_price(struct buffer *text, const struct verdict *verdict)
{
    if (isnan(verdict->model_price)) {
        if (verdict->price > 0) {
            buffer_printf(text, "; the target's price is %s a round", words_figure(verdict->price).text);
        }
    } else if (isnan(verdict->price)) {
        buffer_printf(text, "; by the mediator's model the target's price is %s a round",
                      words_figure(verdict->model_price).text);
    } else if (verdict->price > 0 || verdict->model_price > 0) {
        buffer_printf(text, "; the target's true price is %s a round, and %s by the mediator's model",
                      words_figure(verdict->price).text, words_figure(verdict->model_price).text);
    }
}

static void append_cost(struct buffer *text, const json_t *summary, const struct verdict *verdict)
{
    const json_t *settings = json_object_get(summary, "settings");
    double total = field_number(summary, "total_payment");
    if (total == 0) {
        buffer_append_text(text, " Nothing was paid");
    } else {
        buffer_printf(text, " The rule %s paid %s in all", field_text(settings, "rule"),
                      words_figure(total).text);
    }
    if (verdict->paying == PAYING_BUDGET_OUT) {
        buffer_printf(text, "; the budget of %s ran short in round %s",
                      words_figure(field_number(settings, "budget")).text,
                      words_figure(field_number(summary, "budget_out_round")).text);
    } else if (verdict->paying == PAYING_DIED_AWAY) {
        buffer_append_text(text, ", and its payments had died away by the end");
    } else if (verdict->paying == PAYING_UNCLAIMED) {
        buffer_append_text(text, ", and next to nothing at the end, while the learners were not obeying");
    } else if (verdict->paying == PAYING_STILL && verdict->has_tail && verdict->paid > 0) {
        buffer_printf(text, ", and %s a round at the end", words_figure(verdict->paid).text);
    }
    append_price(text, verdict);
    buffer_append_text(text, ".");
    if (field_get(summary, "allowance_cut_round")) {
        buffer_printf(text, " The allowance first cut an offer in round %s.",
                      words_figure(field_number(summary, "allowance_cut_round")).text);
    }
}

static struct phrase net_of(const struct verdict *verdict)
{
    struct phrase net = {"net of payments"};
    if (verdict->payment_cost != 1) {
        snprintf(net.text, sizeof net.text, "net of %s times the payments",
                 words_figure(verdict->payment_cost).text);
    }
    return net;
}

static const char *when(const struct verdict *verdict)
{
    return verdict->has_tail ? "at the end" : "on average";
}

static void append_objective_name(struct buffer *text, const char *objective)
{
    if (strncmp(objective, "player:", strlen("player:")) == 0) {
        buffer_printf(text, "Player %s's payoff", objective + strlen("player:"));
    } else if (strcmp(objective, "welfare") == 0) {
        buffer_append_text(text, "Welfare");
    } else if (strcmp(objective, "surplus") == 0) {
        buffer_append_text(text, "Consumer surplus");
    } else {
        buffer_append_text(text, strcmp(objective, "worst-off") == 0 ? "The least payoff" : "The objective");
    }
}

static void append_objective(struct buffer *text, const json_t *summary, const struct verdict *verdict)
{
    buffer_append_text(text, " ");
    append_objective_name(text, field_text(json_object_get(summary, "settings"), "objective"));
    struct number_text objective = words_figure(verdict->objective);
    buffer_printf(text, " was %s %s", objective.text, when(verdict));
    if (verdict->paid > 0 && strcmp(words_figure(verdict->net).text, objective.text) != 0) {
        buffer_printf(text, ", or %s %s", words_figure(verdict->net).text, net_of(verdict).text);
    }
    if (field_get(summary, "optimum")) {
        buffer_printf(text, ", against %s of %s", verdict->goal == GOAL_OPTIMUM ? "an optimum" : "a target",
                      words_figure(field_number(summary, "optimum")).text);
    }
    buffer_append_text(text, ".");
}

static void append_side(struct buffer *text, const json_t *summary, const struct verdict *verdict,
                        const json_t *side)
{
    if (field_get(side, "obeyed")) {
        buffer_printf(text, "%s of %s obeyed and ", words_share(field_number(side, "obeyed")).text,
                      verdict->obeyed_of);
    }
    double objective = field_number(side, "objective");
    if (field_get(summary, "roads")) {
        buffer_printf(text, "the drivers took %s", words_figure(-objective).text);
    } else {
        buffer_printf(text, "the objective was %s", words_figure(objective).text);
    }
}

static void append_stop(struct buffer *text, const json_t *summary, const struct verdict *verdict)
{
    const json_t *stop = json_object_get(summary, "payments_stopped");
    const json_t *before = json_object_get(stop, "before");
    const json_t *after = json_object_get(stop, "after");
    if (!(field_number(before, "rounds") > 0)) {
        return;
    }
    buffer_printf(text, " Nothing was offered after round %s. In the %s up to then, ",
                  words_figure(field_number(stop, "round")).text,
                  words_count(field_number(before, "rounds"), "round").text);
    append_side(text, summary, verdict, before);
    buffer_printf(text, ", for %s a round; in the %s after, ",
                  words_figure(field_number(before, "paid")).text,
                  words_count(field_number(after, "rounds"), "round").text);
    append_side(text, summary, verdict, after);
    buffer_append_text(text, ".");
}

/* 0 where the two differ only by rounding. */
static double difference(double value, double other)
{
    return fabs(value - other) <= ROUNDING_SHARE * fmax(fabs(value), fabs(other)) ? 0 : value - other;
}

static void append_gain(struct buffer *text, double gain)
{
    if (gain == 0) {
        buffer_append_text(text, "made no difference");
    } else {
        buffer_printf(text, "%s %s a round", gain < 0 ? "lost" : "gained", words_figure(fabs(gain)).text);
    }
}

/* Without its rule, a mediator that learns its advice gives that of the solved target. */
static void append_unpaid(struct buffer *text, const json_t *summary, const struct verdict *verdict,
                          const struct verdict *unpaid)
{
    if (isnan(unpaid->objective)) {
        return;
    }
    bool online = json_is_true(json_object_get(json_object_get(summary, "rule"), "online"));
    buffer_printf(text, " Unpaid, %sthe same learners reached %s",
                  online ? "and with advice that was solved beforehand, " : "",
                  words_figure(unpaid->objective).text);
    if (!isnan(verdict->net) && !isnan(unpaid->mean_net)) {
        buffer_printf(text, ": %s, steering ", net_of(verdict).text);
        if (verdict->has_tail) {
            append_gain(text, difference(verdict->net, unpaid->objective));
            buffer_append_text(text, " at the end, and ");
        }
        append_gain(text, difference(verdict->mean_net, unpaid->mean_net));
        buffer_append_text(text, " over the whole run");
    }
    buffer_append_text(text, ".");
}

static void append_profit_gain(struct buffer *text, const json_t *summary, const json_t *unpaid_summary)
{
    const json_t *tail = json_object_get(summary, "tail");
    const json_t *unpaid = json_object_get(unpaid_summary, "tail");
    if (!field_get(tail, "profit_gain")) {
        return;
    }
    buffer_printf(text,
                  " The firms' profit gain, which is 0 in competition and 1 in a cartel, was %.2f at the end",
                  field_number(tail, "profit_gain"));
    if (field_get(unpaid, "profit_gain")) {
        buffer_printf(text, ", and %.2f unpaid", field_number(unpaid, "profit_gain"));
    }
    buffer_append_text(text, ".");
}

static double leaving_of(const json_t *player)
{
    return 1 - field_number(json_object_get(player, "tail"), "obeyed");
}

/* Leaving need not be their only cause, so these are stated beside it and not put down to it. */
static void append_shortfall(struct buffer *text, const json_t *summary, const struct verdict *verdict)
{
    double lost = difference(field_number(summary, "optimum"), verdict->objective);
    double extra = difference(verdict->paid, fmax(verdict->price, 0));
    if (lost > 0 || extra > 0) {
        buffer_append_text(text, "; a round then");
    }
    if (lost > 0) {
        buffer_printf(text, " fell %s short%s", words_figure(lost).text, extra > 0 ? ", and" : "");
    }
    if (extra > 0) {
        buffer_printf(text, " cost %s in payments%s", words_figure(extra).text,
                      verdict->price > 0 ? " beyond the price" : "");
    }
}

static void append_leaver(struct buffer *text, const json_t *summary, const struct verdict *verdict)
{
    const json_t *players = json_object_get(summary, "players");
    const json_t *worst = NULL;
    double leavers = 0;
    for (size_t i = 0; i < json_array_size(players); i++) {
        const json_t *player = json_array_get(players, i);
        if (leaving_of(player) > NOTABLE_LEAVING) {
            leavers++;
            worst = worst == NULL || leaving_of(player) > leaving_of(worst) ? player : worst;
        }
    }
    if (worst == NULL) {
        return;
    }
    size_t seat = (size_t)field_integer(worst, "player") - 1;
    bool was_absent = json_integer_value(json_array_get(json_object_get(summary, "absent"), seat)) > 0;
    buffer_printf(text, " %s %s, in %s of %s at the end", field_text(worst, "name"),
                  was_absent ? "left or missed the deadline" : "kept leaving",
                  words_share(leaving_of(worst)).text,
                  field_get(summary, "discount") ? "its choices" : "the plays");
    if (leavers > 1) {
        buffer_printf(text, ", and %s in over %s", words_count(leavers - 1, "other player").text,
                      words_share(NOTABLE_LEAVING).text);
    }
    append_shortfall(text, summary, verdict);
    buffer_append_text(text, ".");
}

static void append_farmers(struct buffer *text, const json_t *summary)
{
    const json_t *players = json_object_get(summary, "players");
    double farmers = 0;
    for (size_t i = 0; i < json_array_size(players); i++) {
        const json_t *player = json_array_get(players, i);
        const json_t *tail = json_object_get(player, "tail");
        if (verdict_is_farming(player) && farmers++ < NAMED_FARMERS) {
            buffer_printf(
                text,
                " With payments, %s earned %s a round at the end, against the %s that the target gives it.",
                field_text(player, "name"),
                words_figure(field_number(tail, "utility") + field_number(tail, "payment")).text,
                words_figure(field_number(player, "obeying")).text);
        }
    }
    if (farmers > NAMED_FARMERS) {
        buffer_printf(text, " It was so too for %s.",
                      words_count(farmers - NAMED_FARMERS, "more player").text);
    }
    if (farmers > 0) {
        buffer_append_text(text, field_get(json_object_get(summary, "settings"), "allowance")
                                     ? " A smaller --allowance caps what leaving can earn more tightly."
                                     : " --allowance caps what leaving can earn.");
    }
}

static void append_findings(struct buffer *text, const json_t *summary)
{
    const json_t *findings = json_object_get(summary, "findings");
    const json_t *deviations = json_object_get(findings, "deviations");
    double seen = 0;
    double possible = 0;
    for (size_t player = 0; player < json_array_size(deviations); player++) {
        seen += field_number(json_array_get(deviations, player), "seen");
        possible += field_number(json_array_get(deviations, player), "possible");
    }
    if (json_is_array(deviations)) {
        buffer_printf(text, " The mediator saw %s of the %s ways to leave, and solved %s.",
                      words_figure(seen).text, words_figure(possible).text,
                      words_count((double)json_array_size(json_object_get(findings, "solves")), "time").text);
    }
    if (!isnan(field_number(findings, "payoff_error"))) {
        buffer_printf(text,
                      " The payoffs that the mediator learnt, each taken from the mean over the player's own "
                      "actions, are off by at most %s.",
                      words_figure(field_number(findings, "payoff_error")).text);
    }
    const json_t *model = json_object_get(summary, "model");
    if (!isnan(field_number(model, "objective"))) {
        buffer_printf(text, " By the mediator's model the objective was %s at the end",
                      words_figure(field_number(model, "objective")).text);
        if (!isnan(field_number(model, "optimum"))) {
            buffer_printf(text, ", and the target's is %s",
                          words_figure(field_number(model, "optimum")).text);
        }
        buffer_append_text(text, ".");
    }
}

static void append_saving(struct buffer *text, const struct verdict *verdict)
{
    buffer_printf(text, " The drivers took %s %s", words_figure(-verdict->objective).text, when(verdict));
    if (!isnan(verdict->saved)) {
        buffer_printf(text, ": %s, that %s %s a round against the selfish flow", net_of(verdict).text,
                      verdict->saved < 0 ? "loses" : "saves", words_figure(fabs(verdict->saved)).text);
    }
    buffer_append_text(text, ".");
}

/* The margin is that of a 95% interval for a share of independent plays, where it is widest. */
static void append_few_plays(struct buffer *text, const json_t *summary, const struct verdict *at_the_end)
{
    double plays = at_the_end->rounds * field_number(json_object_get(summary, "settings"), "playouts");
    buffer_printf(text,
                  " These figures rest on only %s: chance alone can move a share of so few by %.0f points.",
                  words_count(plays, "play").text, fmin(100, 98 / sqrt(plays)));
    if (at_the_end->span < at_the_end->rounds) {
        buffer_printf(text,
                      " Those for the end of the run rest on %s, and do not show where play was heading.",
                      words_count(at_the_end->few_plays, "play").text);
    }
}

void sentence_of_summary(struct buffer *text, const json_t *summary, const json_t *unpaid_summary)
{
    struct verdict at_the_end = verdict_of(summary);
    bool few = !isnan(at_the_end.few_plays);
    struct verdict verdict = few ? verdict_of_all_rounds(summary) : at_the_end;
    if (verdict.course == COURSE_UNPLAYED) {
        buffer_append_text(text, "No round was played, and nothing was paid.");
        return;
    }
    const json_t *roads = field_get(summary, "roads");
    if (roads != NULL) {
        sentence_of_roads(text, roads);
        buffer_append_text(text, " ");
    }
    append_course(text, summary, &verdict);
    append_cost(text, summary, &verdict);
    append_stop(text, summary, &verdict);
    if (roads != NULL) {
        append_saving(text, &verdict);
        sentence_of_policy(text, roads);
    } else {
        struct verdict unpaid = few ? verdict_of_all_rounds(unpaid_summary) : verdict_of(unpaid_summary);
        append_objective(text, summary, &verdict);
        append_unpaid(text, summary, &verdict, &unpaid);
    }
    if (few) {
        append_few_plays(text, summary, &at_the_end);
    } else {
        if (roads == NULL) {
            append_profit_gain(text, summary, unpaid_summary);
            append_leaver(text, summary, &verdict);
        }
        append_farmers(text, summary);
    }
    append_findings(text, summary);
    if (field_get(summary, "fragile")) {
        buffer_append_text(text, " ");
        sentence_of_fragility(text, field_get(summary, "fragile"));
    }
}

/* A failed run has no summary, though it may have played and paid. */
static void append_failure(struct buffer *text, const json_t *run)
{
    const char *detail = field_text(json_object_get(run, "error"), "detail");
    size_t size = strlen(detail);
    buffer_append_text(text, "The run failed");
    if (field_integer(run, "round") > 0) {
        buffer_printf(text, " after %s", words_count(field_number(run, "round"), "round").text);
    }
    buffer_printf(text, ": %s%s", detail, size > 0 && detail[size - 1] == '.' ? "" : ".");
}

void sentence_of_run(struct buffer *text, const struct report_run *report)
{
    const json_t *settings = json_object_get(report->run, "settings");
    const json_t *summary = json_object_get(report->run, "summary");
    if (field_is(report->run, "state", "failed")) {
        append_failure(text, report->run);
        return;
    }
    if (!field_is(report->run, "state", "finished")) {
        buffer_printf(text, "The run was still %s when this report was made. ",
                      field_text(report->run, "state"));
    }
    sentence_of_summary(text, summary, report->unpaid_summary);
    if (field_get(report->equilibrium, "value") && json_is_true(json_object_get(settings, "solve_only"))) {
        bool optimal = verdict_of(summary).goal == GOAL_OPTIMUM;
        buffer_printf(text, " The value of the %s%s is %s.", optimal ? "optimal " : "target",
                      optimal ? field_text(settings, "concept") : "",
                      words_figure(field_number(report->equilibrium, "value")).text);
    }
}
