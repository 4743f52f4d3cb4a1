#include "cli/request.h"

#include <sodium.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/files.h"
#include "cli/output/print.h"
#include "common/text/number.h"
#include "protocol/document.h"
#include "protocol/fields.h"

#define FILE_PREFIX "file:"
#define UNPAID "none" /* how a create body asks for no payments */

enum {
    DEFAULT_GAME_BYTES = 256 << 20,
    LABEL_CAPACITY = 200
};

/* What a mediator would refuse is not read. One with a higher limit is told of by the daemon's own variable.
 */
static size_t file_limit(void)
{
    const char *text = getenv("MEDIATORD_MAX_GAME_BYTES");
    double bytes = 0;
    bool given = text && number_parse_bytes(text, strlen(text), &bytes) && bytes >= 1;
    return given ? (size_t)fmin(bytes, (double)BUFFER_LARGE) : DEFAULT_GAME_BYTES;
}

/* Puts the file's bytes in the setting's place. */
static enum status attach_file(json_t *body, const char *key, const char *path, struct error *error)
{
    SCOPED(buffer_free) struct buffer bytes = buffer_make(file_limit());
    SCOPED(buffer_free) struct buffer text = {0};
    enum status status = file_read(path, &bytes, error);
    if (status == STATUS_LIMIT) {
        status = error_limit(error, "max_game_bytes", "%s is larger than max_game_bytes, which is %zu",
                             strcmp(path, "-") == 0 ? "standard input" : path, bytes.maximum);
    }
    TRY(status);
    size_t capacity = sodium_base64_encoded_len(bytes.size, sodium_base64_VARIANT_ORIGINAL);
    if (buffer_extend(&text, capacity)) {
        sodium_bin2base64(text.data, capacity, (const unsigned char *)buffer_text(&bytes), bytes.size,
                          sodium_base64_VARIANT_ORIGINAL);
    }
    buffer_free(&bytes);
    char bytes_key[sizeof error->field];
    snprintf(bytes_key, sizeof bytes_key, "%s_base64", key);
    json_object_del(body, key);
    return memory_status(
        !text.failed && !json_object_set_new(body, bytes_key, json_string_nocheck(text.data)), error);
}

static const char *locate(const char *folder, const char *name, char path[PATH_MAX])
{
    struct error ignored = {0};
    bool in_folder = folder && name[0] != '/' && !file_path(path, &ignored, "%s/%s", folder, name) &&
                     access(path, F_OK) == 0;
    return in_folder ? path : name;
}

/* No built-in has a dot or a slash before its parameters. A folder or an empty file, as `--out kuhn` or
 * `> kuhn` leave, does not hide one. */
static bool is_file(const char *game, const char *path)
{
    struct stat about;
    return strcmp(game, "-") == 0 || strcspn(game, "./") < strcspn(game, ":") ||
           (stat(path, &about) == 0 && !S_ISDIR(about.st_mode) &&
            (about.st_size > 0 || S_ISFIFO(about.st_mode)));
}

/* `key` is a setting that takes a file. */
static enum status attach_game(json_t *body, const char *key, const char *game, const char *folder,
                               struct error *error)
{
    char found[PATH_MAX];
    const char *path = locate(folder, game, found);
    if (run_setting_find(key)->kind == KIND_GAME && !is_file(game, path)) {
        return STATUS_OK;
    }
    char text[LABEL_CAPACITY];
    text_copy(text, sizeof text, basename(game));
    if (!field_get(body, "label") && strcmp(key, "game") == 0 && strcmp(game, "-") != 0 &&
        json_object_set_new(body, "label", json_string(text))) {
        return error_no_memory(error);
    }
    return attach_file(body, key, path, error);
}

/* NULL unless the setting names a file. */
static const char *named_file(const json_t *typed, const struct run_setting *setting)
{
    const char *text = setting && setting->kind == KIND_NUMBERS ? field_text(typed, setting->flag.name) : "";
    return strncasecmp(text, FILE_PREFIX, strlen(FILE_PREFIX)) == 0 ? text + strlen(FILE_PREFIX) : NULL;
}

