#include "protocol/team.h"

#include <string.h>

#include "common/array.h"
#include "protocol/problem.h"

struct team_member {
    struct batch_entry entry; /* its round is 0 once the run is over */
    struct seated_learner *seated;
    bool has_posted; /* since it last found its place */
    bool conflicted; /* and then met a conflict */
};

/* A post is made once, and sent until it is answered. */
static void make_post(struct team_member *member)
{
    const struct buffer *bytes = NULL;
    member->entry.ask = ASK_POST;
    member->entry.round = seated_learner_round(member->seated);
    seated_learner_post(member->seated, &bytes);
    member->entry.post = cursor_make(bytes->data, bytes->size);
}

static bool is_playing(const struct team_member *member)
{
    return member->entry.ask != ASK_POST || member->entry.round > 0;
}

enum status team_add(struct team *team, int32_t player, struct cursor token, struct error *error)
{
    TRY(memory_status(array_reserve(team->members, team->capacity, team->count + 1), error));
    team->members[team->count++] =
        (struct team_member){.entry = {(uint32_t)player, ASK_SEAT, .token = token}};
    return STATUS_OK;
}

void team_free(struct team *team)
{
    for (size_t at = 0; at < team->count; at++) {
        seated_learner_free(team->members[at].seated);
    }
    free(team->members);
}

bool team_write(const struct team *team, struct buffer *batch, const char **played_by)
{
    buffer_clear(batch);
    *played_by = NULL;
    for (struct team_member *member = team->members; member < team->members + team->count; member++) {
        if (!is_playing(member)) {
            continue;
        }
        struct batch_entry entry = member->entry;
        const char *name = entry.ask == ASK_POST ? seated_learner_name(member->seated) : NULL;
        if (*played_by == NULL) {
            *played_by = name;
        } else if (name != NULL && strcmp(name, *played_by) != 0) {
            entry.played_by = cursor_make(name, strlen(name));
        }
        batch_put_entry(batch, &entry);
    }
    return batch->size > 0 || batch->failed;
}

/* After a conflict, a mediator that has gone back is followed. One that has not has another learner in this
 * seat. */
static enum status take_place(struct team_member *member, const struct buffer *latest, int64_t round,
                              struct error *error)
{
    int64_t was = member->entry.round;
    uint32_t step = seated_learner_step(member->seated);
    enum status status = seated_learner_place(member->seated, latest, round, error);
    int64_t now = seated_learner_round(member->seated);
    bool went_back = now == was ? seated_learner_step(member->seated) < step : now > 0 && now < was;
    bool was_dropped = now == 0 && latest->size == 0; /* by a stop */
    if (status == STATUS_OK && member->conflicted && !went_back && !was_dropped) {
        return error_set(
            error, STATUS_CONFLICT,
            "the post of player %u for round %lld was refused; is another learner playing this seat?",
            member->entry.player, (long long)was);
    }
    member->conflicted = false;
    return status;
}

static enum status take_problem(struct team_member *member, const struct buffer *body, struct error *error)
{
    struct error problem = {0};
    json_auto_t *document = json_loadb(body->data, body->size, 0, NULL);
    enum status status = problem_from_json(document, 0, &problem);
    if (status != STATUS_CONFLICT || member->entry.ask != ASK_POST) {
        return error_set(error, status, "player %u: %s", member->entry.player, problem.message);
    }
    /* A first post may cross the last one of a learner that was killed. */
    member->conflicted = member->has_posted;
    member->has_posted = true;
    member->entry.ask = ASK_PLACE;
    return STATUS_OK;
}

static enum status take_answer(struct team *team, struct team_member *member, enum batch_answer answer,
                               const struct buffer *body, struct error *error)
{
    if (answer == ANSWER_WAITING || answer == ANSWER_PROBLEM) {
        return answer == ANSWER_WAITING ? STATUS_OK : take_problem(member, body, error);
    }
    if (member->entry.ask == ASK_SEAT) {
        member->entry.ask = ASK_PLACE;
        return seated_learner_new(body, team->choice, &member->seated, error);
    }
    struct offer offer = {0};
    if (member->entry.ask == ASK_POST) {
        member->has_posted = true;
        TRY(seated_learner_hear(member->seated, body, error));
    } else if (answer == ANSWER_OFFER) {
        TRY(offer_decode(ENCODING_BINARY, body->data, body->size, &offer, error));
        TRY(take_place(member, &(struct buffer){0}, offer.round, error));
    } else {
        TRY(take_place(member, body, 0, error));
    }
    make_post(member);
    return STATUS_OK;
}

enum status team_hear(struct team *team, const struct buffer *answers, struct error *error)
{
    struct cursor rest = cursor_make(answers->data, answers->size);
    for (struct team_member *member = team->members; member < team->members + team->count; member++) {
        if (is_playing(member)) {
            struct buffer body;
            enum batch_answer answer = batch_next_answer(&rest, &body);
            if (rest.failed) {
                return error_set(error, STATUS_FAILED, "the mediator's answers are malformed");
            }
            TRY(take_answer(team, member, answer, &body, error));
        }
    }
    return STATUS_OK;
}
