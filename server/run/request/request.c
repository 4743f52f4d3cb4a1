#include "run/request/request.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "common/array.h"
#include "kinds/tree/game/files.h"
#include "problem/field.h"
#include "protocol/body.h"
#include "protocol/document.h"
#include "run/request/request_game.h"
#include "run/request/upload_size.h"

#define MOST_LABEL_CHARACTERS 200
#define USUAL_FIXED_ALPHA 0.3
/* That of a run which was stored before there was such a setting. */
#define RELEASED_TOLERANCE 0.005

static enum status read_setting(struct problem_reader *reader, const struct run_setting *setting,
                                union field_member member, struct error *error)
{
    json_auto_t *preset = NULL;
    json_auto_t *value = NULL;
    TRY(field_setting(NULL, setting, member, &preset, error));
    TRY(field_setting(reader->body, setting, member, &value, error));
    /* A default leaves the digest alone, so that a new setting does not empty the cache. */
    if (setting->group <= GROUP_TARGET && member.REAL && !json_equal(value, preset)) {
        SCOPED(buffer_free) struct buffer text = {0};
        buffer_append_text(&text, setting->flag.name);
        document_write(value, JSON_ENCODE_ANY, &text);
        add_to_digest(reader, buffer_text(&text), text.size);
        TRY(buffer_status(&text, error));
    }
    return record(reader, setting->flag.name, json_incref(value), error);
}

static enum status read_table(struct request *request, struct problem_reader *reader, struct error *error)
{
    const union field_member members[RUN_SETTING_COUNT] = {
#define RUN_SETTING(...)
#define RUN_MEMBER(member, key, kind, ...) [RUN_SETTING_##key].kind = &request->member,
#include "protocol/run_settings.def"
    };
    request->reading.roads_by_position =
        reader->limits->stored && json_object_del(reader->body, ROADS_BY_COLUMN) != 0;
    request->reading.aligns_labels =
        !reader->limits->stored || json_object_del(reader->body, TABLES_BY_LABEL) == 0;
    if (reader->limits->stored && field_get(reader->body, "tolerance") == NULL) {
        TRY(memory_status(json_object_set_new(reader->body, "tolerance", json_real(RELEASED_TOLERANCE)) == 0,
                          error));
    }
    TRY(field_check_keys(reader->body, error));
    for (size_t id = 0; id < RUN_SETTING_COUNT; id++) {
        TRY(read_setting(reader, &run_settings[id], members[id], error));
    }
    return STATUS_OK;
}

static enum status check_label(struct problem_reader *reader, struct error *error)
{
    size_t characters = 0;
    for (const char *at = text_of(reader, "label", ""); *at != '\0'; at++) {
        characters += (*at & 0xC0) != 0x80;
    }
    return characters > MOST_LABEL_CHARACTERS
               ? error_field(error, "label", "label is longer than %d characters", MOST_LABEL_CHARACTERS)
               : STATUS_OK;
}

static enum status limit_playouts(struct request *request, struct problem_reader *reader, struct error *error)
{
    int64_t *playouts = &request->steering.playouts;
    int64_t most = reader->limits->max_playouts;
    if (*playouts > most && field_get(reader->body, "playouts") != NULL) {
        error_limit(error, "max_playouts",
                    "%" PRId64 " plays a round are past the limit max_playouts, %" PRId64, *playouts, most);
        error_blame(error, "playouts");
        return STATUS_LIMIT;
    }
    *playouts = *playouts > most ? most : *playouts;
    return record(reader, "playouts", json_integer(*playouts), error);
}

/* A rule that finds its own target takes the place of one that was given none. */
static enum status choose_rule(struct request *request, struct problem_reader *reader, struct error *error)
{
    struct problem *problem = &request->problem;
    const struct rule **rule = &request->steering.rule;
    unsigned offers = outline_offers(&problem->game);
    const struct rule *usual =
        problem_has_target(problem) ? rule_with(offers, RULE_PAYS, 0) : rule_with(offers, 0, RULE_PAYS);
    bool has_steps = (offers & OFFERS_STEPS) != 0;
    /* There learners that sample look ahead, and would farm a margin that follows their leaving. */
    if (has_steps && problem_has_target(problem) && request->steering.feedback == FEEDBACK_TRAJECTORY) {
        usual = rule_with(offers, RULE_FIXED_ALPHA, 0);
    }
    TRY(rule_find(text_of(reader, "rule", usual->name), rule, error));
    if (has_steps && (*rule)->in_steps != NULL) {
        *rule = (*rule)->in_steps;
    }
    if ((*rule)->without_target && problem->game.strategic && problem->concept_info && !problem->outcome &&
        !problem_has_model(problem)) {
        *rule = (*rule)->without_target;
        /* What it learns is never exact, so it must be free to pay. */
        if (!problem->terms.priced && !request->solve_only) {
            problem->terms.priced = true;
            problem->terms.payment_cost = 1;
            add_to_digest(reader, "priced", strlen("priced"));
            TRY(record(reader, "payment_cost", json_real(1), error));
        }
    }
    problem->advice_is_open = rule_is(*rule, RULE_ONLINE);
    if (problem_has_model(problem) && problem->advice_is_open) {
        add_to_digest(reader, "true game", strlen("true game"));
    }
    return record(reader, "rule", json_string((*rule)->name), error);
}

