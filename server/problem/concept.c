#include "problem/concept.h"

#include <strings.h>

#include "common/array.h"
#include "common/buffer.h"

static const struct concept_info concepts[] = {
    {"nfcce", "normal-form coarse correlated equilibrium", KNOWS_NOTHING, LEAVE_AT_START, "nfcce", "nfccert"},
    {"efcce", "extensive-form coarse correlated equilibrium", KNOWS_NOTHING, LEAVE_BEFORE_ADVICE, "nfcce",
     "ccert"},
    {"efce", "extensive-form correlated equilibrium", KNOWS_NOTHING, LEAVE_AFTER_ADVICE, "efce", "cert"},
    {"nfccert", "normal-form coarse certification equilibrium", KNOWS_REPORTS, LEAVE_AT_START, "nfccert",
     "none"},
    {"ccert", "coarse certification equilibrium", KNOWS_REPORTS, LEAVE_BEFORE_ADVICE, "nfcce", "nfccert"},
    {"cert", "certification equilibrium", KNOWS_REPORTS, LEAVE_AFTER_ADVICE, "efce", "ccert"},
    {"comm", "communication equilibrium", KNOWS_CLAIMS, LEAVE_AFTER_ADVICE, "efce", "cert"},
    {"bce", "Bayes-correlated equilibrium", KNOWS_HISTORY, LEAVE_AFTER_ADVICE, "efce", "nfccert"},
};

static const struct {
    const char *alias;
    const char *name;
} aliases[] = {{"ce", "efce"}, {"cce", "nfcce"}};

const struct concept_info *concept_at(size_t index)
{
    return index < ARRAY_LENGTH(concepts) ? &concepts[index] : NULL;
}

static const struct concept_info *by_name(const char *name)
{
    for (size_t i = 0; i < ARRAY_LENGTH(aliases); i++) {
        name = strcasecmp(name, aliases[i].alias) == 0 ? aliases[i].name : name;
    }
    for (size_t i = 0; i < ARRAY_LENGTH(concepts); i++) {
        if (strcasecmp(name, concepts[i].name) == 0) {
            return &concepts[i];
        }
    }
    return NULL;
}

enum status concept_find(const char *name, const struct concept_info **found, struct error *error)
{
    *found = by_name(name);
    if (*found != NULL || strcasecmp(name, "none") == 0) {
        return STATUS_OK;
    }
    SCOPED(buffer_free) struct buffer names = buffer_make(sizeof error->message);
    for (size_t i = 0; i < ARRAY_LENGTH(concepts); i++) {
        buffer_printf(&names, "%s, ", concepts[i].name);
    }
    for (size_t i = 0; i < ARRAY_LENGTH(aliases); i++) {
        buffer_printf(&names, "%s, ", aliases[i].alias);
    }
    return error_field(error, "concept", "unknown concept \"%.64s\"; expected %sor none", name,
                       buffer_text(&names));
}

const struct concept_info *concept_in_game(const struct concept_info *concept_info, bool strategic)
{
    return strategic ? by_name(concept_info->strategic) : concept_info;
}
