#include "kinds/tree/mediated/dag/future_infosets.h"

#include "common/array.h"

/* A dense bit set that remembers which of its words are in use. */
struct collector {
    uint64_t *bits;
    int32_t *used;
    size_t used_count;
};

static void collect(struct collector *collector, int32_t index, uint64_t bits)
{
    if (collector->bits[index] == 0) {
        collector->used[collector->used_count++] = index;
    }
    collector->bits[index] |= bits;
}

bool future_infosets_make(struct future_infosets *future, const struct game *game,
                          const struct transcripts *transcripts, const struct groups *next)
{
    const struct treeplex *tree = &transcripts->tree;
    SCOPED_ARRAY(uint64_t, bits, infoset_words(game));
    SCOPED_ARRAY(int32_t, used, infoset_words(game));
    struct collector found = {bits, used, 0};
    *future = (struct future_infosets){.infoset = array_new((size_t)tree->infosets, sizeof *future->infoset),
                                       .end = array_new((size_t)tree->infosets + 1, sizeof *future->end)};
    bool room = found.bits && found.used && future->infoset && future->end &&
                array_reserve(future->words, future->capacity, 1);
    for (int32_t decision = tree->infosets - 1; room && decision >= 0; decision--) {
        future->infoset[decision] = transcripts_situation(transcripts, decision).infoset;
        for (int32_t at = next->first[tree->first[decision]]; at < next->first[tree->first[decision + 1]];
             at++) {
            int32_t child = next->members[at];
            if (treeplex_actions(tree, child) > 1) {
                collect(&found, future->infoset[child] / WORD_BITS, infoset_bit(future->infoset[child]));
            }
            for (size_t word = future->end[child + 1]; word < future->end[child]; word++) {
                collect(&found, future->words[word].index, future->words[word].bits);
            }
        }
        size_t end = future->end[decision + 1];
        room = array_reserve(future->words, future->capacity, end + found.used_count);
        while (room && found.used_count > 0) {
            int32_t index = found.used[--found.used_count];
            future->words[end++] = (struct infoset_word){index, found.bits[index]};
            found.bits[index] = 0;
        }
        future->end[decision] = end;
    }
    return room;
}

void future_infosets_free(struct future_infosets *future)
{
    free(future->infoset);
    free(future->end);
    free(future->words);
}
