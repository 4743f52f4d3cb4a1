/* The installed interface: a session behind an opaque type, with a sticky error. */
#include "learner/steer.h"

#include <math.h>
#include <string.h>

#include "common/array.h"
#include "learner/session.h"

enum setting {
    SETTING_CA_FILE,
    SETTING_ENCODING,
    SETTING_PATIENCE,
    SETTING_PLAYED_BY,
    SETTING_TIMEOUT,
    SETTING_COUNT
};

static const char *const setting_names[SETTING_COUNT] = {"ca_file", "encoding", "patience", "played_by",
                                                         "timeout"};

enum seat_stage {
    STAGE_NEW,
    STAGE_JOINED,
    STAGE_PLAYED
};

struct steer_seat {
    enum seat_stage stage;
    struct error error;
    char *settings[SETTING_COUNT];
    const volatile sig_atomic_t *stop;
    struct session session;
    char *learner_name;
    void *state;
    size_t state_size;
    steer_hear_step *hear;
};

steer_seat *steer_new(void)
{
    return calloc(1, sizeof(steer_seat));
}

void steer_free(steer_seat *seat)
{
    if (seat != NULL) {
        session_close(&seat->session);
        for (int setting = 0; setting < SETTING_COUNT; setting++) {
            free(seat->settings[setting]);
        }
        free(seat->learner_name);
        free(seat);
    }
}

const char *steer_error(const steer_seat *seat)
{
    return seat ? seat->error.message : "out of memory";
}

static steer_status result(const steer_seat *seat)
{
    switch (seat ? seat->error.status : STATUS_NO_MEMORY) {
    case STATUS_OK:
        return STEER_OK;
    case STATUS_INVALID:
    case STATUS_LIMIT:
        return STEER_INVALID;
    case STATUS_DENIED:
        return STEER_DENIED;
    case STATUS_UNAVAILABLE:
        return STEER_UNAVAILABLE;
    case STATUS_CANCELLED:
        return STEER_STOPPED;
    default:
        return STEER_FAILED;
    }
}

static bool may_call(steer_seat *seat, enum seat_stage stage, const char *function)
{
    if (seat != NULL && seat->stage != stage) {
        error_set(&seat->error, STATUS_INVALID, "%s needs a seat that has %s", function,
                  stage == STAGE_NEW ? "not joined yet" : "joined and not played yet");
    }
    return seat != NULL && seat->error.status == STATUS_OK;
}

/* `text` may be NULL. */
static bool keep_text(steer_seat *seat, char **kept, const char *text)
{
    free(*kept);
    *kept = text ? strdup(text) : NULL;
    if (text != NULL && *kept == NULL) {
        error_no_memory(&seat->error);
    }
    return seat->error.status == STATUS_OK;
}

steer_status steer_set(steer_seat *seat, const char *name, const char *value)
{
    if (!may_call(seat, STAGE_NEW, __func__)) {
        return result(seat);
    }
    if (value != NULL && strcmp(name, setting_names[SETTING_PLAYED_BY]) == 0 &&
        played_by_check(name, cursor_make(value, strlen(value)), &seat->error) != STATUS_OK) {
        return result(seat);
    }
    for (int setting = 0; setting < SETTING_COUNT; setting++) {
        if (strcmp(name, setting_names[setting]) == 0) {
            keep_text(seat, &seat->settings[setting], value);
            return result(seat);
        }
    }
    error_set(&seat->error, STATUS_INVALID,
              "unknown setting \"%s\"; expected ca_file, encoding, patience, played_by or timeout", name);
    return result(seat);
}

steer_status steer_stop_on(steer_seat *seat, const volatile sig_atomic_t *flag)
{
    if (may_call(seat, STAGE_NEW, __func__)) {
        seat->stop = flag;
    }
    return result(seat);
}

steer_status steer_join(steer_seat *seat, const char *url, const char *run, int32_t player, const char *token)
{
    if (may_call(seat, STAGE_NEW, __func__) && seat->settings[SETTING_PLAYED_BY] == NULL) {
        steer_set(seat, setting_names[SETTING_PLAYED_BY], getenv(PLAYED_BY_VARIABLE));
    }
    if (may_call(seat, STAGE_NEW, __func__)) {
        struct link_options options = {
            .url = url, .token = token, .ca_file = seat->settings[SETTING_CA_FILE], .stop = seat->stop};
        struct session_settings settings = {
            .encoding = seat->settings[SETTING_ENCODING],
            .patience = seat->settings[SETTING_PATIENCE],
            .timeout = seat->settings[SETTING_TIMEOUT],
        };
        session_open(&seat->session, &options, &settings, run, player, &seat->error);
        seat->session.played_by = seat->settings[SETTING_PLAYED_BY];
        seat->stage = STAGE_JOINED;
    }
    return result(seat);
}

int32_t steer_infosets(const steer_seat *seat)
{
    return seat->session.seat.treeplex.infosets;
}

int32_t steer_sequences(const steer_seat *seat)
{
    return seat->session.seat.treeplex.sequences;
}

int32_t steer_parent(const steer_seat *seat, int32_t infoset)
{
    return seat->session.seat.treeplex.parent[infoset];
}

int32_t steer_first(const steer_seat *seat, int32_t infoset)
{
    return seat->session.seat.treeplex.first[infoset];
}

