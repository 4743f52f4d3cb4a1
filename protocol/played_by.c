#include "protocol/played_by.h"

#include <inttypes.h>
#include <stdio.h>

enum status played_by_check(const char *what, struct cursor name, struct error *error)
{
    if (name.left > PLAYED_BY_LIMIT) {
        return error_field(error, "played_by", "%s has %zu bytes; expected at most %d", what, name.left,
                           PLAYED_BY_LIMIT);
    }
    for (size_t at = 0; at < name.left; at++) {
        unsigned char byte = (unsigned char)name.next[at];
        if (byte < ' ' || byte > '~') {
            return error_field(error, "played_by", "%s has the byte 0x%02x; expected printable ASCII", what,
                               byte);
        }
    }
    return STATUS_OK;
}

static void write_remark(struct learner_name *name)
{
    char seed[32] = "";
    char rounds[48] = "";
    if (name->seed >= 0) {
        snprintf(seed, sizeof seed, "seed %" PRId64, name->seed);
    }
    if (name->missed < 0) {
        snprintf(rounds, sizeof rounds, "rounds repeated: %" PRId64, -name->missed);
    } else if (name->missed > 0 && name->missed == name->late_by) {
        snprintf(rounds, sizeof rounds, "from round %" PRId64, name->missed + 1);
    } else if (name->missed > 0) {
        snprintf(rounds, sizeof rounds, "rounds missed: %" PRId64, name->missed);
    }
    name->text[name->spec_size] = '\0';
    if (seed[0] != '\0' || rounds[0] != '\0') {
        snprintf(name->text + name->spec_size, sizeof name->text - name->spec_size, " (%s%s%s)", seed,
                 seed[0] != '\0' && rounds[0] != '\0' ? ", " : "", rounds);
    }
}

void learner_name_start(struct learner_name *name, const struct learner_spec *spec, int64_t seed)
{
    SCOPED(buffer_free) struct buffer text = buffer_make(PLAYED_BY_LIMIT);
    learner_spec_format(spec, &text);
    *name = (struct learner_name){.spec_size = text.failed ? 0 : text.size, .seed = seed};
    snprintf(name->text, sizeof name->text, "%s", buffer_text(&text));
    write_remark(name);
}

void learner_name_update(struct learner_name *name, int64_t round, int64_t learnt)
{
    int64_t missed = round - 1 - learnt;
    if (learnt == 0) {
        name->late_by = missed;
    }
    if (missed != name->missed) {
        name->missed = missed;
        write_remark(name);
    }
}
