#include "kinds/tree/play/factoring.h"

#include "common/array.h"

/* A stable counting sort. */
static bool sort_by_column(const struct form_column *column, const uint32_t *terms, size_t count,
                           uint32_t *sorted)
{
    SCOPED_ARRAY(size_t, next, (size_t)column->size + 1);
    if (next == NULL) {
        return false;
    }
    for (size_t at = 0; at < count; at++) {
        next[column->index[terms[at]] + 1]++;
    }
    for (int32_t index = 0; index < column->size; index++) {
        next[index + 1] += next[index];
    }
    for (size_t at = 0; at < count; at++) {
        sorted[next[column->index[terms[at]]]++] = terms[at];
    }
    return true;
}

/* The terms whose weight is not 0, sorted by their columns. NULL when memory is out. */
static uint32_t *sort_terms(const struct form *form, size_t *count)
{
    uint32_t *terms = array_new(form->terms, sizeof *terms);
    uint32_t *spare = array_new(form->terms, sizeof *spare);
    bool ok = terms != NULL && spare != NULL;
    for (size_t term = 0; ok && term < form->terms; term++) {
        if (form->weights[term] != 0) {
            terms[(*count)++] = (uint32_t)term;
        }
    }
    for (int32_t column = form->column_count - 1; ok && column >= 0; column--) {
        uint32_t *sorted = spare;
        ok = sort_by_column(&form->columns[column], terms, *count, sorted);
        spare = terms;
        terms = sorted;
    }
    free(spare);
    if (!ok) {
        free(terms);
        return NULL;
    }
    return terms;
}

static int32_t shared_columns(const struct form *form, uint32_t first, uint32_t second)
{
    int32_t column = 0;
    while (column < form->column_count &&
           form->columns[column].index[first] == form->columns[column].index[second]) {
        column++;
    }
    return column;
}

bool factoring_start(struct factoring *factoring, const struct form *form, struct intern *weights)
{
    size_t count = 0;
    uint32_t *terms = sort_terms(form, &count);
    factoring->form = form;
    factoring->groups = array_new(count, sizeof *factoring->groups);
    factoring->products = array_new(count, sizeof *factoring->products);
    bool ok = terms != NULL && factoring->groups != NULL && factoring->products != NULL;
    int32_t shared = 0;
    for (size_t at = 0; ok && at < count;) {
        struct term_group group = {.term = terms[at], .shared = shared};
        double weight = 0;
        do {
            weight += form->weights[terms[at++]];
            shared = at < count ? shared_columns(form, group.term, terms[at]) : 0;
        } while (at < count && shared == form->column_count);
        group.value = intern_add(weights, &weight, sizeof weight, NULL);
        factoring->groups[factoring->count++] = group;
        ok = group.value >= 0;
    }
    free(terms);
    return ok;
}

bool factoring_fold(struct factoring *factoring, int32_t column, struct intern *sums)
{
    const struct form_column *folded = &factoring->form->columns[column];
    struct term_group *groups = factoring->groups;
    size_t kept = 0;
    for (size_t at = 0; at < factoring->count;) {
        struct term_group merged = groups[at];
        size_t length = 0;
        do {
            int32_t input = folded->first_input + folded->index[groups[at].term];
            factoring->products[length++] = (struct product){input, groups[at++].value};
        } while (at < factoring->count && groups[at].shared >= column);
        merged.value = intern_add(sums, factoring->products, length * sizeof *factoring->products, NULL);
        if (merged.value < 0) {
            return false;
        }
        groups[kept++] = merged;
    }
    factoring->count = kept;
    return true;
}

struct vector_entry *factoring_entries(const struct factoring *factoring)
{
    struct vector_entry *entries = array_new(factoring->count, sizeof *entries);
    for (size_t at = 0; entries != NULL && at < factoring->count; at++) {
        const struct term_group *group = &factoring->groups[at];
        entries[at] = (struct vector_entry){factoring->form->columns[0].index[group->term], group->value};
    }
    return entries;
}

void factoring_free(struct factoring *factoring)
{
    free(factoring->groups);
    free(factoring->products);
}
