#include "kinds/tree/mediated/transcript.h"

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

int32_t transcripts_find(const struct transcripts *transcripts, const struct situation *situation)
{
    return intern_find(&transcripts->situations, situation, sizeof *situation);
}

struct situation transcripts_situation(const struct transcripts *transcripts, int32_t decision)
{
    size_t size = 0;
    return *(const struct situation *)intern_key(&transcripts->situations, decision, &size);
}
