#include "run/round_engine.h"

#include <inttypes.h>
#include <string.h>

#include "common/array.h"

static enum status make_seats(struct round_engine *engine, struct error *error)
{
    struct arena *arena = &engine->arena;
    arena_fill(arena, engine->strategies, engine->players);
    arena_fill(arena, engine->utilities, engine->players);
    arena_fill(arena, engine->actions, engine->players);
    arena_fill(arena, engine->missed, engine->players);
    arena_fill(arena, engine->replies, engine->players);
    arena_fill(arena, engine->recommendations, engine->players);
    for (int32_t player = 0; !arena->failed && player < engine->players; player++) {
        int32_t sequences = engine->referee ? 0 : engine->seats[player].treeplex.sequences;
        arena_fill(arena, engine->strategies[player], sequences);
        arena_fill(arena, engine->utilities[player], sequences);
    }
    return memory_status(!arena->failed, error);
}

static enum status set_up(struct round_engine *engine, const struct solution *solution,
                          const struct game_limits *limits, struct error *error)
{
    const struct request *request = engine->request;
    struct play_setup options = {request->steering.feedback == FEEDBACK_TRAJECTORY,
                                 request->steering.playouts, limits};
    struct steering_settings settings = request->steering;
    settings.priced = request_pays_price(request, solution);
    TRY(request->problem.game.kind->open(&request->problem, solution, options, &engine->environment, error));
    engine->seats = engine->environment->seating.seats;
    TRY(steering_new(engine->environment, &settings, &engine->steering, error));
    if (options.sampled) {
        TRY(referee_new(engine->steering, &engine->referee, error));
    }
    return make_seats(engine, error);
}

enum status round_engine_new(const struct request *request, const struct solution *solution,
                             const struct game_limits *limits, struct last_exchange *exchanges,
                             struct round_engine **engine, struct error *error)
{
    struct round_engine *made = array_new(1, sizeof *made);
    *engine = NULL;
    TRY(memory_status(made, error));
    *made = (struct round_engine){
        .request = request, .exchanges = exchanges, .players = request->problem.game.players, .round = 1};
    enum status status = set_up(made, solution, limits, error);
    if (status != STATUS_OK) {
        round_engine_free(made);
        return status;
    }
    *engine = made;
    return STATUS_OK;
}

void round_engine_free(struct round_engine *engine)
{
    if (engine == NULL) {
        return;
    }
    for (int32_t player = 0; engine->recommendations && player < engine->players; player++) {
        buffer_free(&engine->recommendations[player]);
    }
    buffer_free(&engine->answer);
    arena_free(&engine->arena);
    referee_free(engine->referee);
    steering_free(engine->steering);
    environment_free(engine->environment);
    free(engine);
}

static enum status check_turn(const struct round_engine *engine, const struct last_exchange *last,
                              int64_t round, const struct post *post, struct error *error)
{
    if (round != engine->round) {
        return error_set(error, STATUS_CONFLICT, "round %" PRId64 " %s; the open round is %" PRId64, round,
                         round < engine->round ? "has been played" : "has not begun", engine->round);
    }
    if (post->step != last->step) {
        return error_set(error, STATUS_CONFLICT, "step %u %s; this seat is at step %u of round %" PRId64,
                         post->step, post->step < last->step ? "has been taken" : "has not begun", last->step,
                         round);
    }
    return STATUS_OK;
}

static enum status check_moves(const struct round_engine *engine, int32_t player, const struct post *post,
                               struct error *error)
{
    const struct treeplex *treeplex = &engine->seats[player].treeplex;
    size_t count = 0;
    const int32_t *prompts = post->step > 0 ? referee_prompts(engine->referee, player, &count) : NULL;
    if (post->count != count) {
        return error_field(error, "actions", "there are %zu actions; expected %zu, one per prompt",
                           post->count, count);
    }
    for (size_t i = 0; i < count; i++) {
        int32_t actions = treeplex_actions(treeplex, prompts[i]);
        if (post->actions[i] < 0) {
            return error_field(error, "actions", "actions[%zu] is not a position, a whole number from 0", i);
        }
        if (post->actions[i] >= actions) {
            return error_field(error, "actions",
                               "actions[%zu] is %d; expected 0 to %d, at information set %d", i,
                               post->actions[i], actions - 1, prompts[i]);
        }
    }
    return STATUS_OK;
}

