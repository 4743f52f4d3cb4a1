/* steer learn: a built-in learner in one seat. */
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <unistd.h>

#include "cli/connect.h"
#include "cli/output/print.h"
#include "cli/own/spec.h"
#include "common/learners/learner.h"
#include "common/text/number.h"
#include "learner/session.h"
#include "protocol/document.h"

struct local_player {
    struct session session;
    struct learner *learner;
    struct buffer name;     /* the spec's shortest text */
    struct buffer identity; /* with the seed, if that is not the run's choice */
    struct learner_name played_by;
    FILE *trace;
    uint64_t trace_size; /* as the checkpoint knew it */
};

/* Comes before the update, so that the row is what the round was played with. */
static void trace_round(struct local_player *local)
{
    if (local->trace == NULL) {
        return;
    }
    const double *behaviour = learner_behaviour(local->learner);
    fprintf(local->trace, "%" PRId64, local->session.offer.round);
    for (int32_t at = 1; at < local->session.seat.treeplex.sequences; at++) {
        fprintf(local->trace, ",%s", number_format(behaviour[at]).text);
    }
    fputc('\n', local->trace);
}

static void choose_strategy(void *context, double *strategy)
{
    const struct local_player *local = context;
    memcpy(strategy, learner_strategy(local->learner),
           (size_t)local->session.seat.treeplex.sequences * sizeof *strategy);
}

static void learn_utility(void *context, const double *utility)
{
    struct local_player *local = context;
    trace_round(local);
    learner_observe_utility(local->learner, utility);
}

static void choose_actions(void *context, uint32_t step, size_t count, const int32_t *infosets,
                           int32_t *actions)
{
    const struct local_player *local = context;
    learner_act(local->learner, step, infosets, count, actions);
}

static void learn_plays(void *context, size_t count, const int32_t *sequences, const double *utilities,
                        const double *payments)
{
    struct local_player *local = context;
    trace_round(local);
    learner_observe_plays(local->learner, &(struct play_results){count, sequences, utilities, payments});
}

static void learn_steps(const struct session_player *player, uint32_t step, struct play_steps steps)
{
    learner_observe_steps(((struct local_player *)player->context)->learner, step, steps);
}

static void save(void *context, struct buffer *state)
{
    const struct local_player *local = context;
    bool has_trace = local->trace != NULL && fflush(local->trace) == 0;
    buffer_put_u64(state, has_trace ? (uint64_t)ftello(local->trace) : 0);
    learner_save(local->learner, state);
}

static enum status load(void *context, struct cursor state, struct error *error)
{
    struct local_player *local = context;
    local->trace_size = cursor_u64(&state);
    return learner_load(local->learner, state.next, state.left, error);
}

static enum status trace_failed(const char *path, struct error *error)
{
    return error_set(error, STATUS_FAILED, "cannot write the trace %s: %s", path, strerror(errno));
}

/* Keeps the rows that the checkpoint vouches for, if there is one and they are still there. */
static enum status open_trace(struct local_player *local, const char *path, struct error *error)
{
    FILE *trace = local->trace = fopen(path, local->trace_size > 0 ? "ae" : "we");
    if (trace == NULL) {
        return trace_failed(path, error);
    }
    off_t size = ftello(trace);
    if (size > 0 && (uint64_t)size > local->trace_size &&
        (ftruncate(fileno(trace), (off_t)local->trace_size) != 0 || fseeko(trace, 0, SEEK_END) != 0)) {
        return trace_failed(path, error);
    }
    if (size <= 0) {
        fputs("round", trace);
        for (int32_t at = 1; at < local->session.seat.treeplex.sequences; at++) {
            fprintf(trace, ",sequence_%d", at);
        }
        fputc('\n', trace);
    }
    return STATUS_OK;
}

