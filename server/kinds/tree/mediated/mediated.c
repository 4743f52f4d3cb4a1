/* Builds and frees a mediated game: a walk over its plays, and the DAG of a mediator that is left open. */
#include "common/array.h"
#include "kinds/tree/mediated/mediated.h"
#include "kinds/tree/mediated/walk.h"

static enum status build(const struct walk_order *order, struct mediated_game **mediated, struct error *error)
{
    *mediated = array_new(1, sizeof **mediated);
    enum status status = *mediated ? walk_fill(order, *mediated, error) : error_no_memory(error);
    if (status != STATUS_OK) {
        mediated_free(*mediated);
        *mediated = NULL;
    }
    return status;
}

enum status mediated_build(const struct game *game, const struct target *target, bool with_tree,
                           const struct game_limits *limits, struct mediated_game **mediated,
                           struct error *error)
{
    TRY(build(&(struct walk_order){game, target, limits, .with_tree = with_tree}, mediated, error));
    if (target->kind == TARGET_OPEN &&
        mediator_dag_build(game, target->concept_info, &(*mediated)->transcripts, DAG_EXACT, limits,
                           &(*mediated)->dag, error) != STATUS_OK) {
        mediated_free(*mediated);
        *mediated = NULL;
        return error->status;
    }
    return STATUS_OK;
}

enum status mediated_build_unilateral(const struct game *game, const struct target *target,
                                      const struct game_limits *limits, struct transcripts *transcripts,
                                      struct mediated_game **mediated, struct error *error)
{
    const struct walk_order order = {game, target, limits, .unilateral = true, .transcripts = transcripts};
    return build(&order, mediated, error);
}

void mediated_free(struct mediated_game *mediated)
{
    if (mediated == NULL) {
        return;
    }
    for (int32_t player = 0; player < mediated->players; player++) {
        struct mediated_seat *seat = &mediated->seats[player];
        treeplex_free(&seat->treeplex);
        free(seat->prompts);
        free(seat->obedient);
        free(seat->last);
    }
    free(mediated->seats);
    free(mediated->chance);
    free(mediated->outcome);
    free(mediated->transcript);
    mediator_dag_free(mediated->dag);
    transcripts_free(&mediated->transcripts);
    free(mediated->node_transcript);
    free(mediated->nodes);
    free(mediated->edge_child);
    free(mediated->edge_chance);
    claims_free(&mediated->claims);
    free(mediated);
}
