#include "kinds/tree/game/files/table/labels.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "common/array.h"
#include "common/containers/intern.h"

enum label_style {
    STYLE_NAMES,
    STYLE_TITLE,    /* at most one text, perhaps repeated, such as a player's name */
    STYLE_NUMBERED, /* such as V1, V2, V3 or 4, 5, 6 */
    STYLE_INDEX,    /* bare numbers that count from 0 or 1 */
};

/* The label's last whole number, or NAN. `stem` gets what comes before it. */
static double last_number(struct span label, struct span *stem)
{
    while (label.size > 0 && strchr(",])", label.start[label.size - 1]) != NULL) {
        label.size--;
    }
    *stem = label;
    while (stem->size > 0 && isdigit((unsigned char)stem->start[stem->size - 1])) {
        stem->size--;
    }
    double number = NAN;
    return stem->size < label.size && span_number(span_after(label, stem->size), &number) ? number : NAN;
}

static enum label_style style_of(const struct csv_cell *labels, int64_t count)
{
    struct span first_stem;
    double first = last_number(labels[0].text, &first_stem);
    struct span title = {0};
    bool is_title = true;
    bool is_numbered = true;
    for (int64_t i = 0; i < count; i++) {
        struct span text = labels[i].text;
        struct span stem;
        is_numbered &= last_number(text, &stem) == first + (double)i && span_equal(stem, first_stem);
        title = title.size > 0 ? title : text;
        is_title &= text.size == 0 || span_equal(text, title);
    }
    if (is_numbered) {
        return first_stem.size == 0 && first <= 1 ? STYLE_INDEX : STYLE_NUMBERED;
    }
    return is_title ? STYLE_TITLE : STYLE_NAMES;
}

/* For lists that are not the same labels in any order. */
static bool names_no_actions(enum label_style own, enum label_style given, enum label_fit fit)
{
    return given == STYLE_INDEX || (own >= STYLE_NUMBERED && given >= STYLE_NUMBERED) ||
           (fit == FIT_OTHER_NAMES && (own == STYLE_INDEX || own == STYLE_TITLE || given == STYLE_TITLE));
}

/* Gives equal labels one id, from 0 in the order of their first places. False when memory is out. */
static bool number_labels(const struct csv_cell *labels, int64_t count, bool any_case, struct intern *known,
                          int32_t *ids)
{
    SCOPED(buffer_free) struct buffer key = {0};
    bool whole = true;
    for (int64_t i = 0; whole && i < count; i++) {
        csv_unescape(labels[i], &key);
        for (size_t at = 0; any_case && at < key.size; at++) {
            key.data[at] = (char)tolower((unsigned char)key.data[at]);
        }
        ids[i] = intern_add(known, buffer_text(&key), key.size + 1, NULL);
        whole = ids[i] >= 0 && !key.failed;
    }
    return whole;
}

/* The own labels have the ids below `own_count`. */
static void compare(const int32_t *own_ids, int32_t own_count, const struct csv_cell *given,
                    const int32_t *given_ids, int64_t count, int32_t *places, struct label_match *match)
{
    int64_t placed = 0;
    struct span unknown = {0};
    struct span moved = {0};
    memset(places, -1, (size_t)count * sizeof *places);
    for (int64_t i = count - 1; i >= 0; i--) {
        bool is_own = given_ids[i] < own_count;
        if (is_own && places[given_ids[i]] < 0) {
            places[given_ids[i]] = (int32_t)i;
            placed++;
        }
        if (given_ids[i] != own_ids[i] && given[i].text.size > 0) {
            *(is_own ? &moved : &unknown) = given[i].text;
        }
    }
    match->odd = unknown.size > 0 ? unknown : moved;
    if (moved.size > 0) {
        match->fit = placed == count ? FIT_REORDERED : FIT_CLASHING;
    } else {
        match->fit = unknown.size > 0 ? FIT_OTHER_NAMES : FIT_IN_ORDER;
    }
}

static enum status match_in_case(const struct csv_cell *own, const struct csv_cell *given, int64_t count,
                                 bool any_case, int32_t *places, struct label_match *match,
                                 struct error *error)
{
    SCOPED(intern_free) struct intern known = {0};
    SCOPED_ARRAY(int32_t, ids, 2 * count);
    TRY(memory_status(ids && number_labels(own, count, any_case, &known, ids), error));
    int32_t own_count = known.count;
    TRY(memory_status(number_labels(given, count, any_case, &known, ids + count), error));
    compare(ids, own_count, given, ids + count, count, places, match);
    return STATUS_OK;
}

enum status labels_match(const struct csv_cell *own, const struct csv_cell *given, int64_t count,
                         int32_t *places, struct label_match *match, struct error *error)
{
    *match = (struct label_match){.fit = FIT_IN_ORDER};
    if (own != NULL && given != NULL && count > 1) {
        TRY(match_in_case(own, given, count, false, places, match, error));
        if (match->fit > FIT_REORDERED) {
            TRY(match_in_case(own, given, count, true, places, match, error));
        }
        if (match->fit > FIT_REORDERED &&
            names_no_actions(style_of(own, count), style_of(given, count), match->fit)) {
            match->fit = FIT_IN_ORDER;
        }
    }
    for (int64_t i = 0; match->fit != FIT_REORDERED && i < count; i++) {
        places[i] = (int32_t)i;
    }
    return STATUS_OK;
}
