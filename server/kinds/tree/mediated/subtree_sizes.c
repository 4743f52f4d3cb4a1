#include "kinds/tree/mediated/subtree_sizes.h"

#include "common/array.h"
#include "common/containers/int_list.h"
#include "common/containers/intern.h"

#define MOST_CACHED_SIZES ((size_t)1 << 14)

struct counted_subtree {
    struct fingerprint key;
    struct walk_counts size;
};

/* A set comes before those that follow it, so the later shapes are known first. */
static bool find_shapes(struct subtree_sizes *sizes)
{
    const struct game *game = sizes->rules->game;
    SCOPED(intern_free) struct intern shapes = {0};
    struct int_list outline = {0};
    sizes->shape = array_new((size_t)game->action_count, sizeof *sizes->shape);
    bool room = sizes->shape != NULL;
    for (int32_t infoset = game->infoset_count - 1; room && infoset >= 0; infoset--) {
        const struct game_infoset *set = &game->infosets[infoset];
        for (int32_t action = set->first_action; room && action < set->first_action + set->actions;
             action++) {
            int32_t count = 0;
            const int32_t *claims = claims_after(sizes->rules->claims, game, set->player, action, &count);
            outline.count = 0;
            int_list_push(&outline, count);
            for (int32_t at = 0; at < count; at++) {
                const struct game_infoset *claimed = &game->infosets[claims[at]];
                int_list_push(&outline, claimed->actions);
                int_list_append(&outline, sizes->shape + claimed->first_action, (size_t)claimed->actions);
            }
            sizes->shape[action] = outline.failed ? -1
                                                  : intern_add(&shapes, outline.items,
                                                               outline.count * sizeof *outline.items, NULL);
            room = sizes->shape[action] >= 0;
        }
    }
    free(outline.items);
    return room;
}

bool subtree_sizes_make(struct subtree_sizes *sizes, const struct play_rules *rules)
{
    *sizes = (struct subtree_sizes){.rules = rules, .entry_count = 1};
    while (sizes->entry_count < MOST_CACHED_SIZES &&
           sizes->entry_count < 4 * (size_t)rules->game->node_count) {
        sizes->entry_count *= 2;
    }
    sizes->entries = array_new(sizes->entry_count, sizeof *sizes->entries);
    return sizes->entries != NULL && (rules->claims == NULL || find_shapes(sizes));
}

void subtree_sizes_free(struct subtree_sizes *sizes)
{
    free(sizes->shape);
    free(sizes->entries);
}

/* A seat that is still direct adds nothing: its last advice was its last action, which the node tells. */
struct fingerprint subtree_sizes_key(const struct subtree_sizes *sizes, const struct play_state *play,
                                     const struct play_seat *seats)
{
    struct fingerprint key = {{0}};
    fingerprint_add(&key, (uint64_t)play->node << 1 | (play->leavers > 1));
    for (int32_t player = 0; player < sizes->rules->game->players; player++) {
        const struct play_seat *seat = &seats[player];
        if (seat->standing != STANDING_DIRECT) {
            uint32_t future = 0;
            if (seat->standing == STANDING_CLAIMING) {
                future = seat->advised < 0 ? 1 : 2 + (uint32_t)sizes->shape[seat->advised];
            }
            fingerprint_add(&key, (uint64_t)(player + 1) << 32 | future);
        }
    }
    return key;
}

static struct counted_subtree *place_of(const struct subtree_sizes *sizes, struct fingerprint key)
{
    return &sizes->entries[key.halves[0] & (sizes->entry_count - 1)];
}

bool subtree_sizes_recall(const struct subtree_sizes *sizes, struct fingerprint key,
                          struct walk_counts *counts)
{
    const struct counted_subtree *entry = place_of(sizes, key);
    if (entry->key.halves[0] != key.halves[0] || entry->key.halves[1] != key.halves[1]) {
        return false;
    }
    counts->terminals += entry->size.terminals;
    counts->moves += entry->size.moves;
    counts->nodes += entry->size.nodes;
    counts->edges += entry->size.edges;
    return true;
}

void subtree_sizes_record(struct subtree_sizes *sizes, struct fingerprint key,
                          const struct walk_counts *before, const struct walk_counts *after)
{
    *place_of(sizes, key) =
        (struct counted_subtree){key,
                                 {after->terminals - before->terminals, after->moves - before->moves,
                                  after->nodes - before->nodes, after->edges - before->edges}};
}
