#include "kinds/tree/mediated/oversize.h"

#include <inttypes.h>

int64_t oversize_bound(const struct game_limits *limits)
{
    const int64_t countable = INT32_MAX / 8;
    return limits->max_mediated_size < countable ? limits->max_mediated_size : countable;
}

/* A play is fixed by its terminal, and by how somebody left on the way there, if at all: at the start,
 * without asking, or after any other advice. From then on the leaver hears nothing, and the rest obey. */
double oversize_least_plays(struct size_counts counts, int32_t players,
                            const struct concept_info *concept_info)
{
    if (concept_info->exit != LEAVE_AFTER_ADVICE) {
        return counts.plays + (concept_info->exit == LEAVE_AT_START ? players * counts.plays : counts.moves);
    }
    bool asks = concept_info->knowledge == KNOWS_REPORTS || concept_info->knowledge == KNOWS_CLAIMS;
    return counts.plays + counts.alternatives + (asks ? counts.moves : 0);
}

static const char *cheaper_name(const struct game *game, const struct concept_info *concept_info)
{
    if (concept_info == NULL) {
        return NULL;
    }
    if (!game->strategic) {
        return concept_info->cheaper;
    }
    return concept_in_game(concept_info, game->strategic)->exit == LEAVE_AFTER_ADVICE ? "cce" : "none";
}

static enum status refuse(const char *what, const char *verb, int64_t size, const char *unit,
                          const struct concept_info *concept_info, const char *cheaper,
                          const struct game_limits *limits, struct error *error)
{
    return error_limit(error, "max_mediated_size",
                       "%s%s%s %s %" PRId64 " %s, which passes max_mediated_size (%" PRId64 "); %s%s", what,
                       concept_info ? " of " : "", concept_info ? concept_info->name : "", verb, size, unit,
                       oversize_bound(limits), cheaper ? "a cheaper concept is " : "try a smaller game",
                       cheaper ? cheaper : "");
}

enum status oversize_refuse(const char *what, const char *verb, int64_t size, const char *unit,
                            const struct game *game, const struct concept_info *concept_info,
                            const struct game_limits *limits, struct error *error)
{
    return refuse(what, verb, size, unit, concept_info, cheaper_name(game, concept_info), limits, error);
}

/* The first down the chain of cheaper concepts whose least plays are within `bound`, or NULL. */
static const char *fitting_name(struct size_counts counts, int32_t players,
                                const struct concept_info *concept_info, double bound)
{
    while (concept_info != NULL && oversize_least_plays(counts, players, concept_info) > bound) {
        (void)concept_find(concept_info->cheaper, &concept_info, &(struct error){0});
    }
    return concept_info ? concept_info->name : NULL;
}

enum status oversize_check_counts(struct size_counts counts, int32_t players, const struct game *game,
                                  const struct concept_info *concept_info, const struct game_limits *limits,
                                  struct error *error)
{
    double bound = (double)oversize_bound(limits);
    double plays = oversize_least_plays(counts, players,
                                        game ? concept_in_game(concept_info, game->strategic) : concept_info);
    if (plays <= bound) {
        return STATUS_OK;
    }
    const char *cheaper = game && game->strategic ? cheaper_name(game, concept_info)
                                                  : fitting_name(counts, players, concept_info, bound);
    return refuse("the mediated game", "reached", (int64_t)plays, "terminals", concept_info, cheaper, limits,
                  error);
}
