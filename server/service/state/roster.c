/* Each name is kept once, and a seat has the numbers of its first few. So a post costs one comparison, and no
 * seat can make the roster grow for long. */
#include "service/state/roster.h"

#include <string.h>

#include "common/array.h"
#include "protocol/document.h"

#define MOST_LABELS 4
#define UNKNOWN_NAME "unknown"

/* A label stands for what played a seat. These numbers are stored. */
enum {
    LABEL_NONE,
    LABEL_UNKNOWN,
    LABEL_UNRECORDED,
    LABEL_OTHERS,     /* in the last place: more came than there are places */
    LABEL_FIRST_NAME, /* plus a name's id */
};

struct roster_seat {
    uint32_t labels[MOST_LABELS];
};

void roster_free(struct roster *roster)
{
    free(roster->entries);
    intern_free(&roster->names);
}

static enum status make_entries(struct roster *roster, struct error *error)
{
    if (roster->entries == NULL) {
        roster->entries = array_new((size_t)roster->seats, sizeof *roster->entries);
    }
    return roster->entries ? STATUS_OK : error_no_memory(error);
}

static size_t count_labels(const struct roster *roster, int32_t seat)
{
    size_t count = 0;
    while (roster->entries != NULL && count < MOST_LABELS &&
           roster->entries[seat].labels[count] != LABEL_NONE) {
        count++;
    }
    return count;
}

static struct cursor name_of(const struct roster *roster, uint32_t label)
{
    if (label < LABEL_FIRST_NAME) {
        const char *word = label == LABEL_OTHERS ? "others" : UNKNOWN_NAME;
        return cursor_make(word, strlen(word));
    }
    size_t size = 0;
    const void *name = intern_key(&roster->names, (int32_t)(label - LABEL_FIRST_NAME), &size);
    return cursor_make(name, size);
}

static bool is_named(const struct roster *roster, uint32_t label, struct cursor name)
{
    struct cursor own = name_of(roster, label);
    return own.left == name.left && memcmp(own.next, name.next, name.left) == 0;
}

enum status roster_note(struct roster *roster, int32_t seat, struct cursor name, struct error *error)
{
    TRY(make_entries(roster, error));
    uint32_t *labels = roster->entries[seat].labels;
    size_t count = count_labels(roster, seat);
    uint32_t last = count > 0 ? labels[count - 1] : LABEL_NONE;
    bool unknown = name.left == 0 || is_named(roster, LABEL_UNKNOWN, name);
    if (last == LABEL_OTHERS || (unknown && last == LABEL_UNKNOWN) ||
        (last >= LABEL_FIRST_NAME && is_named(roster, last, name))) {
        return STATUS_OK;
    }
    if (count == MOST_LABELS - 1) {
        labels[count] = LABEL_OTHERS;
    } else if (unknown) {
        labels[last == LABEL_UNRECORDED ? 0 : count] = LABEL_UNKNOWN;
    } else {
        int32_t id = intern_add(&roster->names, name.next, name.left, NULL);
        if (id < 0) {
            return error_no_memory(error);
        }
        labels[count] = LABEL_FIRST_NAME + (uint32_t)id;
    }
    roster->unsaved = true;
    return STATUS_OK;
}

enum status roster_post(struct roster *roster, struct round_engine *engine, int32_t seat, int64_t round,
                        const struct post *post, const struct buffer *bytes, struct cursor name,
                        struct error *error)
{
    struct last_exchange *last = &engine->exchanges[seat];
    bool is_repeat = last->posted;
    TRY(round_engine_post(engine, seat, round, post, bytes, error));
    if (!is_repeat && roster_note(roster, seat, name, error) != STATUS_OK) {
        last->posted = last->fresh = false;
        return STATUS_NO_MEMORY;
    }
    return STATUS_OK;
}

enum status roster_note_unrecorded(struct roster *roster, struct error *error)
{
    TRY(make_entries(roster, error));
    for (int32_t seat = 0; seat < roster->seats; seat++) {
        roster->entries[seat] = (struct roster_seat){{LABEL_UNRECORDED}};
    }
    return STATUS_OK;
}

bool roster_has_only(const struct roster *roster, int32_t seat, const char *name)
{
    for (size_t at = 0; at < count_labels(roster, seat); at++) {
        uint32_t label = roster->entries[seat].labels[at];
        if (label != LABEL_UNRECORDED && !is_named(roster, label, cursor_make(name, strlen(name)))) {
            return false;
        }
    }
    return true;
}

