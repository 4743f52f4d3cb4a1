#include "kinds/tree/mediated/transcript.h"

#include "common/array.h"

enum status transcripts_init(struct transcripts *transcripts, struct error *error)
{
    *transcripts = (struct transcripts){0};
    return treeplex_init(&transcripts->tree, error);
}

void transcripts_free(struct transcripts *transcripts)
{
    treeplex_free(&transcripts->tree);
    intern_free(&transcripts->situations);
}

enum status transcripts_add(struct transcripts *transcripts, const struct game *game,
                            const struct situation *situation, int32_t *decision, struct error *error)
{
    bool added = false;
    *decision = intern_add(&transcripts->situations, situation, sizeof *situation, &added);
    if (*decision < 0) {
        return error_no_memory(error);
    }
    if (!added) {
        return STATUS_OK;
    }
    return treeplex_add(&transcripts->tree, situation->after, situation_actions(game, situation), error);
}

enum status transcripts_add_obedient(struct transcripts *transcripts, const struct game *game,
                                     struct error *error)
{
    SCOPED_ARRAY(int32_t, after, game->node_count); /* the transcript so far, or -1 if chance rules it out */
    TRY(memory_status(after != NULL, error));
    for (int32_t at = 0; at < game->node_count; at++) {
        const struct game_node *node = &game->nodes[at];
        int32_t decision = -1;
        if (node->player >= 0 && after[at] >= 0) {
            TRY(transcripts_add(transcripts, game, &(struct situation){after[at], node->index, -1, 0, -1},
                                &decision, error));
        }
        for (int32_t action = 0; action < game_actions_at(game, at); action++) {
            int32_t *next = &after[game_child(game, at, action)];
            *next =
                game->action_chance[game->infosets[node->index].first_action + action] > 0 ? after[at] : -1;
            if (decision >= 0) {
                *next = transcripts->tree.first[decision] + action;
            }
        }
    }
    return STATUS_OK;
}

int32_t transcripts_find(const struct transcripts *transcripts, const struct situation *situation)
{
    return intern_find(&transcripts->situations, situation, sizeof *situation);
}

struct situation transcripts_situation(const struct transcripts *transcripts, int32_t decision)
{
    size_t size = 0;
    return *(const struct situation *)intern_key(&transcripts->situations, decision, &size);
}
