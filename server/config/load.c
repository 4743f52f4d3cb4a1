#include "config/load.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "common/file.h"
#include "common/text/number.h"

#define MOST_SETTING_FILE_BYTES ((size_t)1 << 20)

static const struct daemon_setting *find_setting(struct span name)
{
    size_t i = 0;
    while (setting_at(i) != NULL && !flag_is_named(&setting_at(i)->flag, name)) {
        i++;
    }
    return setting_at(i);
}

static bool parse_number(const struct daemon_setting *setting, struct span value, double *number)
{
    if (!(setting->kind == SETTING_BYTES ? number_parse_bytes : number_parse_real)(value.start, value.size,
                                                                                   number)) {
        return false;
    }
    return *number > 0 && *number <= setting->most &&
           (setting->kind == SETTING_SECONDS || *number == floor(*number));
}

/* `source` is how the user spelt the setting, and `line` is 0 outside a file. */
static enum status assign(struct config *config, const struct daemon_setting *setting, struct span value,
                          const char *source, int line, struct error *error)
{
    void *member = (char *)config + setting->offset;
    int shown = value.size < 60 ? (int)value.size : 60;
    if (setting->kind == SETTING_TEXT || setting->kind == SETTING_SECRET) {
        if (value.size >= CONFIG_TEXT_SIZE) {
            return error_line(error, line, "%s is too long", source);
        }
        snprintf(member, CONFIG_TEXT_SIZE, "%.*s", (int)value.size, value.start);
    } else if (setting->kind == SETTING_SWITCH || setting->kind == SETTING_CHOICE) {
        bool is_switch = setting->kind == SETTING_SWITCH;
        int64_t position =
            flag_find_word(is_switch ? "false|true|no|yes|off|on|0|1" : setting->flag.value, &value);
        if (position < 0) {
            return error_line(error, line, "%s is \"%.*s\"; expected %s", source, shown, value.start,
                              is_switch ? "true or false" : setting->flag.value);
        }
        if (is_switch) {
            *(bool *)member = position % 2;
        } else {
            *(int64_t *)member = position;
        }
    } else {
        double number = 0;
        if (!parse_number(setting, value, &number)) {
            return error_line(error, line, "%s is \"%.*s\"; expected a %snumber above 0, up to %.0f%s",
                              source, shown, value.start, setting->kind == SETTING_SECONDS ? "" : "whole ",
                              setting->most,
                              setting->kind == SETTING_BYTES ? ", which may end in KiB, MiB or GiB" : "");
        }
        if (setting->kind == SETTING_SECONDS) {
            *(double *)member = number;
        } else {
            *(int64_t *)member = (int64_t)number;
        }
    }
    return STATUS_OK;
}

void config_set_defaults(struct config *config)
{
    struct error error = {0};
    memset(config, 0, sizeof *config);
    for (size_t i = 0; setting_at(i) != NULL; i++) {
        const char *fallback = setting_at(i)->flag.fallback;
        assign(config, setting_at(i), span_of(fallback ? fallback : ""), "", 0, &error);
    }
}

static bool is_comment(struct span text)
{
    return text.size == 0 || span_skip(&text, "#") || span_skip(&text, ";") || span_skip(&text, "//");
}

/* Whether nothing follows but a comma or a semicolon, and a comment. */
static bool is_line_end(struct span text)
{
    text = span_trim(text);
    span_skip(&text, ",");
    return is_comment(span_trim(text));
}

/* What stands between quotes, else before a last comma or semicolon and a comment. */
static struct span bare_value(struct span value)
{
    size_t opening = span_quote_size(value);
    for (size_t at = opening; at < value.size; at++) {
        struct span rest = span_after(value, at);
        size_t quote = span_quote_size(rest);
        if (opening ? quote && is_line_end(span_after(rest, quote))
                    : (span_space_size(rest) || span_skip(&rest, ",") || span_skip(&rest, ";")) &&
                          (rest.size == 0 || span_space_size(rest)) && is_line_end(rest)) {
            return (struct span){value.start + opening, at - opening};
        }
    }
    return value;
}

/* A token may hold any mark, and so may the name of a file or folder that exists. */
static bool is_literal(const struct daemon_setting *setting, struct span value)
{
    char text[CONFIG_TEXT_SIZE];
    snprintf(text, sizeof text, "%.*s", (int)value.size, value.start);
    bool word = true;
    for (const char *letter = text; *letter != '\0'; letter++) {
        word = word && isgraph((unsigned char)*letter);
    }
    return setting->kind == SETTING_SECRET ? word : setting->kind == SETTING_TEXT && access(text, F_OK) == 0;
}