int32_t steer_actions(const steer_seat *seat, int32_t infoset)
{
    return treeplex_actions(&seat->session.seat.treeplex, infoset);
}

const char *steer_infoset_label(const steer_seat *seat, int32_t infoset)
{
    return seat->session.seat.infoset_labels[infoset];
}

const char *steer_action_label(const steer_seat *seat, int32_t sequence)
{
    return seat->session.seat.action_labels[sequence];
}

const double *steer_obedient(const steer_seat *seat)
{
    return seat->session.seat.obedient;
}

double steer_get(const steer_seat *seat, steer_fact fact)
{
    const struct seat_description *described = &seat->session.seat;
    const struct offer *offer = &seat->session.offer;
    const double facts[] = {
        [STEER_IS_TRAJECTORY] = described->feedback == FEEDBACK_TRAJECTORY,
        [STEER_ROUNDS] = (double)described->rounds,
        [STEER_PLAYOUTS] = (double)described->playouts,
        [STEER_SEED] = (double)described->seed,
        [STEER_PAYOFF_MIN] = described->payoff_min,
        [STEER_PAYOFF_MAX] = described->payoff_max,
        [STEER_PAYMENT_MAX] = described->payment_max,
        [STEER_ROUND] = (double)offer->round,
        [STEER_OFFER_ALPHA] = offer->alpha,
        [STEER_OFFER_BONUS] = offer->bonus,
        [STEER_OFFER_COMPENSATION] = offer->compensation,
        [STEER_OFFER_MOST] = offer->most,
        [STEER_DISCOUNT] = described->longest_play > 0 ? described->discount : NAN,
    };
    return (size_t)fact < ARRAY_LENGTH(facts) ? facts[fact] : NAN;
}

steer_status steer_payments(steer_seat *seat, double *amounts)
{
    if (may_call(seat, seat && seat->stage == STAGE_PLAYED ? STAGE_PLAYED : STAGE_JOINED, __func__)) {
        session_get_payments(&seat->session, amounts, &seat->error);
    }
    return result(seat);
}

static steer_status play(steer_seat *seat, enum feedback feedback, const struct session_player *player,
                         const char *function)
{
    if (!may_call(seat, STAGE_JOINED, function)) {
        return result(seat);
    }
    const char *actual = feedback_name(seat->session.seat.feedback);
    if (seat->session.seat.feedback == feedback) {
        session_play(&seat->session, player, &seat->error);
    } else {
        error_set(&seat->error, STATUS_INVALID, "the run has %s feedback, so it needs steer_play_%s", actual,
                  actual);
    }
    seat->stage = STAGE_PLAYED;
    return result(seat);
}

steer_status steer_play_full(steer_seat *seat, steer_choose_strategy *choose, steer_learn_utility *learn,
                             void *context)
{
    struct session_player player = {.choose_strategy = choose, .learn_utility = learn, .context = context};
    return play(seat, FEEDBACK_FULL, &player, __func__);
}

steer_status steer_hear_steps(steer_seat *seat, steer_hear_step *hear)
{
    if (may_call(seat, STAGE_JOINED, __func__)) {
        seat->hear = hear;
    }
    return result(seat);
}

static void hear_steps(const struct session_player *player, uint32_t number, struct play_steps steps)
{
    (void)number;
    steer_hear_step *hear = ((const steer_seat *)player->owner)->hear;
    for (size_t at = 0; hear != NULL && at < steps.count; at++) {
        const struct play_step *step = &steps.items[at];
        hear(player->context,
             &(steer_step){step->reward, step->payment, step->play, step->sequence, step->next, step->fate});
    }
}

steer_status steer_play_trajectory(steer_seat *seat, steer_choose_actions *choose, steer_learn_plays *learn,
                                   void *context)
{
    struct session_player player = {.choose_actions = choose,
                                    .learn_plays = learn,
                                    .context = context,
                                    .learn_steps = hear_steps,
                                    .owner = seat};
    return play(seat, FEEDBACK_TRAJECTORY, &player, __func__);
}

static void save_state(void *context, struct buffer *state)
{
    const steer_seat *seat = context;
    buffer_append(state, seat->state, seat->state_size);
}

static enum status load_state(void *context, struct cursor state, struct error *error)
{
    const steer_seat *seat = context;
    if (state.left != seat->state_size) {
        return error_field(error, "checkpoint", "the checkpoint holds a state of %zu bytes, not %zu",
                           state.left, seat->state_size);
    }
    cursor_read(&state, seat->state, seat->state_size);
    return STATUS_OK;
}

steer_status steer_checkpoint(steer_seat *seat, const char *path, const char *name, void *state, size_t size)
{
    if (!may_call(seat, STAGE_JOINED, __func__)) {
        return result(seat);
    }
    if (seat->learner_name != NULL) {
        error_set(&seat->error, STATUS_INVALID, "the seat already has a checkpoint");
    } else if (keep_text(seat, &seat->learner_name, name ? name : "")) {
        seat->state = state;
        seat->state_size = size;
        struct session_keeper keeper = {seat->learner_name, save_state, load_state, seat};
        session_keep(&seat->session, path, &keeper, &seat->error);
    }
    return result(seat);
}
