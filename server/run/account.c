/* Accounts of how a run was played, in the game's own terms. Each appends one of the API's documents. */
#include <math.h>
#include <string.h>

#include "common/array.h"
#include "common/text/number.h"
#include "problem/ranked.h"
#include "protocol/document.h"
#include "run/describe.h"
#include "run/seat.h"

#define MOST_PAID_ENTRIES 50

static void append_cell(struct buffer *text, double value)
{
    buffer_append_text(text, ",");
    buffer_append_text(text, isfinite(value) ? number_format(value + 0.0).text : "");
}

enum status account_outcomes(const struct round_engine *engine, bool csv, struct buffer *text,
                             struct error *error)
{
    const struct game_outline *game = &engine->request->problem.game;
    struct outcome_shares shares = steering_outcomes(engine->steering);
    if (csv) {
        buffer_printf(text, "%s,target,played\n", game->kind->outcome_heading);
    } else {
        buffer_append_text(text, "{\"target\":");
        document_write_numbers(shares.target, (size_t)game->outcomes, text);
        buffer_append_text(text, ",\n\"played\":");
        document_write_numbers(shares.played, (size_t)game->outcomes, text);
        buffer_append_text(text, "}\n");
    }
    for (int32_t outcome = 0; csv && outcome < game->outcomes; outcome++) {
        game->kind->name_outcome(engine->environment, outcome, text);
        append_cell(text, shares.target[outcome]);
        append_cell(text, shares.played[outcome]);
        buffer_append_text(text, "\n");
    }
    return buffer_status(text, error);
}

static json_t *describe_paid(const struct round_engine *engine, const double *const *paid)
{
    SCOPED_ARRAY(struct ranked, ranks, engine->environment->seating.sequences);
    if (ranks == NULL) {
        return NULL;
    }
    size_t count = 0;
    for (int32_t player = 0; player < engine->players; player++) {
        for (int32_t at = 0; at < engine->seats[player].treeplex.sequences; at++) {
            if (paid[player][at] > 0) {
                ranks[count++] = (struct ranked){paid[player][at], player, at};
            }
        }
    }
    qsort(ranks, count, sizeof *ranks, heaviest_first);
    json_t *list = json_array();
    for (const struct ranked *rank = ranks; rank < ranks + count && rank < ranks + MOST_PAID_ENTRIES;
         rank++) {
        const double *obedient = engine->seats[rank->group].obedient;
        json_t *entry = json_pack("{s:f, s:b}", "total", rank->weight, "obedient",
                                  obedient && obedient[rank->index] != 0);
        document_append(&list,
                        document_join(entry, seat_describe_sequence(engine, rank->group, rank->index)));
    }
    return list;
}

enum status account_play(const struct round_engine *engine, int64_t most_nodes, struct buffer *text,
                         struct error *error)
{
    const struct problem *problem = &engine->request->problem;
    struct outcome_shares shares = steering_outcomes(engine->steering);
    json_auto_t *document =
        problem->game.kind->describe_play(problem, engine->environment, shares, most_nodes);
    text->failed |= json_object_set_new(document, "paid", describe_paid(engine, shares.paid)) != 0;
    document_write(document, JSON_COMPACT, text);
    buffer_append_text(text, "\n");
    return buffer_status(text, error);
}
