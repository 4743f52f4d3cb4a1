/* What the files of a session share. */
#ifndef LEARNER_INTERNAL_H
#define LEARNER_INTERNAL_H

#include "learner/session.h"

/* Each takes a route below the seat's own, or none, and leaves the answer in `received`. */
enum status session_get(struct session *session, const char *route, struct error *error);
enum status session_send_post(struct session *session, struct error *error);

/* Writes the checkpoint, if there is one. */
enum status session_save(struct session *session, struct error *error);

#endif