static json_t *describe_seat(const struct roster *roster, int32_t seat)
{
    size_t count = count_labels(roster, seat);
    if (count == 0 || (count == 1 && roster->entries[seat].labels[0] < LABEL_FIRST_NAME)) {
        return json_null();
    }
    struct buffer text = {0};
    for (size_t at = 0; at < count; at++) {
        struct cursor name = name_of(roster, roster->entries[seat].labels[at]);
        buffer_printf(&text, "%s%.*s", at > 0 ? ", then " : "", (int)name.left, name.next);
    }
    return document_take_string(&text);
}

/* How many seats from this one on had the same players. */
static int32_t count_alike(const struct roster *roster, int32_t seat)
{
    int32_t end = seat + 1;
    while (end < roster->seats &&
           (roster->entries == NULL ||
            memcmp(&roster->entries[end], &roster->entries[seat], sizeof *roster->entries) == 0)) {
        end++;
    }
    return end - seat;
}

json_t *roster_describe(const struct roster *roster)
{
    json_t *list = json_array();
    for (int32_t seat = 0; seat < roster->seats;) {
        json_auto_t *name = describe_seat(roster, seat);
        for (int32_t end = seat + count_alike(roster, seat); seat < end; seat++) {
            document_append(&list, json_incref(name));
        }
    }
    return list;
}

/* What follows the unrecorded rounds may be what played them, unless its name has a remark. */
static bool has_changed(const struct roster *roster, int32_t seat)
{
    size_t count = count_labels(roster, seat);
    if (count == 2 && roster->entries[seat].labels[0] == LABEL_UNRECORDED) {
        struct cursor name = name_of(roster, roster->entries[seat].labels[1]);
        return name.next[name.left - 1] == ')';
    }
    return count > 1;
}

json_t *roster_describe_changes(const struct roster *roster)
{
    int32_t changed = 0;
    int32_t first = 0;
    for (int32_t seat = roster->seats - 1; seat >= 0; seat--) {
        if (has_changed(roster, seat)) {
            changed++;
            first = seat;
        }
    }
    if (changed == 0) {
        return NULL;
    }
    json_auto_t *name = describe_seat(roster, first);
    return name ? json_sprintf("%d %s changed hands during the run: player %d was played by %s", changed,
                               changed == 1 ? "seat" : "seats", first + 1, json_string_value(name))
                : NULL;
}

/* The number of names, and each as a block. Then, for each span of seats that are alike, its length and their
 * labels. All numbers are u32. */
void roster_save(const struct roster *roster, struct buffer *bytes)
{
    buffer_put_u32(bytes, (uint32_t)roster->names.count);
    for (int32_t id = 0; id < roster->names.count; id++) {
        struct cursor name = name_of(roster, LABEL_FIRST_NAME + (uint32_t)id);
        buffer_put_block(bytes, name.next, name.left);
    }
    for (int32_t seat = 0, alike = 0; roster->entries != NULL && seat < roster->seats; seat += alike) {
        alike = count_alike(roster, seat);
        buffer_put_u32(bytes, (uint32_t)alike);
        buffer_append(bytes, &roster->entries[seat], sizeof *roster->entries);
    }
}

enum status roster_load(struct roster *roster, struct cursor bytes, struct error *error)
{
    TRY(make_entries(roster, error));
    for (uint32_t left = cursor_u32(&bytes); left > 0 && !bytes.failed; left--) {
        struct cursor name = cursor_block(&bytes);
        bytes.failed |= name.left == 0;
        if (!bytes.failed && intern_add(&roster->names, name.next, name.left, NULL) < 0) {
            return error_no_memory(error);
        }
    }
    for (int32_t seat = 0; bytes.left > 0 && !bytes.failed;) {
        uint32_t alike = cursor_u32(&bytes);
        struct roster_seat entry;
        cursor_read(&bytes, &entry, sizeof entry);
        bytes.failed |= alike > (uint32_t)(roster->seats - seat);
        for (size_t at = 0; at < MOST_LABELS; at++) {
            bytes.failed |= entry.labels[at] >= LABEL_FIRST_NAME + (uint32_t)roster->names.count;
        }
        for (; alike > 0 && !bytes.failed; alike--) {
            roster->entries[seat++] = entry;
        }
    }
    if (bytes.failed) {
        memset(roster->entries, 0, (size_t)roster->seats * sizeof *roster->entries);
        return error_set(error, STATUS_FAILED, "the stored names of the learners cannot be read");
    }
    return STATUS_OK;
}
