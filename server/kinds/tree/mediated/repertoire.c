#include "kinds/tree/mediated/repertoire.h"

#include "common/array.h"

/* A sequence. Its parent is an earlier entry, counted from 1, or 0 for the empty sequence. */
struct repertoire_entry {
    int32_t parent;
    int32_t infoset;
    int32_t advice;
    int32_t action;
};

static struct repertoire_entry entry_of(const struct mediated_seat *seat, const int32_t *number,
                                        int32_t infoset, int32_t sequence)
{
    return (struct repertoire_entry){number[seat->treeplex.parent[infoset]], seat->prompts[infoset].infoset,
                                     seat->prompts[infoset].advice, sequence - seat->treeplex.first[infoset]};
}

void repertoire_write(const struct mediated_seat *seat, const double *seen, struct buffer *bytes)
{
    const struct treeplex *tree = &seat->treeplex;
    SCOPED(buffer_free) struct buffer entries = {0};
    SCOPED_ARRAY(int32_t, number, tree->sequences);
    int32_t count = 0;
    for (int32_t infoset = 0; number != NULL && infoset < tree->infosets; infoset++) {
        for (int32_t at = tree->first[infoset]; at < tree->first[infoset + 1]; at++) {
            if (seat->obedient[at] != 0 || seen[at] != 0) {
                struct repertoire_entry entry = entry_of(seat, number, infoset, at);
                buffer_append(&entries, &entry, sizeof entry);
                number[at] = ++count;
            }
        }
    }
    buffer_put_block(bytes, entries.data, entries.size);
    bytes->failed |= number == NULL || entries.failed;
}

static bool restrict_seat(struct cursor entries, const struct game *game, int32_t player,
                          struct mediated_game *unilateral)
{
    const struct mediated_seat *seat = &unilateral->seats[player];
    const struct treeplex *tree = &seat->treeplex;
    SCOPED(intern_free) struct intern known = {0};
    SCOPED_ARRAY(int32_t, number, tree->sequences); /* -1 if it is not known */
    bool room = number != NULL;
    for (struct repertoire_entry entry; room && entries.left >= sizeof entry;) {
        cursor_read(&entries, &entry, sizeof entry);
        room = intern_add(&known, &entry, sizeof entry, NULL) >= 0;
    }
    for (int32_t infoset = 0; room && infoset < tree->infosets; infoset++) {
        for (int32_t at = tree->first[infoset]; at < tree->first[infoset + 1]; at++) {
            struct repertoire_entry entry = entry_of(seat, number, infoset, at);
            int32_t found = intern_find(&known, &entry, sizeof entry);
            number[at] = found < 0 ? -1 : found + 1;
        }
    }
    int32_t worst = 0;
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        worst = game_payoff(game, terminal, player) < game_payoff(game, worst, player) ? terminal : worst;
    }
    for (size_t play = 0; room && play < unilateral->terminals; play++) {
        if (number[seat->last[play]] < 0 && seat->obedient[seat->last[play]] == 0) {
            unilateral->outcome[play] = worst;
        }
    }
    return room;
}

bool repertoire_apply(const struct buffer *bytes, const struct game *game, struct mediated_game *unilateral)
{
    struct cursor cursor = cursor_make(bytes->data, bytes->size);
    bool room = true;
    for (int32_t player = 0; room && player < game->players; player++) {
        room = restrict_seat(cursor_block(&cursor), game, player, unilateral);
    }
    return room;
}
