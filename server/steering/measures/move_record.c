#include "steering/measures/move_record.h"

void move_record_free(struct move_record *record)
{
    buffer_free(&record->entries);
    buffer_free(&record->last);
}

int32_t move_record_depth(const struct treeplex *treeplex, int32_t sequence)
{
    int32_t moves = 0;
    for (; sequence > 0; moves++) {
        sequence = treeplex->parent[sequence_owner(treeplex, sequence)];
    }
    return moves;
}

static bool fits(const struct move_record *record)
{
    return record->totals.moves + record->open.moves <= MOST_RECORDED_MOVES;
}

void move_record_add(struct move_record *record, const struct seat *seat, int32_t player,
                     const struct lot *lot, int32_t first_play, double payment)
{
    int64_t moves = move_record_depth(&seat->treeplex, lot->sequence);
    record->open.moves += lot->plays * (moves > 0 ? moves : 1);
    struct recorded_plays entry = {player,       lot->sequence, lot->ending ? first_play : -1, lot->plays, 0,
                                   lot->utility, payment};
    for (int32_t play = 0; play < lot->plays && fits(record); play += entry.plays) {
        if (lot->utilities != NULL) {
            entry.utility = lot->utilities[play];
            for (entry.plays = 1;
                 play + entry.plays < lot->plays && lot->utilities[play + entry.plays] == entry.utility;) {
                entry.plays++;
            }
        }
        buffer_append(&record->entries, &entry, sizeof entry);
        record->open.entries++;
    }
}

void move_record_add_steps(struct move_record *record, int32_t player, struct play_steps steps,
                           const int32_t *play_at)
{
    record->open.moves += (int64_t)steps.count;
    int64_t number = 0;
    for (const struct play_step *step = steps.items; step < steps.items + steps.count && fits(record);
         step++) {
        number += step == steps.items || step->play <= step[-1].play; /* within a step, positions rise */
        const struct recorded_plays entry = {player, step->sequence, play_at[step->play], 1,
                                             number, step->reward,   step->payment};
        buffer_append(&record->entries, &entry, sizeof entry);
        record->open.entries++;
    }
}

void move_record_close_round(struct move_record *record)
{
    buffer_clear(&record->last);
    if (fits(record)) {
        record->open.round = ++record->totals.rounds;
        record->totals.moves += record->open.moves;
        buffer_append(&record->last, &record->open, sizeof record->open);
        buffer_append(&record->last, record->entries.data, record->entries.size);
        record->last.failed |= record->entries.failed;
    }
    record->open = (struct recorded_round){0};
    buffer_clear(&record->entries);
}
