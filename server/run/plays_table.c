#include "run/plays_table.h"

#include <inttypes.h>

#include "common/text/number.h"
#include "common/text/text.h"

/* A page ends with the round that takes it past this. */
#define PAGE_MOVES 100000

bool plays_page_add(struct plays_page *page, struct cursor rounds)
{
    while (rounds.left > 0 && !rounds.failed) {
        const char *start = rounds.next;
        struct recorded_round head = {0};
        cursor_read(&rounds, &head, sizeof head);
        if (head.round > page->last) {
            return true;
        }
        for (int64_t entry = 0; entry < head.entries && !rounds.failed; entry++) {
            cursor_read(&rounds, &(struct recorded_plays){0}, sizeof(struct recorded_plays));
        }
        if (head.round >= page->first) {
            buffer_append(&page->rounds, start, (size_t)(rounds.next - start));
            page->moves += head.moves;
            page->last = page->moves >= PAGE_MOVES ? head.round : page->last;
        }
    }
    return false;
}

/* The cells from `infoset` on, and the end of the line. */
static void append_move(const struct environment *environment, const struct recorded_plays *entry,
                        int32_t sequence, struct buffer *text)
{
    const struct seat *seat = &environment->seating.seats[entry->player];
    bool is_last = sequence == entry->sequence;
    const struct number_text utility = number_format(is_last ? entry->utility : 0);
    const struct number_text payment = number_format(is_last ? entry->payment : 0);
    if (sequence == 0) {
        buffer_printf(text, ",,,%s,%s,,\n", utility.text, payment.text);
        return;
    }
    int32_t set = sequence_owner(&seat->treeplex, sequence);
    int32_t first = seat->treeplex.first[set];
    buffer_printf(text, "%d,%d,", set, sequence - first);
    for (int32_t at = first; seat->obedient != NULL && at < seat->treeplex.first[set + 1]; at++) {
        if (seat->obedient[at] == 1) {
            buffer_printf(text, "%d", at - first);
        }
    }
    buffer_printf(text, ",%s,%s,", utility.text, payment.text);
    SCOPED(buffer_free) struct buffer name = {0};
    environment->calls->name_infoset(environment, entry->player, set, &name);
    text_append_cell(text, buffer_text(&name));
    buffer_append_text(text, ",");
    buffer_clear(&name);
    environment->calls->name_action(environment, entry->player, set, sequence - first, &name);
    text_append_cell(text, buffer_text(&name));
    buffer_append_text(text, "\n");
}

/* `lines` gets the seat's moves in one of the plays, last first, each from `player` on. */
static void describe_moves(const struct environment *environment, const struct recorded_plays *entry,
                           struct buffer *lines)
{
    const struct treeplex *treeplex = &environment->seating.seats[entry->player].treeplex;
    int32_t move = move_record_depth(treeplex, entry->sequence);
    buffer_clear(lines);
    for (int32_t sequence = entry->sequence;;
         sequence = treeplex->parent[sequence_owner(treeplex, sequence)]) {
        buffer_printf(lines, "%d,%d,", entry->player + 1, entry->step > 0 ? (int32_t)entry->step : move);
        append_move(environment, entry, sequence, lines);
        if (--move <= 0) {
            return;
        }
    }
}

static void append_plays(int64_t round, const struct recorded_plays *entry, const struct buffer *lines,
                         struct buffer *text)
{
    for (int32_t play = 0; play < entry->plays; play++) {
        for (size_t end = lines->size, start = 0; end > 0; end = start) {
            const char *before = memrchr(lines->data, '\n', end - 1);
            start = before ? (size_t)(before + 1 - lines->data) : 0;
            buffer_printf(text, "%" PRId64 ",", round);
            if (entry->first_play >= 0) {
                buffer_printf(text, "%d", entry->first_play + play + 1);
            }
            buffer_printf(text, ",%.*s", (int)(end - start), lines->data + start);
        }
    }
}

enum status plays_page_write(const struct plays_page *page, const struct round_engine *engine,
                             struct buffer *text, struct error *error)
{
    SCOPED(buffer_free) struct buffer lines = {0};
    TRY(buffer_status(&page->rounds, error));
    buffer_append_text(
        text, "round,play,player,move,infoset,action,advice,utility,payment,infoset_label,action_label\n");
    for (struct cursor rest = cursor_make(page->rounds.data, page->rounds.size); rest.left > 0;) {
        struct recorded_round head = {0};
        cursor_read(&rest, &head, sizeof head);
        for (int64_t count = 0; count < head.entries; count++) {
            struct recorded_plays entry = {0};
            cursor_read(&rest, &entry, sizeof entry);
            if (rest.failed || entry.player < 0 || entry.player >= engine->players || entry.sequence < 0 ||
                entry.sequence >= engine->seats[entry.player].treeplex.sequences) {
                return error_set(error, STATUS_FAILED,
                                 "the stored moves of round %" PRId64 " do not fit the game", head.round);
            }
            describe_moves(engine->environment, &entry, &lines);
            TRY(buffer_status(&lines, error));
            append_plays(head.round, &entry, &lines, text);
        }
    }
    return buffer_status(text, error);
}