/* These hold even for a request that only solves. */
static enum status check_terms(const struct rule *rule, const struct problem *problem, struct error *error)
{
    if (problem_has_model(problem) && rule_is(rule, RULE_TRUE_PAYOFFS)) {
        return error_field(error, "rule",
                           "rule %s pays by the true payoffs, and so takes no model; use rule %s", rule->name,
                           rule_for_prices()->name);
    }
    const struct solve_terms *terms = &problem->terms;
    bool takes_price = rule_is(rule, RULE_PRICED);
    if (rule_is(rule, RULE_ONLINE) && ((terms->priced && !takes_price) || terms->capped || terms->outcome ||
                                       terms->strict > 0 || terms->worst_off)) {
        return error_field(
            error, "rule",
            "rule %s finds its own equilibrium, and cannot take strict, %smax_price, outcome or "
            "the objective worst-off; use rule %s",
            rule->name, takes_price ? "" : "payment_cost, ", rule_for_prices()->name);
    }
    return STATUS_OK;
}

static enum status read_steering(struct request *request, struct problem_reader *reader, struct error *error)
{
    struct steering_settings *settings = &request->steering;
    TRY(choose_rule(request, reader, error));
    const char *feedback = text_of(reader, "feedback", feedback_name(rule_default_feedback(settings->rule)));
    settings->feedback =
        strcmp(feedback, feedback_name(FEEDBACK_FULL)) == 0 ? FEEDBACK_FULL : FEEDBACK_TRAJECTORY;
    TRY(record(reader, "feedback", json_string(feedback_name(settings->feedback)), error));
    if (rule_is(settings->rule, RULE_FIXED_ALPHA) && field_get(reader->body, "alpha") == NULL) {
        settings->alpha = USUAL_FIXED_ALPHA;
        TRY(record(reader, "alpha", json_real(settings->alpha), error));
    }
    const char *alpha = text_of(reader, "alpha", NULL);
    settings->alpha_mode = ALPHA_FIXED;
    if (alpha != NULL) {
        settings->alpha_mode = strcmp(alpha, "theory") == 0 ? ALPHA_THEORY : ALPHA_ADAPTIVE;
    }
    if (settings->record && settings->feedback == FEEDBACK_FULL && !request->solve_only) {
        return error_field(error, "record", "record keeps sampled moves, and so needs feedback trajectory");
    }
    settings->seed = (uint64_t)request->seed;
    settings->strict = request->problem.terms.strict;
    settings->worst_off = request->problem.terms.worst_off;
    if (!request->solve_only) {
        TRY(steering_check(settings, &request->problem, error));
    }
    return check_terms(settings->rule, &request->problem, error);
}

static void finish_digests(struct request *request, struct problem_reader *reader)
{
    const struct problem *problem = &request->problem;
    size_t size = (size_t)problem->game.outcomes * sizeof(double);
    const char *concept_name = problem->concept_info ? problem->concept_info->name : "none";
    add_to_digest(reader, concept_name, strlen(concept_name));
    add_to_digest(reader, problem->objective ? (const void *)problem->objective : "",
                  problem->objective ? size : 0);
    crypto_generichash_final(&reader->digest, request->problem_digest, sizeof request->problem_digest);

    const double *numbers[] = {problem->objective, problem->outcome};
    for (size_t at = 0; at < ARRAY_LENGTH(numbers) && numbers[at] != NULL; at++) {
        hash_part(&reader->inputs, numbers[at], size);
    }
    unsigned char digest[REQUEST_DIGEST_SIZE];
    crypto_generichash_final(&reader->inputs, digest, sizeof digest);
    sodium_bin2hex(request->inputs, sizeof request->inputs, digest, sizeof request->inputs / 2);
}