/* Reads the command line's learner and seed before joining, which may wait long for the solver. */
static enum status take_seat(const struct arguments *arguments, struct local_player *local,
                             struct error *error)
{
    const struct seat_description *seat = &local->session.seat;
    const char *chosen = arguments->value[OPTION_LEARNER];
    struct learner_spec spec;
    int64_t seed = -1;
    if (chosen != NULL) {
        TRY(learner_spec_parse(chosen, &spec, error));
    }
    TRY(arguments_integer(arguments, OPTION_SEED, 0, INT64_MAX, &seed, error));
    TRY(connect_player(arguments, "steer learn needs the seat's token, from STEER_TOKEN or --token-file",
                       &local->session, error));
    if (chosen == NULL) {
        TRY(learner_spec_parse(seat->learner, &spec, error));
    }
    learner_spec_format(&spec, &local->name);
    learner_spec_format(&spec, &local->identity);
    if (seed >= 0) {
        buffer_printf(&local->identity, " with seed %" PRId64, seed);
    }
    learner_name_start(&local->played_by, &spec, seed);
    local->session.name = &local->played_by;
    struct learner_setup setup = seat_learner_setup(seat, seed);
    return learner_new(&spec, &setup, &local->learner, error);
}

static enum status play(const struct arguments *arguments, struct local_player *local, struct error *error)
{
    const char *checkpoint = arguments->value[OPTION_CHECKPOINT];
    const char *trace = arguments->value[OPTION_TRACE];
    TRY(take_seat(arguments, local, error));
    struct session_keeper keeper = {buffer_text(&local->identity), save, load, local};
    struct session_player player = {choose_strategy, learn_utility, choose_actions, learn_plays, local,
                                    learn_steps,     NULL};
    if (checkpoint != NULL) {
        TRY(session_keep(&local->session, checkpoint, &keeper, error));
    }
    if (trace != NULL) {
        TRY(open_trace(local, trace, error));
    }
    return session_play(&local->session, &player, error);
}

static enum status report(const struct arguments *arguments, const struct local_player *local,
                          struct error *error)
{
    const struct session_totals *totals = &local->session.totals;
    const char *name = buffer_text(&local->name);
    int32_t player = local->session.seat.player;
    double utility = totals->rounds > 0 ? totals->utility / (double)totals->rounds : NAN;
    double payment = totals->rounds > 0 ? totals->payment / (double)totals->rounds : NAN;
    SCOPED(buffer_free) struct buffer text = {0};
    if (arguments->value[OPTION_JSON] != NULL) {
        json_auto_t *summary =
            json_pack("{s:s, s:i, s:s, s:I, s:o, s:o}", "run", arguments->value[OPTION_RUN], "player", player,
                      "learner", name, "rounds", (json_int_t)totals->rounds, "average_utility",
                      document_number(utility), "average_payment", document_number(payment));
        print_append_json(&text, summary);
    } else if (totals->rounds > 0) {
        buffer_printf(&text,
                      "Player %d played %" PRId64 " rounds as %s. Per round: utility %.6g, payment %.6g\n",
                      player, totals->rounds, name, utility, payment);
    } else {
        buffer_append_text(&text, "The run is already over\n");
    }
    return print_out(&text, error);
}

enum status command_learn(const struct arguments *arguments, struct error *error)
{
    if (arguments->value[OPTION_URL] == NULL) {
        return error_field(error, "url", "steer learn needs the mediator's address, from --url or STEER_URL");
    }
    if (own_is_spec(arguments->value[OPTION_LEARNER])) {
        return own_learn(arguments, error);
    }
    const char *player = arguments->value[OPTION_PLAYER];
    if (player[0] != '\0' && strchr(player + 1, '-') != NULL) {
        return team_learn(arguments, error);
    }
    struct local_player local = {0};
    enum status status = play(arguments, &local, error);
    if (local.trace != NULL) {
        bool has_failed = ferror(local.trace) != 0;
        if ((fclose(local.trace) != 0 || has_failed) && status == STATUS_OK) {
            status = trace_failed(arguments->value[OPTION_TRACE], error);
        }
    }
    if (status == STATUS_OK) {
        status = report(arguments, &local, error);
    }
    learner_free(local.learner);
    session_close(&local.session);
    buffer_free(&local.name);
    buffer_free(&local.identity);
    return status;
}
