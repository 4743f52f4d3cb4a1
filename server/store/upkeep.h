/* The inside of the store, and keeping it in order: the check at the start, the repair of damage, and deletes
 * on a full disk. All need the store's lock. Private to store/. */
#ifndef STORE_UPKEEP_H
#define STORE_UPKEEP_H

#include <pthread.h>

#include "store/catalog.h"
#include "store/data_folder.h"

struct store {
    struct data_folder folder;
    bool sync;
    struct store_listener listener;

    /* These may be read without the lock. */
    atomic_bool preserved;
    atomic_bool refusing;
    atomic_bool malformed; /* the database's flag, as of the last call */

    pthread_mutex_t lock; /* guards all below */
    struct run_catalog catalog;
    int64_t last_serial;
    bool marks_are_new;   /* their file was made at this start */
    bool found_log;       /* a write-ahead log was there at the start */
    bool marks_lacking;   /* some run that has ended has no mark */
    bool deletes_pending; /* some mark is MARK_DELETING */
    bool shrink_pending;  /* the room of deleted runs is yet to be given back */
    bool reserve_spent;
    double next_rebuild; /* the earliest time, after one has failed */
};

/* Checks the stored runs, tells the listener what is wrong, and removes those that nobody was told about. */
enum status upkeep_check_runs(struct store *store, struct error *error);

/* Takes the result of reading a run, and remembers and tells of damage. */
enum status upkeep_note_read(struct store *store, const struct store_key *key, const struct error *result);

/* Comes before each write. A malformed database is never written to: this puts a copy of its whole runs in
 * its place, and keeps its files in a folder of their own. */
enum status upkeep_repair(struct store *store, struct error *error);

/* Whether the database holds enough free room to be worth shrinking at once. */
bool upkeep_has_spare_room(struct store *store);

/* As store_remove_run and store_tidy. */
enum status upkeep_remove(struct store *store, const struct store_key *key, struct error *error);
void upkeep_tidy(struct store *store);

#endif
