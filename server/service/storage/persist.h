/* Writing a run to the store.
 *
 * A step's posts go to the journal before the step is made, so a failed write has nothing to undo, and no
 * seat hears of a step that a restart would not make again. Now and then a snapshot takes the journal's
 * place.
 *
 * Hosted learners that have a run to themselves play a *stretch* of steps at once. Its entry is only its
 * length, since a restart brings the learners back too. */
#ifndef SERVICE_STORAGE_PERSIST_H
#define SERVICE_STORAGE_PERSIST_H

#include "service/state/run.h"

#define MOST_STRETCH_STEPS 65536

enum status run_save_part(const struct run *run, enum store_part part, const struct buffer *bytes,
                          struct error *error);

/* The following need the lock. This one notes how a write went, and passes its status on. */
enum status run_note_write(struct run *run, const struct error *result);
/* Writes a stretch of so many steps, or with 0 the step that is ready. The caller notes how that went. */
enum status run_journal_step(struct run *run, int64_t stretch, struct error *error);
/* Makes it, and keeps the ledger's rows. Gives the steering's fault, or a hosted learner's. */
enum status run_make_step(struct run *run, int64_t stretch, struct error *error);
/* The rows that the store lacks, as it is to get them: with their recorded moves after them. */
enum status run_copy_rows(const struct run *run, struct store_rows *rows, struct error *error);
/* Stores the ledger's new rows with `parts`, and notes how that went. */
enum status run_save(struct run *run, struct store_parts parts, bool with_exchanges);
/* Between rounds: the same, with a snapshot in place of the journal. */
enum status run_checkpoint(struct run *run, struct store_parts parts);
bool run_checkpoint_is_due(const struct run *run);
/* Brings a new engine to where the stored run was. */
enum status run_replay(struct run *run, struct error *error);

#endif
