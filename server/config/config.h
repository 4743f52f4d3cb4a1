/* The daemon's settings. One table drives the flags, the environment, the config file and their help. */
#ifndef CONFIG_CONFIG_H
#define CONFIG_CONFIG_H

#include <limits.h>

#include "common/usage/flag.h"
#include "run/request/request.h"

#define CONFIG_TEXT_SIZE PATH_MAX
#define MOST_WAIT_SECONDS 60 /* that a request is kept waiting */

enum log_level {
    LOG_ERROR,
    LOG_WARNING,
    LOG_INFO,
    LOG_DEBUG,
};

/* Plain data. A text that was not given is empty. settings.c says what each member means. */
struct config {
    char config[CONFIG_TEXT_SIZE];
    char listen[CONFIG_TEXT_SIZE];
    char data[CONFIG_TEXT_SIZE];
    char cache[CONFIG_TEXT_SIZE];
    char operator_token[CONFIG_TEXT_SIZE];
    char operator_token_file[CONFIG_TEXT_SIZE];
    char allowed_hosts[CONFIG_TEXT_SIZE];
    char public_url[CONFIG_TEXT_SIZE];
    char tls_cert[CONFIG_TEXT_SIZE];
    char tls_key[CONFIG_TEXT_SIZE];
    int64_t log; /* an enum log_level */
    bool sync;
    bool exit_with_parent;
    struct request_limits limits;
    double max_solve_seconds;
    double online_solve_seconds;
    int64_t max_solve_bytes;
    int64_t max_solves;
    int64_t max_runs;
    int64_t max_learners;
    int64_t max_body_bytes;
    int64_t max_connections;
    int64_t max_peer_connections;
    double request_timeout;
    double seat_timeout;
    double abandon_timeout;
    double wait_seconds;
};

enum setting_kind {
    SETTING_TEXT,
    SETTING_SECRET, /* text that is never a flag, since any user can read a process's arguments */
    SETTING_SWITCH,
    SETTING_CHOICE, /* its flag's `value` lists the words, with | between them */
    SETTING_COUNT,
    SETTING_BYTES, /* a count that may end in KiB, MiB or GiB */
    SETTING_SECONDS,
};

struct daemon_setting {
    struct flag flag;
    enum setting_kind kind;
    size_t offset; /* in struct config */
    double most;   /* numbers must also be above 0 */
};

/* NULL past the last one. */
const struct daemon_setting *setting_at(size_t index);
struct flag_set setting_flags(bool with_secrets);

#endif
