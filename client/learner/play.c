/* The loop of a seat: post, take the reply, make the next post. */
#include <math.h>

#include "common/array.h"
#include "learner/session.h"

static enum status read_reply(struct session *session, struct error *error)
{
    TRY(reply_decode(session->encoding, buffer_text(&session->received), session->received.size,
                     &session->reply, error));
    return seat_check_reply(&session->seat, &session->reply, error);
}

static void open_round(struct session *session, const struct session_player *player, struct offer offer)
{
    struct post *post = &session->post;
    session->offer = offer;
    session->is_whole_round = true;
    post->step = 0;
    post->count = 0;
    if (offer.round > 0 && session->seat.feedback == FEEDBACK_FULL) {
        player->choose_strategy(player->context, session->strategy);
        post->strategy = session->strategy;
        post->count = (size_t)session->seat.treeplex.sequences;
    }
}

static void learn_steps(const struct session *session, const struct session_player *player)
{
    if (player->learn_steps != NULL && session->seat.longest_play > 0 && session->is_whole_round) {
        player->learn_steps(player, reply_answered_step(&session->reply), session->reply.steps);
    }
}

static enum status answer_prompts(struct session *session, const struct session_player *player,
                                  struct error *error)
{
    const struct reply *reply = &session->reply;
    TRY(memory_status(array_reserve(session->actions, session->action_capacity, reply->count), error));
    learn_steps(session, player);
    if (reply->count > 0) {
        player->choose_actions(player->context, reply->step, reply->count, reply->prompts, session->actions);
    }
    session->post.step = reply->step;
    session->post.actions = session->actions;
    session->post.count = reply->count;
    return STATUS_OK;
}

static void learn_utility(struct session *session, const struct session_player *player)
{
    const struct reply *reply = &session->reply;
    double value = 0;
    for (size_t at = 0; at < reply->count && at < session->post.count; at++) {
        value += session->post.strategy[at] * reply->utility[at];
    }
    session->totals.utility += value - reply->payment;
    session->totals.payment += reply->payment;
    player->learn_utility(player->context, reply->utility);
}

static void learn_plays(struct session *session, const struct session_player *player)
{
    const struct play_results *results = &session->reply.results;
    double utility = 0;
    double payment = 0;
    /* With steps there is a result for each visit, and the first ones are those of whole plays. */
    size_t plays = session->seat.longest_play > 0 && results->count > (size_t)session->seat.playouts
                       ? (size_t)session->seat.playouts
                       : results->count;
    for (size_t play = 0; play < plays; play++) {
        utility += results->utility[play];
        payment += results->payment[play];
    }
    session->totals.utility += utility / fmax(1, (double)plays);
    session->totals.payment += payment / fmax(1, (double)plays);
    learn_steps(session, player);
    player->learn_plays(player->context, results->count, results->sequence, results->utility,
                        results->payment);
}

static enum status take_reply(struct session *session, const struct session_player *player,
                              struct error *error)
{
    TRY(read_reply(session, error));
    if (session->reply.kind == REPLY_PROMPTS) {
        return answer_prompts(session, player, error);
    }
    /* Plays in which another learner or a stand-in moved say nothing about this one's strategy. */
    if (session->is_whole_round && (session->reply.kind == REPLY_UTILITY || session->reply.missed == 0)) {
        session->totals.rounds++;
        (session->reply.kind == REPLY_UTILITY ? learn_utility : learn_plays)(session, player);
    }
    open_round(session, player, session->reply.offer);
    return STATUS_OK;
}

/* Asks the mediator where the seat stands, and makes the post that is due. */
static enum status find_place(struct session *session, const struct session_player *player,
                              struct error *error)
{
    const struct reply *reply = &session->reply;
    TRY(session_get(session, "/latest", error));
    bool has_posted = session->has_latest = session->received.size > 0;
    if (has_posted) {
        TRY(read_reply(session, error));
    }
    struct offer offer = reply->offer;
    if (!has_posted || reply->kind == REPLY_PROMPTS) {
        TRY(session_get(session, "/offer", error));
        TRY(offer_decode(session->encoding, buffer_text(&session->received), session->received.size, &offer,
                         error));
    }
    if (has_posted && reply->kind == REPLY_PROMPTS) {
        session->is_whole_round = session->is_whole_round && reply->round == session->offer.round;
        session->offer = offer;
        return answer_prompts(session, player, error);
    }
    open_round(session, player, offer);
    return STATUS_OK;
}

/* A post may conflict because the mediator has restarted and gone back, to the start of the round or, after a
 * power cut, further. A first post may also come from an old checkpoint, or cross the last one of a learner
 * that was killed. Any other conflict means that the run has ended badly, or has another learner in this
 * seat. */
static enum status recover(struct session *session, const struct session_player *player, bool is_first_post,
                           const struct error *conflict, struct error *error)
{
    int64_t round = session->offer.round;
    uint32_t step = session->post.step;
    TRY(find_place(session, player, error));
    bool went_back = session->offer.round == round ? session->post.step < step
                                                   : session->offer.round > 0 && session->offer.round < round;
    bool was_dropped = session->offer.round == 0 && !session->has_latest; /* by a stop */
    if (went_back || was_dropped || is_first_post) {
        return STATUS_OK;
    }
    return error_set(error, STATUS_CONFLICT, "%s; is another learner playing this seat?", conflict->message);
}

enum status session_play(struct session *session, const struct session_player *player, struct error *error)
{
    if (!session->has_post) {
        TRY(find_place(session, player, error));
    }
    for (bool is_first_post = true;; is_first_post = false) {
        session_update_name(session);
        TRY(session_save(session, error));
        if (session->offer.round == 0) {
            return STATUS_OK;
        }
        struct error refusal = {0};
        enum status status = session_send_post(session, &refusal);
        if (status == STATUS_OK) {
            TRY(take_reply(session, player, error));
        } else if (status == STATUS_CONFLICT) {
            TRY(recover(session, player, is_first_post, &refusal, error));
        } else {
            *error = refusal;
            return status;
        }
    }
}
