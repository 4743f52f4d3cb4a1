/* The stored form of a steering: a u32 version, then the blocks that list_blocks names, each after its size.
 * The offers and mu are not stored, since they follow from the rest. */
#include <string.h>

#include "steering/steering.h"

#define SNAPSHOT_VERSION 6
#define BLOCKS 13

static const int blocks_of_version[] = {
    [1] = 6, [2] = 8, [3] = 9, [4] = 10, [5] = 11, [SNAPSHOT_VERSION] = BLOCKS};

struct stored_block {
    void *bytes;
    size_t size;
};

/* The progress comes first, and is read from or into `progress`. */
static void list_blocks(const struct steering *steering, struct steering_progress *progress,
                        struct recorded_totals *recorded, struct stored_block *blocks)
{
    size_t row_size = steering_row_size(steering) * sizeof(double);
    blocks[0] = (struct stored_block){progress, sizeof *progress};
    blocks[1] = (struct stored_block){steering->row, row_size};
    blocks[2] = (struct stored_block){steering->average_row, row_size};
    blocks[3] = (struct stored_block){steering->tail_row, row_size};
    blocks[4] = (struct stored_block){steering->missed, steering->missed_size * sizeof(double)};
    blocks[5] = (struct stored_block){steering->memory.numbers, steering->memory.count * sizeof(double)};
    blocks[6] = (struct stored_block){steering->tallies.numbers, steering->tallies.count * sizeof(double)};
    blocks[7] = (struct stored_block){steering->vectors.numbers, steering->vectors.count * sizeof(double)};
    blocks[8] =
        (struct stored_block){steering->allowance.numbers, steering->allowance.count * sizeof(double)};
    blocks[9] = (struct stored_block){steering->stop.numbers, steering->stop.count * sizeof(double)};
    blocks[10] =
        (struct stored_block){steering->step_tallies.numbers, steering->step_tallies.count * sizeof(double)};
    blocks[11] = (struct stored_block){steering->recent.numbers, steering->recent.count * sizeof(double)};
    blocks[12] = (struct stored_block){recorded, sizeof *recorded};
}

void steering_save(const struct steering *steering, struct buffer *bytes)
{
    struct steering_progress progress = steering->progress;
    struct stored_block blocks[BLOCKS];
    struct recorded_totals recorded = steering->record.totals;
    list_blocks(steering, &progress, &recorded, blocks);
    buffer_put_u32(bytes, SNAPSHOT_VERSION);
    for (int at = 0; at < BLOCKS; at++) {
        buffer_put_block(bytes, blocks[at].bytes, blocks[at].size);
    }
}

enum status steering_load(struct steering *steering, struct cursor *bytes, struct error *error)
{
    uint32_t version = cursor_u32(bytes);
    if (!bytes->failed && (version < 1 || version > SNAPSHOT_VERSION)) {
        return error_set(error, STATUS_INVALID, "the stored steering state has version %u; expected 1 to %d",
                         version, SNAPSHOT_VERSION);
    }
    struct steering_progress progress = {0};
    struct stored_block blocks[BLOCKS];
    struct cursor stored[BLOCKS] = {0};
    list_blocks(steering, &progress, &steering->record.totals, blocks);
    int count = bytes->failed ? BLOCKS : blocks_of_version[version];
    bool fits = true;
    for (int at = 0; at < count; at++) {
        stored[at] = cursor_block(bytes);
        fits = fits && !bytes->failed && stored[at].left == blocks[at].size;
    }
    cursor_read(&stored[0], &progress, sizeof progress);
    if (!fits || progress.rounds < 0 || progress.rounds > steering->settings.rounds ||
        !(progress.leaving >= 0 && progress.leaving <= 1) || !(progress.total_payment >= 0)) {
        return error_set(error, STATUS_INVALID, "the stored steering state is damaged, or is another run's");
    }
    steering->progress = progress;
    for (int at = 1; at < count; at++) {
        if (blocks[at].size > 0) {
            memcpy(blocks[at].bytes, stored[at].next, blocks[at].size);
        }
    }
    if (version <= 5) {
        *steering->recent.open.rounds = fmax(0, (double)steering_tail_rounds(steering));
    }
    if (version == 1 && progress.rounds > 0) {
        tallies_forget(&steering->tallies, steering->environment->outcomes,
                       steering_tail_rounds(steering) > 0);
    }
    steering_open_round(steering);
    return STATUS_OK;
}