static enum status check_post(const struct round_engine *engine, int32_t player, const struct post *post,
                              struct error *error)
{
    return engine->referee
               ? check_moves(engine, player, post, error)
               : treeplex_check(&engine->seats[player].treeplex, post->strategy, post->count, error);
}

/* `actions` are the post's, where they will last until the step. */
static void take_post(struct round_engine *engine, int32_t player, const struct post *post,
                      const int32_t *actions)
{
    if (engine->referee != NULL) {
        engine->actions[player] = actions;
    } else {
        memcpy(engine->strategies[player], post->strategy, post->count * sizeof *post->strategy);
        treeplex_repair(&engine->seats[player].treeplex, engine->strategies[player]);
    }
}

enum status round_engine_post(struct round_engine *engine, int32_t player, int64_t round,
                              const struct post *post, const struct buffer *bytes, struct error *error)
{
    struct last_exchange *last = &engine->exchanges[player];
    enum status status = check_turn(engine, last, round, post, error);
    if (status != STATUS_OK || last_exchange_holds(last, bytes)) {
        return status;
    }
    if (last->posted) {
        return error_set(error, STATUS_CONFLICT, "this seat has already made a different post for this step");
    }
    TRY(check_post(engine, player, post, error));
    buffer_clear(&last->post);
    buffer_append(&last->post, bytes->data, bytes->size);
    TRY(buffer_status(&last->post, error));
    take_post(engine, player, post, (const void *)(last->post.data + sizeof post->step));
    last->posted = last->fresh = true;
    return STATUS_OK;
}

enum status round_engine_post_directly(struct round_engine *engine, int32_t player, const struct post *post,
                                       struct error *error)
{
    TRY(check_post(engine, player, post, error));
    take_post(engine, player, post, post->actions);
    buffer_clear(&engine->exchanges[player].post);
    engine->exchanges[player].posted = true;
    return STATUS_OK;
}

bool round_engine_is_asking(const struct round_engine *engine)
{
    return steering_waits(engine->steering);
}

enum status round_engine_answer(struct round_engine *engine, const struct buffer *answer, struct error *error)
{
    struct cursor cursor = cursor_make(answer->data, answer->size);
    buffer_append(&engine->answer, answer->data, answer->size);
    enum status status = buffer_status(&engine->answer, error);
    if (status == STATUS_OK) {
        status = steering_hear(engine->steering, &cursor, error);
    }
    if (status != STATUS_OK) {
        buffer_free(&engine->answer);
    }
    return status;
}

const int32_t *round_engine_prompts(const struct round_engine *engine, int32_t player, size_t *count)
{
    *count = 0;
    return engine->dealt ? referee_prompts(engine->referee, player, count) : NULL;
}

void round_engine_mark_absent(struct round_engine *engine, int32_t player, int64_t rounds)
{
    steering_mark_absent(engine->steering, player);
    engine->missed[player] = rounds < UINT32_MAX ? (uint32_t)rounds : UINT32_MAX;
}

bool round_engine_is_ready(const struct round_engine *engine)
{
    for (int32_t player = 0; player < engine->players; player++) {
        if (!engine->exchanges[player].posted) {
            return false;
        }
    }
    return !round_engine_is_asking(engine);
}

/* Gives the seat's reply for the caller to finish. */
static struct reply *answer(struct round_engine *engine, int32_t player, enum reply_kind kind)
{
    struct last_exchange *last = &engine->exchanges[player];
    last->step = kind == REPLY_PROMPTS ? last->step + 1 : 0;
    last_exchange_answer(last, engine->round);
    engine->replies[player] = (struct reply){.kind = kind, .round = engine->round, .step = last->step};
    if (engine->referee != NULL) {
        engine->replies[player].steps = referee_steps(engine->referee, player);
    }
    return &engine->replies[player];
}

static void close_round(struct round_engine *engine)
{
    for (int32_t player = 0; player < engine->players; player++) {
        struct reply *reply = answer(engine, player, engine->referee ? REPLY_RESULTS : REPLY_UTILITY);
        reply->offer = steering_offer(engine->steering, player);
        reply->missed = engine->missed[player];
        engine->missed[player] = 0;
        if (engine->referee != NULL) {
            reply->results = referee_results(engine->referee, player);
        } else {
            reply->count = (size_t)engine->seats[player].treeplex.sequences;
            reply->utility = engine->utilities[player];
            reply->payment =
                steering_row(engine->steering)[LEDGER_PAYMENTS + player] / engine->seats[player].weight;
        }
    }
    engine->round = steering_offer(engine->steering, 0).round;
}

