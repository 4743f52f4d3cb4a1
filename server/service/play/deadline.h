/* The setting `deadline`: a step goes on without those who are late. All of these need the run's lock.
 *
 * The clock starts with the first seat's first post, and starts again with each step. A post that comes too
 * late is answered with where its seat now stands, so a client needs to know nothing of deadlines. */
#ifndef SERVICE_PLAY_DEADLINE_H
#define SERVICE_PLAY_DEADLINE_H

#include "service/state/run.h"

/* When the open step goes on by itself, in clock_seconds; infinite if it does not. */
double deadline_of_step(const struct run *run);
/* When the daemon must next post for somebody; infinite if nobody is awaited. */
double deadline_next_post(const struct run *run);
/* Makes those posts, if their time has come. */
enum status deadline_post_for_late(struct run *run, struct error *error);
/* Opens the round for the seats that take turns in words, and sets `*opened` if there were any. */
enum status deadline_open_for_words(struct run *run, bool *opened, struct error *error);

/* Before a seat's own post is taken, or found to be late. */
void deadline_note_post(struct run *run, int32_t seat);
/* Whether a stand-in has taken the place of this binary post. */
bool deadline_post_is_late(const struct run *run, int32_t seat, int64_t round, struct cursor post);
/* The reply to such a post; NULL while the seat waits for one in that round. */
const struct buffer *deadline_late_reply(const struct run *run, int32_t seat, int64_t round);
/* The name that a post gives, less its remark on rounds missed: `absent` has those. */
struct cursor deadline_plain_name(struct run *run, struct cursor name, struct buffer *room);

#endif
