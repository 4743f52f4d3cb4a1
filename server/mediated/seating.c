#include "mediated/seating.h"

#include "common/array.h"

struct seat_builder {
    struct intern infosets;
    size_t prompt_capacity;
    size_t obedient_capacity;
};

bool seating_start(struct seating *seating, const struct play_rules *rules, struct mediated_game *mediated,
                   bool obeys, struct error *error)
{
    *seating =
        (struct seating){mediated, array_new((size_t)mediated->players, sizeof *seating->builders), NULL};
    if (!rules->advises) {
        seating->unadvised = array_new((size_t)rules->game->infoset_count, sizeof *seating->unadvised);
    }
    bool room = seating->builders && (rules->advises || seating->unadvised);
    for (int32_t player = 0; room && player < mediated->players; player++) {
        struct mediated_seat *seat = &mediated->seats[player];
        room = treeplex_init(&seat->treeplex, error) == STATUS_OK &&
               (!obeys || array_reserve(seat->obedient, seating->builders[player].obedient_capacity, 1));
        if (room && obeys) {
            seat->obedient[0] = 1;
        }
    }
    return room;
}

static enum status add_infoset(struct seating *seating, const struct step *step, int32_t sequence,
                               struct error *error)
{
    struct mediated_seat *seat = &seating->mediated->seats[step->player];
    struct seat_builder *builder = &seating->builders[step->player];
    int32_t first = seat->treeplex.sequences;
    enum status status = treeplex_add(&seat->treeplex, sequence, step->branches, error);
    if (status != STATUS_OK) {
        return status;
    }
    if (!array_reserve(seat->prompts, builder->prompt_capacity, seat->treeplex.infosets) ||
        (seat->obedient &&
         !array_reserve(seat->obedient, builder->obedient_capacity, seat->treeplex.sequences))) {
        return error_no_memory(error);
    }
    seat->prompts[seat->treeplex.infosets - 1] = step->prompt;
    for (int32_t branch = 0; seat->obedient != NULL && branch < step->branches; branch++) {
        seat->obedient[first + branch] = branch == step->obedient;
    }
    return STATUS_OK;
}

/* A seat knows its own last sequence, where it is in the game, and what it has just been advised. Without
 * advice, the second tells all. */
enum status seating_find(struct seating *seating, const struct step *step, int32_t sequence, int32_t *infoset,
                         struct error *error)
{
    bool added = false;
    if (seating->unadvised == NULL) {
        const int32_t key[] = {sequence, step->prompt.infoset, step->prompt.advice};
        *infoset = intern_add(&seating->builders[step->player].infosets, key, sizeof key, &added);
    } else {
        int32_t *known = &seating->unadvised[step->prompt.infoset];
        added = *known == 0;
        if (added) {
            *known = seating->mediated->seats[step->player].treeplex.infosets + 1;
        }
        *infoset = *known - 1;
    }
    if (*infoset < 0) {
        return error_no_memory(error);
    }
    return added ? add_infoset(seating, step, sequence, error) : STATUS_OK;
}

void seating_free(struct seating *seating)
{
    for (int32_t player = 0; seating->builders != NULL && player < seating->mediated->players; player++) {
        intern_free(&seating->builders[player].infosets);
    }
    free(seating->builders);
    free(seating->unadvised);
}