enum status request_make(json_t *typed, const char *folder, struct typed_request *request,
                         struct error *error)
{
    request->typed = typed;
    char game[PATH_MAX];
    request->body =
        companions_name(typed, locate(folder, field_text(typed, "game"), game)) ? json_copy(typed) : NULL;
    TRY(memory_status(request->body, error));
    for (const struct run_setting *row = run_settings; row < run_settings + RUN_SETTING_COUNT; row++) {
        if (run_setting_takes_file(row) && field_get(typed, row->flag.name)) {
            TRY(attach_game(request->body, row->flag.name, field_text(typed, row->flag.name), folder, error));
        } else if (named_file(typed, row)) {
            char found[PATH_MAX];
            TRY(attach_file(request->body, row->flag.name, locate(folder, named_file(typed, row), found),
                            error));
        }
    }
    return STATUS_OK;
}

/* Options that repeat gather in a list. */
static bool add_option(json_t *typed, const struct flag *flag, const char *text)
{
    json_t *value = flag->value ? json_string_nocheck(text) : json_true();
    if (!flag->repeats) {
        return json_object_set_new(typed, flag->name, value) == 0;
    }
    if (!json_object_get(typed, flag->name)) {
        json_object_set_new(typed, flag->name, json_array());
    }
    return json_array_append_new(json_object_get(typed, flag->name), value) == 0;
}

static enum status check_text(const json_t *body, struct error *error)
{
    for (const struct run_setting *row = run_settings; row < run_settings + RUN_SETTING_COUNT; row++) {
        const json_t *value = json_object_get(body, row->flag.name);
        if (value && json_dumpb(value, NULL, 0, JSON_ENCODE_ANY) == 0) {
            return error_field(error, row->flag.name, "%s is not valid UTF-8", row->flag.name);
        }
    }
    return STATUS_OK;
}

enum status request_from_arguments(const struct arguments *arguments, struct typed_request *request,
                                   struct error *error)
{
    /* A path may be any bytes, so the text is checked only once the files have taken the paths' places. */
    json_t *typed = json_pack("{s:o}", "game", json_string_nocheck(arguments->operand));
    for (size_t i = 0; typed && i < arguments->count; i++) {
        const struct flag *flag = option_at(arguments->given[i].id);
        if (run_setting_find(flag->name) && !add_option(typed, flag, arguments->given[i].value)) {
            json_decref(typed);
            typed = NULL;
        }
    }
    TRY(request_make(typed, NULL, request, error));
    return check_text(request->body, error);
}

enum status request_from_settings(json_t *settings, json_t *learners, struct typed_request *request,
                                  struct error *error)
{
    if (!field_get(settings, "game") || !field_get(settings, "objective") ||
        field_get(settings, "uploaded") || field_get(settings, "briefing")) {
        return STATUS_OK;
    }
    request->typed = json_pack("{s:O}", "game", json_object_get(settings, "game"));
    bool whole = request->typed != NULL;
    SCOPED(buffer_free) struct buffer text = {0};
    for (const struct run_setting *row = run_settings; row < run_settings + RUN_SETTING_COUNT; row++) {
        json_t *value =
            row == &run_settings[RUN_SETTING_learner] ? learners : field_get(settings, row->flag.name);
        if (whole && value && row->group != GROUP_UNLISTED && row != &run_settings[RUN_SETTING_label]) {
            buffer_clear(&text);
            print_append_value(&text, value);
            whole = strcmp(buffer_text(&text), row->flag.fallback ? row->flag.fallback : "") == 0 ||
                    json_object_set(request->typed, row->flag.name, value) == 0;
        }
    }
    request->body = json_incref(request->typed);
    return whole ? STATUS_OK : error_no_memory(error);
}

void request_free(struct typed_request *request)
{
    json_decref(request->typed);
    json_decref(request->body);
}

bool request_is_paid(const json_t *settings)
{
    return !field_is(settings, "rule", UNPAID) && !json_is_true(json_object_get(settings, "solve_only"));
}

