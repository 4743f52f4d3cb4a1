#include "kinds/tree/mediated/policy.h"

#include <math.h>

#include "common/array.h"

/* Stored in place of the count of decisions. */
#define HAS_PROFILE UINT32_MAX

static enum status policy_new(struct policy **made, struct error *error)
{
    struct policy *policy = *made = array_new(1, sizeof *policy);
    if (policy == NULL || !array_reserve(policy->behaviour, policy->capacity, 1)) {
        return error_no_memory(error);
    }
    policy->behaviour[0] = 1;
    return transcripts_init(&policy->transcripts, error);
}

enum status policy_make_profile(const struct game *game, struct policy **policy, struct error *error)
{
    TRY(policy_new(policy, error));
    (*policy)->profile = array_new((size_t)game->action_count, sizeof(double));
    return (*policy)->profile ? STATUS_OK : error_no_memory(error);
}

void policy_free(struct policy *policy)
{
    if (policy != NULL) {
        transcripts_free(&policy->transcripts);
        free(policy->behaviour);
        free(policy->profile);
        free(policy);
    }
}

/* Adds a decision, and gives its first transcript. The caller sets its probabilities. */
static enum status add_decision(struct policy *policy, const struct game *game,
                                const struct situation *situation, int32_t *first, struct error *error)
{
    int32_t decision = 0;
    TRY(transcripts_add(&policy->transcripts, game, situation, &decision, error));
    *first = policy->transcripts.tree.first[decision];
    bool room = array_reserve(policy->behaviour, policy->capacity, policy->transcripts.tree.sequences);
    return room ? STATUS_OK : error_no_memory(error);
}

enum status policy_make(const struct game *game, const struct transcripts *all, const double *mu,
                        double least, struct policy **policy, struct error *error)
{
    const struct treeplex *tree = &all->tree;
    TRY(policy_new(policy, error));
    /* Each transcript's number in the policy; 0 if it is dropped, or the empty one. */
    SCOPED_ARRAY(int32_t, kept, tree->sequences);
    TRY(memory_status(kept != NULL, error));
    for (int32_t decision = 0; decision < tree->infosets; decision++) {
        struct situation situation = transcripts_situation(all, decision);
        if (situation.after != 0 && kept[situation.after] == 0) {
            continue;
        }
        situation.after = kept[situation.after];
        int32_t first = 0;
        TRY(add_decision(*policy, game, &situation, &first, error));
        int32_t actions = treeplex_actions(tree, decision);
        double *probabilities = (*policy)->behaviour + first;
        treeplex_normalise(mu + tree->first[decision], actions, least, probabilities);
        for (int32_t action = 0; action < actions; action++) {
            kept[tree->first[decision] + action] = probabilities[action] > 0 ? first + action : 0;
        }
    }
    return STATUS_OK;
}

bool policy_weigh(const struct policy *policy, const struct game *game, const struct transcripts *all,
                  double *mu)
{
    const struct treeplex *tree = &all->tree;
    SCOPED_ARRAY(int32_t, own, tree->sequences); /* each one's number in the policy */
    mu[0] = 1;
    for (int32_t decision = 0; own != NULL && decision < tree->infosets; decision++) {
        struct situation situation = transcripts_situation(all, decision);
        double reach = mu[situation.after];
        situation.after = own[situation.after];
        int32_t same = reach > 0 ? transcripts_find(&policy->transcripts, &situation) : -1;
        int32_t first = same >= 0 ? policy->transcripts.tree.first[same] : 0;
        const double *odds = same >= 0 ? policy->behaviour + first : NULL;
        if (policy->profile != NULL) {
            odds = situation_odds(game, &situation, policy->profile);
        }
        for (int32_t action = 0; action < treeplex_actions(tree, decision); action++) {
            own[tree->first[decision] + action] = first + action;
            mu[tree->first[decision] + action] = reach * (odds ? odds[action] : action == 0);
        }
    }
    return own != NULL;
}

void policy_save(const struct policy *policy, const struct game *game, struct buffer *bytes)
{
    const struct treeplex *tree = &policy->transcripts.tree;
    buffer_put_u32(bytes, policy->profile ? HAS_PROFILE : (uint32_t)tree->infosets);
    if (policy->profile != NULL) {
        buffer_append(bytes, policy->profile, (size_t)game->action_count * sizeof *policy->profile);
    }
    for (int32_t decision = 0; decision < tree->infosets; decision++) {
        struct situation situation = transcripts_situation(&policy->transcripts, decision);
        buffer_append(bytes, &situation, sizeof situation);
        buffer_append(bytes, policy->behaviour + tree->first[decision],
                      (size_t)treeplex_actions(tree, decision) * sizeof *policy->behaviour);
    }
}

static bool is_new_situation(const struct policy *policy, const struct game *game,
                             const struct situation *situation)
{
    return situation->after >= 0 && situation->after < policy->transcripts.tree.sequences &&
           situation->infoset >= 0 && situation->infoset < game->infoset_count &&
           game->infosets[situation->infoset].player >= 0 && situation->silent >= -1 &&
           situation->silent < game->players &&
           (situation->silent >= 0 ? situation->silences > 0 : situation->silences == 0) &&
           situation->node >= (game->joint ? SITUATION_REPORT : -1) && situation->node < game->node_count &&
           transcripts_find(&policy->transcripts, situation) < 0;
}

static bool read_distribution(struct cursor *bytes, int32_t actions, double *probabilities)
{
    double sum = 0;
    for (int32_t action = 0; action < actions; action++) {
        probabilities[action] = cursor_f64(bytes);
        sum += probabilities[action] >= 0 ? probabilities[action] : NAN;
    }
    return !bytes->failed && fabs(sum - 1) <= 1e-9;
}

static bool read_profile(struct cursor *bytes, const struct game *game, double *profile)
{
    bool fits = true;
    for (const struct game_infoset *set = game->infosets; fits && set < game->infosets + game->infoset_count;
         set++) {
        fits = read_distribution(bytes, set->actions, profile + set->first_action);
    }
    return fits;
}

enum status policy_load(struct cursor *bytes, const struct game *game, struct policy **policy,
                        struct error *error)
{
    uint32_t decisions = cursor_u32(bytes);
    bool has_profile = decisions == HAS_PROFILE;
    TRY(has_profile ? policy_make_profile(game, policy, error) : policy_new(policy, error));
    bool fits = !bytes->failed;
    if (has_profile) {
        fits = read_profile(bytes, game, (*policy)->profile);
        decisions = 0;
    }
    for (uint32_t decision = 0; fits && decision < decisions; decision++) {
        struct situation situation;
        int32_t first = 0;
        cursor_read(bytes, &situation, sizeof situation);
        fits = is_new_situation(*policy, game, &situation);
        if (fits) {
            TRY(add_decision(*policy, game, &situation, &first, error));
            fits =
                read_distribution(bytes, situation_actions(game, &situation), (*policy)->behaviour + first);
        }
    }
    return fits ? STATUS_OK : error_set(error, STATUS_INVALID, "the stored advice does not fit the game");
}
