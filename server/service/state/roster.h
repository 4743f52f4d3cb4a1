/* What has played each seat of a run, by the names that its posts gave. The caller does the locking. */
#ifndef SERVICE_STATE_ROSTER_H
#define SERVICE_STATE_ROSTER_H

#include "common/containers/intern.h"
#include "run/round_engine.h"

/* Start it as {0}, with its `seats`. */
struct roster {
    int32_t seats;
    struct roster_seat *entries; /* [seats]; NULL until there is something to say */
    struct intern names;
    bool unsaved;
};

void roster_free(struct roster *roster);

/* Notes what plays the seat now. An empty name is an unknown player's. */
enum status roster_note(struct roster *roster, int32_t seat, struct cursor name, struct error *error);
/* As round_engine_post, and notes the name of a new post. */
enum status roster_post(struct roster *roster, struct round_engine *engine, int32_t seat, int64_t round,
                        const struct post *post, const struct buffer *bytes, struct cursor name,
                        struct error *error);
/* For a run that was played before names were kept. */
enum status roster_note_unrecorded(struct roster *roster, struct error *error);

/* Whether nothing but `name` has played the seat, as far as names were kept. */
bool roster_has_only(const struct roster *roster, int32_t seat, const char *name);

/* The API's `played_by`: a list with an entry per seat. */
json_t *roster_describe(const struct roster *roster);
/* A sentence on the seats that changed hands, or NULL if none did. */
json_t *roster_describe_changes(const struct roster *roster);

void roster_save(const struct roster *roster, struct buffer *bytes);
/* Into an empty roster. */
enum status roster_load(struct roster *roster, struct cursor bytes, struct error *error);

#endif
