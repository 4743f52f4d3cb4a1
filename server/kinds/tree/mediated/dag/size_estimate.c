#include "kinds/tree/mediated/dag/size_estimate.h"

#include <math.h>

#include "common/array.h"

#define SIZE_CLASSES 16
/* Two walks that meet may stay together, so it allows for so many more such pairs than were seen. */
#define UNSEEN_MEETINGS 3
#define MARGIN 1.25

struct sampled_part {
    double size;
    int32_t visits;
};

struct size_class {
    double visits;
    double once; /* parts that were met so often */
    double twice;
    double size_of_once;
};

bool size_estimate_visit(struct size_estimate *estimate, struct fingerprint part, double size)
{
    bool added = false;
    int32_t id = intern_add(&estimate->parts, &part, sizeof part, &added);
    if (id < 0 || !array_reserve(estimate->samples, estimate->capacity, id + 1)) {
        return false;
    }
    if (added) {
        estimate->samples[id] = (struct sampled_part){size, 0};
    }
    estimate->samples[id].visits++;
    return true;
}

double size_estimate_least(const struct size_estimate *estimate)
{
    struct size_class classes[SIZE_CLASSES] = {0};
    double least = 0;
    for (const struct sampled_part *part = estimate->samples;
         part < estimate->samples + estimate->parts.count; part++) {
        int rank = ilogb(2 * part->size) / 2;
        struct size_class *own = &classes[rank < SIZE_CLASSES ? rank : SIZE_CLASSES - 1];
        own->visits += part->visits;
        own->once += part->visits == 1;
        own->twice += part->visits == 2;
        own->size_of_once += part->visits == 1 ? part->size : 0;
        least += part->size;
    }
    for (const struct size_class *own = classes; own < classes + SIZE_CLASSES; own++) {
        double allowance = UNSEEN_MEETINGS * fmax(1, own->visits / estimate->walks);
        least += own->size_of_once * own->once / (2 * (own->twice + allowance));
    }
    return least / MARGIN;
}

void size_estimate_free(struct size_estimate *estimate)
{
    intern_free(&estimate->parts);
    free(estimate->samples);
}
