/* The mediator's own decision problem: a treeplex whose information sets are its decisions, and whose
 * sequences are transcripts. Transcript 0 is the empty one; any other ends with a piece of advice, or with a
 * report in a joint move. */
#ifndef KINDS_TREE_MEDIATED_TRANSCRIPT_H
#define KINDS_TREE_MEDIATED_TRANSCRIPT_H

#include "common/containers/intern.h"
#include "common/treeplex.h"
#include "kinds/tree/game/game.h"

/* All that the mediator knows at a decision. It is consulted only while at most one player has left, so the
 * silences since its last advice are all one player's. Stored policies hold these five numbers. */
struct situation {
    int32_t after;    /* the transcript so far */
    int32_t infoset;  /* of the game: where the player to be advised is, or claims to be */
    int32_t silent;   /* who has been silent since the last advice, or -1 */
    int32_t silences; /* how often; staying out counts as once */
    int32_t node;     /* of the game, if the mediator sees the whole history; else -1 or SITUATION_REPORT */
};

/* In a joint move the mediator hears every report before it advises. Each is a decision with one action. */
#define SITUATION_REPORT (-2)

static inline int32_t situation_actions(const struct game *game, const struct situation *situation)
{
    return situation->node == SITUATION_REPORT ? 1 : game->infosets[situation->infoset].actions;
}

/* The chances of its actions, if all advice is drawn from a behaviour profile. */
static inline const double *situation_odds(const struct game *game, const struct situation *situation,
                                           const double *profile)
{
    static const double certain = 1;
    return situation->node == SITUATION_REPORT ? &certain
                                               : profile + game->infosets[situation->infoset].first_action;
}

struct transcripts {
    struct treeplex tree;
    struct intern situations; /* numbers the decisions */
};

enum status transcripts_init(struct transcripts *transcripts, struct error *error);
/* Also takes a zeroed struct. */
void transcripts_free(struct transcripts *transcripts);

/* Finds the situation's decision, and adds it if it is new. */
enum status transcripts_add(struct transcripts *transcripts, const struct game *game,
                            const struct situation *situation, int32_t *decision, struct error *error);
/* Adds the decisions of a mediator that only correlates, on the plays on which all obey. */
enum status transcripts_add_obedient(struct transcripts *transcripts, const struct game *game,
                                     struct error *error);
/* The situation's decision, or -1. */
int32_t transcripts_find(const struct transcripts *transcripts, const struct situation *situation);
struct situation transcripts_situation(const struct transcripts *transcripts, int32_t decision);

#endif