static enum status write_resolved(const struct problem_reader *reader, struct buffer *resolved,
                                  struct error *error)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(reader->settings, key, value)
    {
        if (!json_is_null(value) && json_object_set(reader->body, key, value) != 0) {
            return error_no_memory(error);
        }
    }
    if (reader->reading->aligns_labels &&
        json_object_set_new(reader->body, TABLES_BY_LABEL, json_true()) != 0) {
        return error_no_memory(error);
    }
    document_write(reader->body, JSON_COMPACT, resolved);
    return buffer_status(resolved, error);
}

/* The settings that were given as a file or a list, and so show as null, though they are not the default. */
static enum status record_uploads(struct problem_reader *reader, struct error *error)
{
    bool model = problem_has_model(reader->problem) && !text_of(reader, "model", NULL);
    bool outcome = reader->problem->outcome && !text_of(reader, "outcome", NULL);
    if (!model && !outcome) {
        return STATUS_OK;
    }
    return record(reader, "uploaded",
                  json_pack("[s*, s*]", model ? "model" : NULL, outcome ? "outcome" : NULL), error);
}

static enum status read_request(struct request *request, struct problem_reader *reader,
                                struct buffer *resolved, struct error *error)
{
    TRY(read_table(request, reader, error));
    TRY(check_label(reader, error));
    TRY(limit_playouts(request, reader, error));
    TRY(request_read_games(reader, error));
    TRY(request->problem.game.kind->read_target(reader, error));
    TRY(read_steering(request, reader, error));
    TRY(request_read_seats(request, reader, error));
    finish_digests(request, reader);
    if (resolved != NULL) {
        TRY(write_resolved(reader, resolved, error));
    }
    return record_uploads(reader, error);
}

enum status request_parse(const char *body, size_t size, const struct request_limits *limits,
                          struct request **request, struct buffer *resolved, struct error *error)
{
    *request = NULL;
    size_t most = (size_t)limits->game.max_game_bytes;
    if (size > most && upload_size(body, size) > most) {
        return error_limit(error, "max_game_bytes", "the game file is past the limit max_game_bytes, %zu",
                           most);
    }
    SCOPED(request_end_scope) struct request *made = array_new(1, sizeof *made);
    TRY(memory_status(made != NULL, error));
    made->settings = json_object();
    made->notices = json_array();
    struct problem_reader reader = {.limits = limits,
                                    .reading = &made->reading,
                                    .problem = &made->problem,
                                    .settings = made->settings,
                                    .notices = made->notices};
    crypto_generichash_init(&reader.digest, NULL, 0, REQUEST_DIGEST_SIZE);
    crypto_generichash_init(&reader.inputs, NULL, 0, REQUEST_DIGEST_SIZE);
    json_auto_t *document = NULL;
    TRY(body_read(body, size, 0, &document, NULL, error));
    reader.body = document;
    TRY(read_request(made, &reader, resolved, error));
    *request = made;
    made = NULL;
    return STATUS_OK;
}

void request_free(struct request *request)
{
    if (request != NULL) {
        problem_free(&request->problem);
        json_decref(request->settings);
        json_decref(request->notices);
        free(request);
    }
}

void request_end_scope(struct request **request)
{
    request_free(*request);
}

struct request_limits request_no_limits(void)
{
    return (struct request_limits){game_no_limits(), .max_playouts = INT32_MAX, .stored = true};
}

enum status request_check_lp(const struct request *request, struct error *error)
{
    if (request->problem.concept_info == NULL) {
        return error_field(error, "concept", "a target, or concept none, has no linear program; try efce");
    }
    if ((outline_offers(&request->problem.game) & OFFERS_TREE) == 0) {
        return error_field(error, "game", "only the linear program of a tree or a table is written");
    }
    return STATUS_OK;
}

enum status request_write_efg(const struct request *request, struct buffer *text, struct error *error)
{
    if ((outline_offers(&request->problem.game) & OFFERS_TREE) == 0) {
        return error_field(error, "game", "%s has no tree to write as .efg",
                           request->problem.game.kind->noun);
    }
    return game_write_efg(request->problem.game.own, text, error);
}

bool request_pays_price(const struct request *request, const struct solution *solution)
{
    const struct problem *problem = &request->problem;
    solution = problem_solution(problem, solution);
    /* A best effort may have a price that nobody asked for. */
    bool priced = problem->terms.priced || (!problem->advice_is_open && solution->prices != NULL &&
                                            solution_price(solution, problem->game.players) > 0);
    bool pays = !rule_is(request->steering.rule, RULE_BY_ALPHA);
    for (int32_t player = 0; priced && !pays && player < problem->game.players; player++) {
        pays = solution->prices[player] > 0 &&
               solution->deviation_gains[player] > 1e-6 * solution->prices[player];
    }
    return priced && pays;
}
