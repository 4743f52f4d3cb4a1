#include "cli/sweep/sources.h"

#include <sodium.h>
#include <sys/stat.h>

#include "cli/files.h"
#include "cli/own/program.h"
#include "cli/own/spec.h"
#include "common/array.h"
#include "protocol/document.h"

/* Other files that a command names may well be its output. */
static const char *const script_endings[] = {".py",  ".sh",  ".bash", ".r",  ".jl",  ".js",
                                             ".mjs", ".ts",  ".rb",   ".pl", ".lua", ".m",
                                             ".jar", ".php", ".c",    ".go", ".java"};

struct source_digest {
    char text[2 * crypto_generichash_BYTES_MIN + 1];
};

/* Empty if the file cannot be read. */
static struct source_digest digest_file(const char *path)
{
    struct source_digest digest = {""};
    FILE *stream = fopen(path, "re");
    if (stream == NULL) {
        return digest;
    }
    unsigned char hash[crypto_generichash_BYTES_MIN];
    unsigned char block[1 << 16];
    crypto_generichash_state state;
    crypto_generichash_init(&state, NULL, 0, sizeof hash);
    while (!feof(stream) && !ferror(stream)) {
        crypto_generichash_update(&state, block, fread(block, 1, sizeof block, stream));
    }
    fclose(stream);
    crypto_generichash_final(&state, hash, sizeof hash);
    sodium_bin2hex(digest.text, sizeof digest.text, hash, sizeof hash);
    return digest;
}

static void add_file(json_t **files, const char *path)
{
    document_append(files, json_pack("[s, s]", path, digest_file(path).text));
}

/* Finds the whole path of a regular file, and gives its mode; else 0. */
static mode_t find_file(struct span folder, struct span name, char path[PATH_MAX])
{
    char joined[PATH_MAX];
    struct stat about;
    int prefix = name.start[0] == '/' ? 0 : (int)folder.size;
    if (file_path(joined, &(struct error){0}, "%.*s/%.*s", prefix, folder.start, (int)name.size,
                  name.start) ||
        !realpath(joined, path) || stat(path, &about) != 0 || !S_ISREG(about.st_mode)) {
        return 0;
    }
    return about.st_mode;
}

/* `start` is a module's name or a script's path. If Python fails here, the run will say why. */
static bool add_imports(json_t **files, const char *folder, const char *start)
{
    const char *words[] = {own_python(), "-m", "steer_client", "sources", "--folder", folder, start, NULL};
    const struct child_plan plan = {words, .read_output = true, .keep_errors = true};
    SCOPED(child_stop) struct child_process python = {0};
    bool found = false;
    if (child_start(&plan, &python, &(struct error){0}) == STATUS_OK) {
        for (char path[PATH_MAX]; child_read_line(&python, path, sizeof path); found = true) {
            add_file(files, path);
        }
    }
    return found;
}

static bool is_script(const char *ending)
{
    for (size_t i = 0; ending != NULL && i < ARRAY_LENGTH(script_endings); i++) {
        if (span_is(span_of(ending), script_endings[i])) {
            return true;
        }
    }
    return false;
}

static void add_from_path(json_t **files, struct span name)
{
    const char *folders = getenv("PATH");
    struct span rest = span_of(folders ? folders : "");
    char path[PATH_MAX];
    for (struct span folder; span_split(&rest, ':', &folder);) {
        if (find_file(folder, name, path) & S_IXUSR) {
            add_file(files, path);
            return;
        }
    }
}

static void add_command(json_t **files, const char *command, const char *sweep_folder)
{
    const char *folder = own_command_folder(command, sweep_folder) ? sweep_folder : ".";
    struct span rest = span_of(command);
    struct span before = {0};
    for (struct span word; own_next_word(&rest, &word); before = word) {
        char path[PATH_MAX];
        mode_t mode = find_file(span_of(folder), word, path);
        if (mode != 0) {
            const char *ending = strrchr(path, '.');
            bool is_added = ending && strcmp(ending, ".py") == 0 && add_imports(files, folder, path);
            if (!is_added && ((mode & S_IXUSR) || is_script(ending))) {
                add_file(files, path);
            }
        } else if (span_equal(before, span_of("-m"))) {
            snprintf(path, sizeof path, "%.*s", (int)word.size, word.start);
            add_imports(files, folder, path);
        } else if (before.start == NULL) {
            add_from_path(files, word);
        }
    }
}

static enum status add_listed(json_t **files, const struct sweep_grid *grid, struct error *error)
{
    for (size_t i = 0; i < json_array_size(grid->sources); i++) {
        const char *name = json_string_value(json_array_get(grid->sources, i));
        char path[PATH_MAX];
        if (!find_file(span_of(grid->folder), span_of(name), path) &&
            !find_file(span_of("."), span_of(name), path)) {
            return error_set(error, STATUS_INVALID, "sources lists %s, which is not a file", name);
        }
        add_file(files, path);
    }
    return STATUS_OK;
}

/* The body's specs are its learners and then its rule. NULL for one that is built in. */
static const char *spec_at(const json_t *body, size_t at)
{
    return at < own_learner_entries(body) ? own_learner(body, at) : own_rule(body);
}

enum status sources_find(const struct sweep_grid *grid, const json_t *body, json_t *known,
                         struct error *error)
{
    for (size_t at = 0; at <= own_learner_entries(body); at++) {
        const char *spec = spec_at(body, at);
        if (spec == NULL || json_object_get(known, spec) != NULL) {
            continue;
        }
        json_t *files = json_array();
        if (own_is_python(spec)) {
            add_imports(&files, grid->folder, spec);
        } else {
            add_command(&files, spec + strlen(OWN_EXEC), grid->folder);
        }
        enum status status = add_listed(&files, grid, error);
        if (json_object_set_new(known, spec, files) != 0) {
            return error_set(error, STATUS_FAILED, "cannot list the files of %s; their paths must be UTF-8",
                             spec);
        }
        TRY(status);
    }
    return STATUS_OK;
}

static const json_t *files_at(const json_t *known, const json_t *body, size_t at)
{
    return spec_at(body, at) ? json_object_get(known, spec_at(body, at)) : NULL;
}

enum status sources_name(const json_t *known, json_t *body, json_t *purpose, struct record_name *name,
                         struct error *error)
{
    if (!own_has_learner(body) && !own_rule(body)) {
        return record_name(body, purpose, name, error);
    }
    json_auto_t *parts = json_pack("[O?]", purpose);
    for (size_t at = 0; at <= own_learner_entries(body); at++) {
        const json_t *files = files_at(known, body, at);
        for (size_t i = 0; i < json_array_size(files); i++) {
            document_append(&parts, json_incref(json_array_get(json_array_get(files, i), 1)));
        }
    }
    return parts ? record_name(body, parts, name, error) : error_no_memory(error);
}

enum status sources_check(const json_t *known, const json_t *body, struct error *error)
{
    for (size_t at = 0; at <= own_learner_entries(body); at++) {
        const json_t *files = files_at(known, body, at);
        for (size_t i = 0; i < json_array_size(files); i++) {
            const char *path = "";
            const char *digest = "";
            json_unpack(json_array_get(files, i), "[s, s]", &path, &digest);
            if (strcmp(digest_file(path).text, digest) != 0) {
                return error_set(error, STATUS_FAILED, "%s changed after the sweep had started",
                                 basename(path));
            }
        }
    }
    return STATUS_OK;
}
