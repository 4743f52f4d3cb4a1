/* The files of a road network that lie beside the one that the user names. */
#include "cli/request.h"

#include <dirent.h>
#include <strings.h>
#include <unistd.h>

#include "cli/files.h"
#include "common/array.h"
#include "protocol/fields.h"

#define GMNS_LINKS "link.csv"
#define TNTP_LINKS "_net.tntp"

static const struct companion {
    const char *after; /* the ending of the game's name, which its own replaces */
    const char *ending;
    const char *key;
    bool required; /* then it is named even if it is not there, for the error to name it too */
} companions[] = {
    {TNTP_LINKS, "_trips.tntp", .key = "trips", true}, {TNTP_LINKS, "_node.tntp", .key = "nodes"},
    {GMNS_LINKS, "demand.csv", .key = "trips"},        {GMNS_LINKS, "node.csv", .key = "nodes"},
    {GMNS_LINKS, "config.csv", .key = "config"},
};

/* Gives the file's name the letter case that it has in its folder. Of several, it takes the first in order.
 */
static bool find_in_any_case(char path[PATH_MAX])
{
    if (access(path, F_OK) == 0) {
        return true;
    }
    char *name = basename(path);
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    DIR *listing = opendir(folder);
    bool found = false;
    for (const struct dirent *entry; listing != NULL && (entry = readdir(listing)) != NULL;) {
        if (strcasecmp(entry->d_name, name) == 0 && (!found || strcmp(entry->d_name, name) < 0)) {
            memcpy(name, entry->d_name, strlen(name));
            found = true;
        }
    }
    if (listing != NULL) {
        closedir(listing);
    }
    return found;
}

/* The length of the path without that ending, or -1. Only a mark may come before "link.csv". */
static int stem_of(const char *path, const char *ending)
{
    int stem = (int)strlen(path) - (int)strlen(ending);
    bool fits = stem >= 0 && strcasecmp(path + stem, ending) == 0;
    return fits && (stem == 0 || ending[0] == '_' || strchr("/_", path[stem - 1])) ? stem : -1;
}

/* `path` starts with `hidden` bytes that the user did not type. */
static bool name_file(json_t *typed, const char *key, const char *path, size_t hidden)
{
    return json_object_set_new(typed, key, json_string_nocheck(path + hidden)) == 0;
}

bool companions_name(json_t *typed, const char *found)
{
    size_t hidden = strlen(found) - strlen(field_text(typed, "game"));
    char links[PATH_MAX];
    if (found[0] != '\0' && !file_path(links, &(struct error){0}, "%s/" GMNS_LINKS, found) &&
        find_in_any_case(links)) {
        found = links;
        if (!name_file(typed, "game", links, hidden)) {
            return false;
        }
    }
    for (const struct companion *row = companions; row < companions + ARRAY_LENGTH(companions); row++) {
        char path[PATH_MAX];
        int stem = stem_of(found, row->after);
        if (stem < 0 || field_get(typed, row->key) ||
            file_path(path, &(struct error){0}, "%.*s%s", stem, found, row->ending)) {
            continue;
        }
        bool is_there = find_in_any_case(path);
        if (!is_there && row->ending[0] != '_') { /* X_link.csv may share the plain node.csv */
            memcpy(basename(path), row->ending, strlen(row->ending) + 1);
            is_there = find_in_any_case(path);
        }
        if ((is_there || row->required) && !name_file(typed, row->key, path, hidden)) {
            return false;
        }
    }
    return true;
}
