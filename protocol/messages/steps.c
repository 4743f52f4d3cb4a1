#include "common/array.h"
#include "common/text/number.h"
#include "protocol/messages/wire.h"

#include <string.h>

static const char *const fates[] = {
    [STEP_GOES_ON] = "goes_on", [STEP_ENDED] = "ended", [STEP_CUT_OFF] = "cut_off"};

void wire_write_steps(struct play_steps steps, struct buffer *text)
{
    for (const struct play_step *step = steps.items; step < steps.items + steps.count; step++) {
        buffer_printf(
            text, "%c{\"play\":%d,\"sequence\":%d,\"reward\":%s,\"payment\":%s,\"next\":%s,\"fate\":\"%s\"}",
            step > steps.items ? ',' : '[', step->play, step->sequence, number_format(step->reward).text,
            number_format(step->payment).text, step->next >= 0 ? number_format(step->next).text : "null",
            fates[(size_t)step->fate % ARRAY_LENGTH(fates)]);
    }
    buffer_append_text(text, "]");
}

static bool read_step(const json_t *entry, struct play_step *step)
{
    const char *fate = NULL;
    int64_t play = 0;
    int64_t sequence = 0;
    int64_t next = -1;
    const json_t *following = json_object_get(entry, "next");
    if (json_unpack((json_t *)entry, "{s:F, s:F, s:s}", "reward", &step->reward, "payment", &step->payment,
                    "fate", &fate) != 0 ||
        !wire_read_whole(json_object_get(entry, "play"), INT32_MAX, &play) ||
        !wire_read_whole(json_object_get(entry, "sequence"), INT32_MAX, &sequence) ||
        !(json_is_null(following) || wire_read_whole(following, INT32_MAX, &next))) {
        return false;
    }
    step->play = (int32_t)play;
    step->sequence = (int32_t)sequence;
    step->next = (int32_t)next;
    while ((size_t)step->fate < ARRAY_LENGTH(fates) && strcmp(fate, fates[step->fate]) != 0) {
        step->fate++;
    }
    return (size_t)step->fate < ARRAY_LENGTH(fates);
}

bool wire_read_steps(const json_t *list, struct buffer *storage)
{
    for (size_t at = 0; at < json_array_size(list); at++) {
        struct play_step step = {0};
        if (!read_step(json_array_get(list, at), &step)) {
            return false;
        }
        buffer_append(storage, &step, sizeof step);
    }
    return json_array_size(list) > 0;
}
