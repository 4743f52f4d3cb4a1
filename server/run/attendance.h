/* Who is at each party's place: the party itself, a stand-in, or somebody who takes turns in words.
 *
 * Each step's entry has the parties' flags, and the rest follows from those and from the steps. A run in
 * which no flag is ever set has no records, and pays nothing for them. */
#ifndef RUN_ATTENDANCE_H
#define RUN_ATTENDANCE_H

#include "run/round_engine.h"

/* These bits are stored. */
enum party_flag {
    PARTY_REPLACED = 1, /* the post that the next step takes is a stand-in's */
    PARTY_AWAY = 2,     /* it has not posted since a stand-in did */
    PARTY_IN_WORDS = 4, /* it does not open rounds itself */
    PARTY_HAS_DIARY = 8,
    PARTY_FELL_BACK = 16, /* in the open round, it has said that an action was not its player's choice */
};

/* One choice that a seat is asked to make in words. Round 0 stands for none. */
struct turn_id {
    int64_t round;
    int64_t step;
    int64_t play;
};

/* What a seat in words has been asked, and has said. It is not stored. */
struct conversation {
    struct turn_id shown;
    struct turn_id answered;
    json_t *answer;        /* as it was given */
    struct buffer actions; /* for the step of `answered`, which is posted once each play has one */
};

struct party_record {
    uint8_t flags;
    bool is_absent;         /* a stand-in has moved in the open round */
    int64_t absent;         /* the rounds in which one has, */
    int64_t in_a_row;       /* and the latest of them that follow one another */
    int64_t replaced_round; /* the last in which a stand-in posted, if only to open it */
    int64_t fallbacks;      /* the rounds that ended with PARTY_FELL_BACK */
    struct buffer ending;   /* the reply that ended the last round, in a run with a deadline */
    json_t *diary;          /* or NULL */
    struct conversation conversation;
};

/* Start it as {0}, with its `seats` and `parties`. The party after the seats is the payer. */
struct attendance {
    int32_t seats;
    int32_t parties;
    struct party_record *records; /* [parties], or NULL */
    json_t *revealed;             /* everybody's moves in the open round, or NULL */
};

void attendance_free(struct attendance *attendance);
/* Makes the records, unless they are there. */
enum status attendance_start(struct attendance *attendance, struct error *error);

static inline bool attendance_has(const struct attendance *attendance, int32_t party, unsigned any_flags)
{
    return attendance->records != NULL && (attendance->records[party].flags & any_flags) != 0;
}

/* A stand-in has posted for the party. There must be records. */
void attendance_note_stand_in(struct attendance *attendance, const struct round_engine *engine,
                              int32_t party);
/* The party has sent a post of its own, in time or not. */
void attendance_note_presence(struct attendance *attendance, int32_t party);
enum status attendance_use_words(struct attendance *attendance, int32_t seat, struct error *error);

/* Whether a post for this round may have come after a stand-in's. */
bool attendance_was_replaced(const struct attendance *attendance, int32_t party, int64_t round);

/* Around each step. The first tells the engine who is absent. */
void attendance_before_step(struct attendance *attendance, struct round_engine *engine);
void attendance_after_step(struct attendance *attendance, const struct round_engine *engine);
/* With round_engine_drop_round: forgets what happened in that round. */
void attendance_drop_round(struct attendance *attendance);

/* A byte for each party, for a step's entry. There must be records. */
void attendance_save_flags(const struct attendance *attendance, struct buffer *bytes);
enum status attendance_load_flags(struct attendance *attendance, struct cursor bytes, struct error *error);
/* Between rounds. Without records the stored form is empty. */
void attendance_save(const struct attendance *attendance, struct buffer *bytes);
enum status attendance_load(struct attendance *attendance, const struct last_exchange *exchanges,
                            struct cursor bytes, struct error *error);

/* The rounds in which a stand-in has moved for the party. */
int64_t attendance_absent(const struct attendance *attendance, int32_t party);

#endif