void round_engine_step_directly(struct round_engine *engine)
{
    for (int32_t player = 0; player < engine->players; player++) {
        engine->exchanges[player].fresh = false;
    }
    buffer_clear(&engine->answer);
    if (engine->referee == NULL) {
        steering_play(engine->steering, (const double *const *)engine->strategies, engine->utilities);
    } else if (engine->dealt) {
        referee_advance(engine->referee, engine->actions);
    } else {
        referee_deal(engine->referee);
    }
    if (steering_fault(engine->steering) != NULL) {
        return;
    }
    engine->dealt = engine->referee != NULL && !referee_is_over(engine->referee);
    if (!engine->dealt) {
        close_round(engine);
        return;
    }
    for (int32_t player = 0; player < engine->players; player++) {
        size_t count = 0;
        const int32_t *prompts = referee_prompts(engine->referee, player, &count);
        if (count > 0) {
            struct reply *reply = answer(engine, player, REPLY_PROMPTS);
            reply->prompts = prompts;
            reply->count = count;
        }
    }
}

void round_engine_drop_round(struct round_engine *engine)
{
    steering_end_after(engine->steering, engine->round - 1);
    engine->round = 0;
    engine->dealt = false;
    for (struct last_exchange *last = engine->exchanges; last < engine->exchanges + engine->players; last++) {
        last->posted = last->fresh = false;
        last->step = 0;
        last->answered_round = 0;
        buffer_clear(&last->reply);
    }
}

/* Every seat had posted before the step, so those that are due now are those that it answered. */
void round_engine_encode_replies(struct round_engine *engine)
{
    for (int32_t player = 0; player < engine->players; player++) {
        if (!engine->exchanges[player].posted) {
            reply_encode(&engine->replies[player], NULL, ENCODING_BINARY, &engine->exchanges[player].reply);
        }
    }
}

void round_engine_step(struct round_engine *engine)
{
    round_engine_step_directly(engine);
    round_engine_encode_replies(engine);
}

enum status round_engine_check(const struct round_engine *engine, struct error *error)
{
    const struct error *fault = steering_fault(engine->steering);
    if (fault == NULL) {
        return STATUS_OK;
    }
    *error = *fault;
    return fault->status;
}

/* An entry is a block per seat: its post, or nothing if an earlier entry has it. A block with the answer
 * follows, if there is one. */
void round_engine_save_posts(const struct round_engine *engine, struct buffer *entry)
{
    for (const struct last_exchange *last = engine->exchanges; last < engine->exchanges + engine->players;
         last++) {
        buffer_put_block(entry, last->post.data, last->fresh ? last->post.size : 0);
    }
    if (engine->answer.size > 0) {
        buffer_put_block(entry, engine->answer.data, engine->answer.size);
    }
}

enum status round_engine_load_posts(struct round_engine *engine, struct cursor *entry, struct error *error)
{
    struct post post = {0};
    struct error refusal = {0};
    for (int32_t player = 0; refusal.status == STATUS_OK && player < engine->players; player++) {
        struct cursor block = cursor_block(entry);
        const struct buffer bytes = buffer_view(block.next, block.left);
        if (bytes.size > 0 && post_decode(engine->request->steering.feedback, ENCODING_BINARY, bytes.data,
                                          bytes.size, &post, &refusal) == STATUS_OK) {
            round_engine_post(engine, player, engine->round, &post, &bytes, &refusal);
        }
    }
    post_free(&post);
    if (entry->left > 0 && round_engine_is_asking(engine)) {
        struct cursor block = cursor_block(entry);
        const struct buffer answer = buffer_view(block.next, block.left);
        round_engine_answer(engine, &answer, &refusal);
    }
    return round_engine_is_ready(engine)
               ? STATUS_OK
               : error_set(error, STATUS_FAILED, "a stored step of round %" PRId64 " does not fit: %s",
                           engine->round, refusal.status ? refusal.message : "a post is missing");
}

enum status round_engine_load(struct round_engine *engine, struct cursor *snapshot, struct error *error)
{
    enum status status = steering_load(engine->steering, snapshot, error);
    engine->round = steering_offer(engine->steering, 0).round;
    return status;
}
