/* A run's ledger, fetched from its mediator. */
#ifndef CLI_LEDGER_H
#define CLI_LEDGER_H

#include "cli/play.h"

/* Writes the rounds that the Run's summary counts, as CSV. `route` is "rounds", "players" or "plays". */
enum status ledger_save(struct mediator_link *mediator, const json_t *run, const char *route,
                        const char *folder, const char *name, struct error *error);

/* Writes outcomes.csv. */
enum status ledger_save_outcomes(struct mediator_link *mediator, const json_t *run, const char *folder,
                                 struct error *error);

/* The rows that a chart of `spans` spans needs: means, where plays are sampled. The caller owns `*ledger`. */
enum status ledger_thin(struct mediator_link *mediator, const json_t *run, int spans, json_t **ledger,
                        struct error *error);

/* The same as {"summary", "ledger"}. The caller owns `*result`. */
enum status ledger_with_summary(struct mediator_link *mediator, const json_t *run, int spans, json_t **result,
                                struct error *error);
/* Plays `body`, and gives that of a run that is then removed. */
enum status ledger_play_unpaid(struct mediator_link *mediator, const json_t *body,
                               const struct local_run_options *options, int spans, json_t **result,
                               struct error *error);

#endif
