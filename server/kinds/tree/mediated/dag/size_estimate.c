/* The least size of a DAG that is too large to build, from random walks down it.
 *
 * If the walks have met f1 parts once and f2 parts twice, at least about f1^2 / (2 f2) are still unseen,
 * however uneven the parts' chances are. That is Chao's lower bound on a number of species. It is taken for
 * each class of parts of about one size. */
#include <math.h>

#include "common/array.h"
#include "common/containers/fingerprint.h"
#include "kinds/tree/mediated/dag/plan_dag.h"
#include "kinds/tree/mediated/dag/plan_dag_builder.h"
#include "kinds/tree/mediated/oversize.h"

/* The estimate is looked at whenever the walks have doubled. They end when, at its present growth, it would
 * not reach the limit. */
#define FIRST_WALKS 16
#define MOST_GROWTH 4
#define MOST_SAMPLED_DECISIONS 16000000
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

struct size_estimate {
    double walks; /* that have ended */
    struct intern parts;
    struct sampled_part *samples; /* per part */
    size_t capacity;
};

/* `size` is what the part adds to the DAG's, from 0.5 up. False when memory is out. */
static bool size_estimate_visit(struct size_estimate *estimate, struct fingerprint part, double size)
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

/* It errs on the low side. */
static double size_estimate_least(const struct size_estimate *estimate)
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

static void size_estimate_free(struct size_estimate *estimate)
{
    intern_free(&estimate->parts);
    free(estimate->samples);
}

/* Leaves only one waiting part, and gives its fingerprint. Larger ones, which hide more, are far likelier. */
static struct fingerprint keep_random_part(struct plan_dag_builder *builder, struct rng *rng)
{
    struct int_list *waiting = &builder->waiting;
    size_t kept_end = 0;
    size_t kept_size = 0;
    double sum = 0;
    for (size_t end = waiting->count, size = 0; end > 0; end -= size) {
        double members = waiting->items[end - 3];
        size = 3 + (size_t)members + 2 * (size_t)waiting->items[end - 2];
        sum += members * members;
        if (rng_unit(rng) * sum <= members * members) {
            kept_end = end;
            kept_size = size;
        }
    }
    struct fingerprint print;
    memcpy(&print, intern_key(&builder->parts, waiting->items[kept_end - 1] - 1, &(size_t){0}), sizeof print);
    memmove(waiting->items, waiting->items + kept_end - kept_size, kept_size * sizeof *waiting->items);
    waiting->count = kept_size;
    return print;
}

/* One random walk down the DAG, from the root. */
static bool sample_path(struct plan_dag_builder *builder, struct rng *rng, struct size_estimate *estimate)
{
    builder->waiting.count = builder->carried.count = 0;
    builder->first_child.count = builder->children.count = 0;
    builder->first_realised.count = builder->realised.count = 0;
    intern_free(&builder->parts);
    bool room = plan_dag_build_root(builder);
    while (room && builder->waiting.count > 0 && builder->handled < MOST_SAMPLED_DECISIONS) {
        struct fingerprint part = keep_random_part(builder, rng);
        int64_t before = builder->handled;
        intern_free(&builder->parts);
        room =
            plan_dag_build_part(builder, rng) &&
            size_estimate_visit(estimate, part, builder->actions * (double)(builder->handled - before) / 2);
    }
    estimate->walks++;
    return room;
}

enum status plan_dag_foresee(const struct game *game, const struct concept_info *concept_info,
                             const struct transcripts *transcripts, const struct game_limits *limits,
                             struct error *error)
{
    SCOPED(plan_dag_builder_free) struct plan_dag_builder builder = {0};
    SCOPED(size_estimate_free) struct size_estimate estimate = {0};
    struct rng rng = rng_make(1, 0);
    TRY(memory_status(plan_dag_builder_start(&builder, game, transcripts), error));
    double bound = (double)oversize_bound(limits);
    double least = 0;
    double growth = MOST_GROWTH; /* by each doubling, smoothed */
    bool may_pass = true;
    for (int64_t walks = FIRST_WALKS; may_pass; walks *= 2) {
        while (estimate.walks < (double)walks && builder.handled < MOST_SAMPLED_DECISIONS) {
            TRY(memory_status(sample_path(&builder, &rng, &estimate), error));
        }
        double before = least;
        least = size_estimate_least(&estimate);
        growth = sqrt(growth * least / fmax(before, least / MOST_GROWTH));
        double doublings = log2(MOST_SAMPLED_DECISIONS / fmax(1, (double)builder.handled));
        may_pass = doublings > 0 && growth > 1.1 && least * pow(growth, doublings) > bound;
        if (least > bound) {
            return oversize_refuse("the plan DAG", "has, by a sample of its paths, over", (int64_t)least,
                                   "edges", game, concept_info, limits, error);
        }
    }
    return STATUS_OK;
}
