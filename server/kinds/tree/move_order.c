/* Whether moves that are hidden from each other are made at once, or in the tree's order. */
#include "kinds/tree/game/joint_moves.h"
#include "kinds/tree/parts.h"

/* Whether the mediator would advise on other knowledge, if the joint move that starts here were one step. */
static bool order_matters(const struct game *game, const int32_t *joint, int32_t start,
                          const struct concept_info *concept_info)
{
    /* Reports at the very start hold no news, and who is silent there has said so before. */
    if (start == 0 && concept_info->exit == LEAVE_AT_START) {
        return false;
    }
    bool follows_choice = false;
    for (int32_t mover = start; mover >= 0; mover = joint_next_mover(game, joint, mover)) {
        bool chooses = game->infosets[game->nodes[mover].index].actions > 1;
        if (follows_choice && (chooses || concept_info->knowledge != KNOWS_HISTORY)) {
            return true;
        }
        follows_choice = follows_choice || chooses;
    }
    return false;
}

enum status tree_notify_of_order(struct problem_reader *reader, struct error *error)
{
    const struct game *game = reader->problem->game.own;
    const struct concept_info *concept_info = reader->problem->concept_info;
    if (game->joint != NULL || concept_info == NULL || concept_info->knowledge == KNOWS_NOTHING) {
        return STATUS_OK;
    }
    int32_t *joint = NULL;
    TRY(memory_status(joint_moves_find(game, &joint), error));
    bool matters = false;
    for (int32_t node = 0; joint != NULL && !matters && node < game->node_count; node++) {
        matters = joint[node] == node && order_matters(game, joint, node, concept_info);
    }
    free(joint);
    if (!matters) {
        return STATUS_OK;
    }
    char notice[320];
    snprintf(
        notice, sizeof notice,
        "some moves in a row are hidden from each other, and are taken in the tree's order: under %s the "
        "mediator %s. If they are made at once, give --simultaneous (simultaneous in a request)",
        concept_info->name,
        concept_info->knowledge == KNOWS_HISTORY
            ? "sees the first before it advises the second"
            : "advises the first player before it hears from the second");
    return notify(reader, notice, error);
}

enum status tree_join_moves(struct problem_reader *reader, struct error *error)
{
    struct game *game = reader->problem->game.own;
    struct game *model = reader->problem->model.own;
    if (game->joint == NULL && reader->reading->simultaneous) {
        TRY(memory_status(joint_moves_find(game, &game->joint), error));
    }
    if (model == NULL || (game->joint != NULL) == (model->joint != NULL)) {
        return STATUS_OK;
    }
    if (game->joint == NULL) {
        return error_field(error, "model",
                           "the model's moves are made at once, but the game's in the tree's order; give "
                           "--simultaneous (simultaneous in a request)");
    }
    return memory_status(joint_moves_find(model, &model->joint), error);
}
