#include "steering/rules/parts/running_advice.h"

#include <string.h>

#include "kinds/tree/mediated/mediated.h"

static size_t transcripts_of(const struct rule_view *view)
{
    return (size_t)view->tree.mediated->transcripts.tree.sequences;
}

size_t running_advice_numbers(const struct rule_view *view)
{
    return sizeof(struct running_advice) / sizeof(double) + 2 * transcripts_of(view);
}

void running_advice_set(struct running_advice *advice, const struct rule_view *view, const int32_t *profile)
{
    const struct transcripts *transcripts = &view->tree.mediated->transcripts;
    const struct treeplex *tree = &transcripts->tree;
    advice->mu[0] = 1;
    for (int32_t decision = 0; decision < tree->infosets; decision++) {
        int32_t actions = treeplex_actions(tree, decision);
        for (int32_t action = 0; action < actions; action++) {
            double odds = profile ? action == profile[transcripts_situation(transcripts, decision).infoset]
                                  : 1.0 / actions;
            advice->mu[tree->first[decision] + action] = advice->mu[tree->parent[decision]] * odds;
        }
    }
}

void running_advice_ask(struct running_advice *advice, double known)
{
    if (advice->solves < RUNNING_ADVICE_MOST_SOLVES) {
        advice->waiting = true;
        advice->records[(size_t)advice->solves].known = known;
    }
}

enum status running_advice_hear(struct running_advice *advice, const struct rule_view *view,
                                struct cursor *answer, struct error *error)
{
    size_t count = transcripts_of(view);
    if (answer->left != (2 + count) * sizeof(double)) {
        return error_set(error, STATUS_INVALID, "the new advice does not fit the game");
    }
    struct solve_record *record = &advice->records[(size_t)advice->solves];
    record->round = (double)view->rounds + 2;
    record->value = cursor_f64(answer);
    record->price = cursor_f64(answer);
    cursor_read(answer, advice->mu + count, count * sizeof(double));
    advice->waiting = false;
    advice->heard = true;
    return STATUS_OK;
}

void running_advice_close_round(struct running_advice *advice, const struct rule_view *view)
{
    if (advice->heard != 0) {
        memcpy(advice->mu, advice->mu + transcripts_of(view), transcripts_of(view) * sizeof(double));
        advice->heard = false;
        advice->solves++;
    }
}
