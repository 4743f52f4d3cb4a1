/* The database under the store: its folder, its lock and its schema. Private to store/. */
#ifndef STORE_DATABASE_H
#define STORE_DATABASE_H

#include <sqlite3.h>
#include <stdbool.h>

#include "common/error.h"

struct database {
    sqlite3 *connection;
    int lock_file; /* -1 without a folder */
};

/* As store_open. The caller closes it whatever the result. */
enum status database_open(const char *folder, bool sync, struct database *database, struct error *error);
void database_close(struct database *database);

/* Records the connection's last error. */
enum status database_error(const struct database *database, struct error *error);

#endif
