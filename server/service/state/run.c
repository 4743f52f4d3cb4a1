#include "service/state/run.h"

#include <math.h>

#include "common/array.h"
#include "kinds/catalog.h"
#include "protocol/fields.h"

struct run *run_new(struct service *service, const struct store_key *key, json_t *facts)
{
    const json_t *settings = json_object_get(facts, "settings");
    const json_t *game = json_object_get(facts, "game");
    size_t players = json_array_size(json_object_get(game, "players"));
    struct run *run = array_new(1, sizeof *run + (players + 1) * sizeof *run->heard);
    if (run == NULL) {
        json_decref(facts);
        return NULL;
    }
    *run = (struct run){
        .service = service,
        .key = *key,
        .facts = facts,
        .players = (int32_t)players,
        .seats = json_is_true(json_object_get(settings, "solve_only")) ? 0 : (int32_t)players,
        .feedback = field_is(settings, "feedback", feedback_name(FEEDBACK_FULL)) ? FEEDBACK_FULL
                                                                                 : FEEDBACK_TRAJECTORY,
        .attended_at = clock_seconds(),
        .references = 1,
        .solving = {"starting", NAN, NAN},
        .storage = {.rows = {.first_round = 1},
                    .journal = {service->config->data, run->key.id, service->config->sync, .file = -1}},
    };
    run->columns.players = field_is(settings, "ledger", "totals") ? LEDGER_TOTALS : run->players;
    run->columns.gauges = json_object_get(game, "gauges");
    const struct rule *rule = NULL;
    bool paid_outside = rule_find(field_text(settings, "rule"), &rule, &(struct error){0}) == STATUS_OK &&
                        rule_is(rule, RULE_EXTERNAL);
    run->parties = run->seats + (run->seats > 0 && paid_outside);
    run->roster.seats = run->seats;
    run->attendance = (struct attendance){.seats = run->seats, .parties = run->parties};
    const json_t *deadline = json_object_get(settings, "deadline");
    run->deadline = json_is_number(deadline) && run->seats > 0 ? json_number_value(deadline) : INFINITY;
    const struct kind *kind = kind_named(field_text(game, "kind"));
    run->hosted = (struct hosted_seats){.seats = run->seats,
                                        .heard = run->heard,
                                        .quota = &service->learners,
                                        .count_as_one = kind != NULL && kind->has_many_seats};
    pthread_mutex_init(&run->lock, NULL);
    condition_init(&run->changed);
    condition_init(&run->barrier.answered);
    return run;
}

struct run *run_retain(struct run *run)
{
    run->references++;
    return run;
}

bool run_is_cancelled(void *run)
{
    return ((const struct run *)run)->deleted || ((const struct run *)run)->service->stopping;
}

int64_t run_rounds_played(const struct run *run)
{
    return run->storage.rows.first_round + run->storage.rows.rounds - 1;
}

bool run_is_live(const struct run *run)
{
    return run->state == RUN_SOLVING || run->state == RUN_RUNNING;
}

int64_t run_open_round(const struct run *run)
{
    return run->engine ? run->engine->round : 0;
}

struct offer run_open_offer(const struct run *run, int32_t seat)
{
    return run->engine ? steering_offer(run->engine->steering, seat) : (struct offer){0};
}

bool run_awaits(const struct run *run, int32_t party)
{
    return run->state == RUN_RUNNING &&
           (party < run->seats ? !run->exchanges[party].posted : round_engine_is_asking(run->engine));
}

void run_free_play(struct run *run)
{
    hosted_free(&run->hosted);
    stand_ins_free(&run->stand_ins);
    round_engine_free(run->engine);
    request_free(run->request);
    buffer_free(&run->storage.entry);
    journal_close(&run->storage.journal);
    json_decref(run->worth);
    run->worth = NULL;
    run->engine = NULL;
    run->request = NULL;
}

void run_release(struct run *run)
{
    if (run == NULL || --run->references > 0) {
        return;
    }
    run->service->untrimmed = true;
    run_free_play(run);
    last_exchanges_free(run->exchanges, run->seats);
    json_decref(run->facts);
    roster_free(&run->roster);
    attendance_free(&run->attendance);
    json_decref(run->ending.document);
    buffer_free(&run->ending.last_state);
    json_decref(run->rollbacks.list);
    buffer_free(&run->tokens.hashes);
    buffer_free(&run->storage.rows.bytes);
    buffer_free(&run->storage.moves);
    buffer_free(&run->tokens.unused);
    pthread_cond_destroy(&run->changed);
    pthread_cond_destroy(&run->barrier.answered);
    pthread_mutex_destroy(&run->lock);
    free(run);
}

void run_set_state(struct run *run, enum run_state state)
{
    run->state = state;
    run->barrier.stepped_at = clock_seconds();
    pthread_cond_broadcast(&run->changed);
    pthread_cond_broadcast(&run->barrier.answered);
}

enum status run_check_open(const struct run *run, struct error *error)
{
    if (run->deleted) {
        return error_set(error, STATUS_NOT_FOUND, "run %s has been deleted", run->key.id);
    }
    return run->service->stopping ? error_set(error, STATUS_UNAVAILABLE, "the mediator is stopping")
                                  : STATUS_OK;
}

enum status run_await_solve(struct run *run, struct wait *wait, struct error *error)
{
    TRY(run_check_open(run, error));
    while (run->state == RUN_SOLVING && !wait->expired) {
        wait->expired = !condition_wait(&run->changed, &run->lock, wait->deadline);
        TRY(run_check_open(run, error));
    }
    wait->expired = run->state == RUN_SOLVING;
    if (run->state == RUN_FAILED) {
        const char *cause =
            json_string_value(json_object_get(json_object_get(run->ending.document, "error"), "detail"));
        return error_set(error, STATUS_CONFLICT, "the run has failed: %s", cause ? cause : "out of memory");
    }
    return STATUS_OK;
}
