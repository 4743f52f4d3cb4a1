#include "kinds/tree/mediated/mediated.h"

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
    }
    mediator_dag_free(mediated->dag);
    transcripts_free(&mediated->transcripts);
    claims_free(&mediated->claims);
    arena_free(&mediated->arena);
    free(mediated);
}

void mediated_end_scope(struct mediated_game **mediated)
{
    mediated_free(*mediated);
}