json_t *request_unpaid(json_t *body, const json_t *settings)
{
    json_t *unpaid = json_copy(body);
    for (const struct run_setting *row = run_settings; row < run_settings + RUN_SETTING_COUNT; row++) {
        if (row->group == GROUP_PAYMENTS) {
            json_object_del(unpaid, row->flag.name);
        }
    }
    if (field_get(settings, "planned_rounds") != NULL) {
        json_object_set(unpaid, "rounds", field_get(settings, "rounds"));
    }
    /* The feedback may have followed from the rule, and so may the cost. One that was given stays as it was
     * typed, since a sweep names its twins by a hash of this body. */
    json_t *cost = field_get(body, "payment_cost") ? NULL : field_get(settings, "payment_cost");
    return document_join(unpaid, json_pack("{s:s, s:s, s:O*}", "rule", UNPAID, "feedback",
                                           field_text(settings, "feedback"), "payment_cost", cost));
}

static void append_option(struct buffer *command, const struct flag *flag, const json_t *value)
{
    SCOPED(buffer_free) struct buffer text = {0};
    print_append_value(&text, value);
    buffer_printf(command, " %s", flag_spell(flag).text);
    if (flag->value) {
        print_append_word(command, buffer_text(&text));
    }
}

/* NULL unless the setting's value was read from a file. */
static const char *file_of(const struct typed_request *request, const struct run_setting *setting)
{
    const char *text = setting ? field_text(request->typed, setting->flag.name) : "";
    if (*text && run_setting_takes_file(setting) && !field_get(request->body, setting->flag.name)) {
        return text;
    }
    return named_file(request->typed, setting);
}

bool request_has_command(const struct typed_request *request)
{
    for (const struct run_setting *row = run_settings; row < run_settings + RUN_SETTING_COUNT; row++) {
        if (file_of(request, row) && !file_is_lasting(file_of(request, row))) {
            return false;
        }
    }
    return request->body != NULL;
}

void request_command(const struct typed_request *request, struct buffer *command)
{
    buffer_append_text(command, "steer run");
    print_append_word(command, field_text(request->typed, "game"));
    for (const struct run_setting *row = run_settings; row < run_settings + RUN_SETTING_COUNT; row++) {
        const json_t *value = row->group != GROUP_UNLISTED ? field_get(request->typed, row->flag.name) : NULL;
        if (value && !json_is_array(value) && !json_is_false(value)) {
            append_option(command, &row->flag, value);
        }
        for (size_t i = 0; i < json_array_size(value); i++) {
            append_option(command, &row->flag, json_array_get(value, i));
        }
    }
}

void request_command_files(const struct arguments *arguments, struct buffer *command)
{
    buffer_append_text(command, " --out");
    print_append_word(command, arguments->value[OPTION_OUT]);
    buffer_append_text(command, arguments->value[OPTION_NO_BASELINE] ? " --no-baseline" : "");
}

const char *request_blamed_key(const struct error *error)
{
    const struct run_setting *setting = run_setting_find(error->field);
    return setting ? setting->flag.name : error->field;
}

/* NULL unless the error is about a file. */
static const char *blamed_file(const struct typed_request *request, const struct error *error)
{
    const char *file = file_of(request, run_setting_find(request_blamed_key(error)));
    return file && strcmp(file, "-") == 0 ? "standard input" : file;
}

void request_name_file(const struct typed_request *request, struct error *error)
{
    const char *file = blamed_file(request, error);
    if (file) {
        print_amend(error, "%s: %s", file, error->message);
    }
}

void request_name_source(const struct typed_request *request, struct error *error)
{
    request_name_file(request, error);
    const struct run_setting *setting = run_setting_find(error->field);
    if (setting && setting->group != GROUP_UNLISTED && !blamed_file(request, error)) {
        size_t size = strlen(error->field);
        bool named = strncmp(error->message, error->field, size) == 0 && error->message[size] == ' ';
        print_amend(error, "%s%s%s", flag_spell(&setting->flag).text, named ? "" : ": ",
                    error->message + (named ? size : 0));
    }
}
