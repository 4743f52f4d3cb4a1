/* Gambit lists a profile player by player, and each player's information sets in the order in which the tree
 * first reaches them, whatever their numbers in the file. That is the order of `infosets`. */
#include "kinds/tree/game/profile.h"

#include <math.h>
#include <string.h>

#include "common/array.h"
#include "formats/error_text.h"
#include "kinds/tree/game/outcome.h"

/* How far a set's probabilities may be from summing to 1: enough for thirds to three decimals. */
#define SUM_TOLERANCE 1.001e-3
/* Numerical solvers print zeros such as -0.0000001. */
#define ZERO_TOLERANCE 1e-6

static enum status parse_infoset(const struct game *game, const struct game_infoset *infoset,
                                 struct span *list, double *profile, struct error *error)
{
    double *probabilities = profile + infoset->first_action;
    double sum = 0;
    for (int32_t action = 0; action < infoset->actions; action++) {
        struct span item = {"", 0};
        double value = 0;
        span_split(list, ',', &item);
        if (!span_number(item, &value) || value < -ZERO_TOLERANCE) {
            return error_field(error, "target", "target: expected a probability for %s at %s, found %s",
                               error_text_player(infoset->player, game->player_names[infoset->player]).text,
                               error_text_numbered("information set", infoset->number, infoset->label).text,
                               error_text_quote(item).text);
        }
        probabilities[action] = value > 0 ? value : 0;
        sum += probabilities[action];
    }
    if (fabs(sum - 1) > SUM_TOLERANCE) {
        return error_field(error, "target", "target: the probabilities of %s at %s sum to %.10g; expected 1",
                           error_text_player(infoset->player, game->player_names[infoset->player]).text,
                           error_text_numbered("information set", infoset->number, infoset->label).text, sum);
    }
    for (int32_t action = 0; action < infoset->actions; action++) {
        probabilities[action] /= sum;
    }
    return STATUS_OK;
}

/* The list without the tag before it or a comma after it. Its start is NULL if it is empty. */
static struct span probability_list(const char *text)
{
    struct span list = span_trim(span_of(text));
    list.size -= list.size > 0 && list.start[list.size - 1] == ',';
    struct span rest = list;
    struct span tag = list;
    span_split(&rest, ',', &tag);
    return list.size == 0 || span_is(tag, "NE") ? rest : list;
}

static enum status check_length(const struct game *game, struct span list, struct error *error)
{
    struct span item;
    size_t found = 0;
    for (struct span rest = list; span_split(&rest, ',', &item);) {
        found++;
    }
    size_t expected = 0;
    for (int32_t infoset = 0; infoset < game->infoset_count; infoset++) {
        expected +=
            game->infosets[infoset].player == GAME_CHANCE ? 0 : (size_t)game->infosets[infoset].actions;
    }
    if (found != expected) {
        return error_field(
            error, "target",
            "target: %zu probabilit%s expected, one for each action at each information set, as in "
            "NE,0,1,1/2,1/2; %zu found",
            expected, expected == 1 ? "y" : "ies", found);
    }
    return STATUS_OK;
}

enum status profile_parse(const struct game *game, const char *text, double *profile, struct error *error)
{
    struct span list = probability_list(text);
    TRY(check_length(game, list, error));
    for (int32_t entry = 0; entry < game->action_count; entry++) {
        profile[entry] = game->action_chance[entry];
    }
    for (int32_t player = 0; player < game->players; player++) {
        for (int32_t infoset = 0; infoset < game->infoset_count; infoset++) {
            if (game->infosets[infoset].player == player) {
                TRY(parse_infoset(game, &game->infosets[infoset], &list, profile, error));
            }
        }
    }
    return STATUS_OK;
}

int32_t profile_mixed_actions(const struct game *game, const double *profile)
{
    int32_t count = 0;
    for (int32_t index = 0; index < game->infoset_count; index++) {
        const struct game_infoset *infoset = &game->infosets[index];
        for (int32_t action = 0; action < infoset->actions && infoset->player != GAME_CHANCE; action++) {
            double probability = profile[infoset->first_action + action];
            count += probability != 0 && probability != 1;
        }
    }
    return count;
}

bool profile_is_pure(const struct game *game, const double *profile)
{
    return profile_mixed_actions(game, profile) == 0;
}

enum status profile_value(const struct game *game, const double *profile, const double *objective,
                          double *value, struct error *error)
{
    SCOPED_ARRAY(double, reach, (size_t)game->node_count + (size_t)game->terminal_count);
    TRY(memory_status(reach != NULL, error));
    reach[0] = 1;
    double *outcome = reach + game->node_count;
    for (int32_t index = 0; index < game->node_count; index++) {
        const struct game_node *node = &game->nodes[index];
        if (node->player == GAME_TERMINAL) {
            outcome[node->index] = reach[index];
            continue;
        }
        const struct game_infoset *infoset = &game->infosets[node->index];
        for (int32_t action = 0; action < infoset->actions; action++) {
            reach[game->children[node->first_child + action]] =
                reach[index] * profile[infoset->first_action + action];
        }
    }
    *value = outcome_value(game, outcome, objective);
    return STATUS_OK;
}
