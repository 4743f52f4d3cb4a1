#include "kinds/tree/equilibrium/incentives/incentive_lp.h"

#include "common/array.h"

/* Where payments are free, the cheapest is still to be preferred. */
#define COST_OF_FREE 1e-6

static enum status join_seats(const struct model *model, int32_t *offset, struct incentive_lp *incentives,
                              struct error *error)
{
    TRY(treeplex_init(&incentives->seats, error));
    for (int32_t seat = 0; seat <= model->open->players; seat++) {
        const struct treeplex *own = &model_seat(model, seat)->treeplex;
        offset[seat] = incentives->seats.sequences - 1;
        for (int32_t infoset = 0; infoset < own->infosets; infoset++) {
            int32_t parent = own->parent[infoset] > 0 ? own->parent[infoset] + offset[seat] : 0;
            TRY(treeplex_add(&incentives->seats, parent, treeplex_actions(own, infoset), error));
        }
    }
    incentives->obedient = array_new((size_t)incentives->seats.sequences, sizeof *incentives->obedient);
    incentives->cost = array_new((size_t)incentives->seats.sequences, sizeof *incentives->cost);
    TRY(memory_status(incentives->obedient != NULL && incentives->cost != NULL, error));
    incentives->obedient[0] = true;
    incentives->cost[0] = INFINITY;
    for (int32_t seat = 0; seat <= model->open->players; seat++) {
        const struct mediated_seat *own = model_seat(model, seat);
        double cost = model_cost(model, seat) > 0 ? model_cost(model, seat) : COST_OF_FREE;
        for (int32_t sequence = 1; sequence < own->treeplex.sequences; sequence++) {
            incentives->obedient[offset[seat] + sequence] = own->obedient[sequence] != 0;
            incentives->cost[offset[seat] + sequence] = own->obedient[sequence] != 0 ? cost : INFINITY;
        }
    }
    return STATUS_OK;
}

static void add_play(const struct model *model, size_t play, const int32_t *offset, double *objective,
                     struct entries *entries)
{
    const struct mediated_game *open = model->open;
    int32_t left = mediated_leaver(open, play);
    int32_t outcome = open->outcome[play];
    int32_t transcript = open->transcript[play];
    for (int32_t player = 0; player < open->players; player++) {
        int32_t last = open->seats[player].last[play];
        if ((left < 0 || left == player) && last > 0) {
            entries_add(entries, offset[player] + last, transcript,
                        open->chance[play] *
                            incentive_cut_off(model_worth(model, outcome, player, left >= 0)));
        }
    }
    if (left < 0) {
        const struct sparse *terms = &model->demands.terms;
        objective[transcript] += open->chance[play] * incentive_cut_off(model->aim[outcome]);
        for (int32_t at = terms->first[outcome]; at < terms->first[outcome + 1]; at++) {
            entries_add(entries, offset[open->players] + terms->column[at], transcript,
                        open->chance[play] * incentive_cut_off(terms->value[at]));
        }
    }
}

enum status incentive_lp_make(const struct model *model, struct incentive_lp *incentives, struct error *error)
{
    const struct mediated_game *open = model->open;
    int32_t transcripts = open->dag->transcripts;
    *incentives =
        (struct incentive_lp){.model = model,
                              .dag = open->dag,
                              .objective = array_new((size_t)transcripts, sizeof *incentives->objective)};
    SCOPED_ARRAY(int32_t, offset, open->players + 1);
    TRY(memory_status(offset && incentives->objective && !join_seats(model, offset, incentives, error),
                      error));
    struct entries entries = {0};
    for (size_t play = 0; play < open->terminals; play++) {
        add_play(model, play, offset, incentives->objective, &entries);
    }
    /* The empty transcript has weight 1. */
    for (int32_t sequence = 1; sequence < model->demands.seat.treeplex.sequences; sequence++) {
        entries_add(&entries, offset[open->players] + sequence, 0, model->demands.constant[sequence]);
    }
    return memory_status(
        sparse_make(&incentives->utility, incentives->seats.sequences, transcripts, &entries), error);
}

void incentive_lp_free(struct incentive_lp *incentives)
{
    free(incentives->objective);
    treeplex_free(&incentives->seats);
    free(incentives->obedient);
    free(incentives->cost);
    sparse_free(&incentives->utility);
    *incentives = (struct incentive_lp){0};
}

void incentive_lp_mark_what_matters(const struct incentive_lp *incentives, bool *matters)
{
    for (int32_t transcript = 0; transcript < incentives->dag->transcripts; transcript++) {
        matters[transcript] = incentives->objective[transcript] != 0;
    }
    for (int32_t at = 0; at < incentives->utility.first[incentives->utility.rows]; at++) {
        matters[incentives->utility.column[at]] = true;
    }
}