static enum status apply_line(struct config *config, struct span text, int line, struct error *error)
{
    size_t size = strcspn(text.start, "=:\n");
    if (size >= text.size) {
        return error_line(error, line, "expected name = value%s",
                          text.start[0] == '[' ? "; the file has no sections" : "");
    }
    struct span name = bare_value(span_trim((struct span){text.start, size}));
    struct span value = span_trim(span_after(text, size + 1));
    span_skip(&name, "--");
    const struct daemon_setting *setting = find_setting(name);
    if (setting == NULL || strcmp(setting->flag.name, "config") == 0) {
        return error_line(error, line, "unknown setting \"%.*s\"; mediatord --help lists them",
                          name.size < 40 ? (int)name.size : 40, name.start);
    }
    if (value.size >= 2 && value.start[0] == '"' && value.start[value.size - 1] == '"' &&
        !memmem(value.start, value.size, "\" ", 2)) {
        value = (struct span){value.start + 1, value.size - 2};
    } else if (!is_literal(setting, value)) {
        value = value.size > 0 && value.start[0] == '#' ? span_of("") : bare_value(value);
    }
    return assign(config, setting, value, setting->flag.name, line, error);
}

enum status config_apply_text(struct config *config, const char *text, struct error *error)
{
    struct span rest = span_of(text);
    struct span content;
    for (int line = 1; span_split(&rest, '\n', &content); line++) {
        if (!is_comment(content)) {
            TRY(apply_line(config, content, line, error));
        }
    }
    return STATUS_OK;
}

static enum status apply_environment(struct config *config, struct error *error)
{
    for (size_t i = 0; setting_at(i) != NULL; i++) {
        char variable[64];
        snprintf(variable, sizeof variable, "MEDIATORD_%s", setting_at(i)->flag.name);
        for (char *letter = variable; *letter != '\0'; letter++) {
            *letter = (char)toupper((unsigned char)*letter);
        }
        const char *value = getenv(variable);
        if (value != NULL && value[0] != '\0') {
            TRY(assign(config, setting_at(i), span_of(value), variable, 0, error));
        }
    }
    return STATUS_OK;
}

static enum status apply_flags(struct config *config, char *const *arguments, struct error *error)
{
    const struct flag_set set = setting_flags(true);
    while (*arguments != NULL) {
        size_t id = 0;
        const char *value = NULL;
        TRY(flag_read(&set, &arguments, &id, &value, error));
        struct flag_spelling flag = flag_spell(set.at(id));
        if (setting_at(id)->kind == SETTING_SECRET) {
            return error_set(error, STATUS_INVALID,
                             "%s is not a flag, since any user can read a process's arguments: use %s-file",
                             flag.text, flag.text);
        }
        TRY(assign(config, setting_at(id), span_of(value), flag.text, 0, error));
    }
    return STATUS_OK;
}

enum status config_read_file(const char *setting, const char *path, struct buffer *text, struct error *error)
{
    struct error cause = {0};
    buffer_clear(text);
    return file_read_text(path, MOST_SETTING_FILE_BYTES, text, &cause)
               ? error_field(error, setting, "%s: %s", setting, cause.message)
               : STATUS_OK;
}

static enum status apply_file(struct config *config, struct error *error)
{
    SCOPED(buffer_free) struct buffer text = {0};
    struct error cause = {0};
    TRY(config_read_file("config", config->config, &text, error));
    return config_apply_text(config, buffer_text(&text), &cause)
               ? error_field(error, "config", "%s, %s", config->config, cause.message)
               : STATUS_OK;
}

static enum status read_operator_token(struct config *config, struct error *error)
{
    const char *path = config->operator_token_file;
    if (path[0] != '\0' && config->operator_token[0] != '\0') {
        return error_set(error, STATUS_INVALID, "give operator_token or operator_token_file, not both");
    }
    if (path[0] != '\0') {
        SCOPED(buffer_free) struct buffer text = {0};
        bool taken =
            config_read_file("operator_token_file", path, &text, error) == STATUS_OK &&
            assign(config, find_setting(span_of("operator_token")), span_trim(span_of(buffer_text(&text))),
                   "the operator token", 0, error) == STATUS_OK;
        if (!taken || config->operator_token[0] == '\0') {
            return error_set(error, STATUS_INVALID, "operator_token_file %s holds no token", path);
        }
    }
    for (const char *letter = config->operator_token; *letter != '\0'; letter++) {
        if (!isgraph((unsigned char)*letter)) {
            return error_set(error, STATUS_INVALID, "the operator token must be one word of printable ASCII");
        }
    }
    return STATUS_OK;
}

static enum status apply_overrides(struct config *config, char *const *arguments, struct error *error)
{
    TRY(apply_environment(config, error));
    return apply_flags(config, arguments, error);
}

enum status config_load(char *const *arguments, struct config *config, struct error *error)
{
    config_set_defaults(config);
    TRY(apply_overrides(config, arguments, error));
    if (config->config[0] != '\0') {
        /* The overrides name the file, and then have the last word over it. */
        TRY(apply_file(config, error));
        TRY(apply_overrides(config, arguments, error));
    }
    if ((config->tls_cert[0] == '\0') != (config->tls_key[0] == '\0')) {
        return error_set(error, STATUS_INVALID, "tls_cert and tls_key go together: give both");
    }
    return read_operator_token(config, error);
}
