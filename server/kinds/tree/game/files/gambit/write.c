/* The .efg writer. It keeps to what both Gambit and OpenSpiel read:
 *   - OpenSpiel wants every set and outcome restated, payoffs on terminals only, spaces round braces, sets
 * numbered from 1, and no quote in a string; it takes equal labels for the same action;
 *   - Gambit wants chance to sum to exactly 1, labels of printable ASCII with single spaces inside, and no
 * two sets of a player with one label. */
#include <inttypes.h>
#include <string.h>

#include "common/array.h"
#include "common/containers/intern.h"
#include "common/text/text.h"
#include "kinds/tree/game/files.h"
#include "kinds/tree/game/files/format.h"
#include "kinds/tree/game/files/gambit/exact.h"

/* The information sets of one player, or of chance. */
struct numbering {
    struct intern labels;
    int64_t sets;
    int32_t written; /* so far */
    bool afresh;     /* the game's own numbers are not 1 to `sets` */
};

struct writer {
    const struct game *game;
    struct buffer name;  /* as the game has it */
    struct buffer label; /* as it is written */
    struct intern taken; /* the labels in the list that is being written */
    bool out_of_memory;
    struct buffer lines;         /* each information set's line, end to end */
    size_t *line_starts;         /* [infoset_count + 1] */
    struct numbering *numbering; /* [players + 1], chance first */
};

/* Spells a character beyond ASCII as \u00e9 or \U0001f600. */
static void append_escaped(struct buffer *text, const char *character, size_t size)
{
    uint32_t code = (unsigned char)character[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        code = code << 6 | ((unsigned char)character[i] & 0x3FU);
    }
    buffer_printf(text, code > 0xFFFF ? "\\U%08" PRIx32 : "\\u%04" PRIx32, code);
}

static void append_plain(struct buffer *text, const char *label, bool ascii)
{
    bool spaced = false;
    for (struct span rest = span_trim(span_of(label)); rest.size > 0;) {
        unsigned char first = (unsigned char)rest.start[0];
        size_t space = span_space_size(rest);
        size_t size = space ? space : text_character_size(rest.start, rest.size);
        if (space > 0) {
            buffer_append_text(text, spaced ? "" : " ");
        } else if (first == '"') {
            buffer_append_text(text, "'");
        } else if (first == '\\' && rest.size == 1) {
            buffer_append_text(text, "\\u005c"); /* it would hide the closing quote */
        } else if (first < ' ' || first == 0x7F) {
            buffer_printf(text, "\\u%04x", first);
        } else if (size > 1 && ascii) {
            append_escaped(text, rest.start, size);
        } else {
            buffer_append(text, rest.start, size);
        }
        spaced = space > 0;
        rest = span_after(rest, size ? size : 1);
    }
}

/* Appends `writer->name` as a label that is neither empty nor taken, and clears it. */
static void append_distinct(struct writer *writer, struct buffer *text, struct intern *taken,
                            int32_t position)
{
    writer->out_of_memory |= writer->name.failed;
    buffer_clear(&writer->label);
    append_plain(&writer->label, buffer_text(&writer->name), true);
    for (bool added = false; !added && !writer->out_of_memory;) {
        writer->out_of_memory = writer->label.failed || intern_add(taken, buffer_text(&writer->label),
                                                                   writer->label.size, &added) < 0;
        if (!added || writer->label.size == 0) {
            buffer_printf(&writer->label, "%s(%d)", writer->label.size ? " " : "", position + 1);
            added = false;
        }
    }
    buffer_printf(text, " \"%s\"", buffer_text(&writer->label));
    buffer_clear(&writer->name);
}

static void write_header(struct writer *writer, struct buffer *text)
{
    const struct game *game = writer->game;
    buffer_append_text(text, "EFG 2 R \"");
    append_plain(text, game->title, false);
    buffer_append_text(text, "\" {");
    for (int32_t player = 0; player < game->players; player++) {
        game_name_player(game, player, &writer->name);
        append_distinct(writer, text, &writer->taken, player);
    }
    buffer_printf(text, " }\n\"%s%s", game->strategic ? EFG_NOTE_STRATEGIC : "",
                  game->joint ? EFG_NOTE_SIMULTANEOUS : "");
    if (strcmp(game->default_objective, "welfare") != 0 && game->objective == NULL) {
        buffer_printf(text, "%s%s", game->strategic || game->joint ? " " : "", EFG_NOTE_OBJECTIVE);
        append_plain(text, game->default_objective, true);
    }
    buffer_append_text(text, "\"\n\n");
}

static void write_infoset(struct writer *writer, int32_t index)
{
    const struct game *game = writer->game;
    const struct game_infoset *infoset = &game->infosets[index];
    struct buffer *text = &writer->lines;
    struct numbering *numbering = &writer->numbering[infoset->player + 1];
    struct exact_distribution distribution;
    if (infoset->player == GAME_CHANCE) {
        exact_distribution_make(&distribution, game->action_chance + infoset->first_action, infoset->actions);
        buffer_append_text(text, "c \"\"");
    } else {
        buffer_printf(text, "p \"\" %d", infoset->player + 1);
    }
    buffer_printf(text, " %" PRId64, numbering->afresh ? numbering->written + 1 : infoset->number);
    if (infoset->label[0] == '\0') {
        buffer_append_text(text, " \"\"");
    } else {
        buffer_append_text(&writer->name, infoset->label);
        append_distinct(writer, text, &numbering->labels, numbering->written);
    }
    numbering->written++;
    buffer_append_text(text, " {");
    intern_free(&writer->taken);
    for (int32_t action = 0; action < infoset->actions; action++) {
        game_name_action(game, index, action, &writer->name);
        append_distinct(writer, text, &writer->taken, action);
        if (infoset->player == GAME_CHANCE) {
            buffer_append_text(text, " ");
            exact_append_probability(text, &distribution, action);
        }
    }
    buffer_append_text(text, " } 0\n");
    writer->line_starts[index + 1] = text->size;
}

static void write_infosets(struct writer *writer)
{
    const struct game *game = writer->game;
    for (int32_t index = 0; index < game->infoset_count; index++) {
        writer->numbering[game->infosets[index].player + 1].sets++;
    }
    for (int32_t index = 0; index < game->infoset_count; index++) {
        const struct game_infoset *infoset = &game->infosets[index];
        struct numbering *numbering = &writer->numbering[infoset->player + 1];
        /* Chance's sets may share a number. */
        numbering->afresh |=
            infoset->player == GAME_CHANCE || infoset->number < 1 || infoset->number > numbering->sets;
    }
    for (int32_t index = 0; index < game->infoset_count; index++) {
        write_infoset(writer, index);
    }
    for (int32_t owner = 0; owner <= game->players; owner++) {
        intern_free(&writer->numbering[owner].labels);
    }
}

/* An outcome's number is its terminal's, from 1: the order of an objective file. */
static void write_nodes(const struct writer *writer, struct buffer *text)
{
    const struct game *game = writer->game;
    for (const struct game_node *node = game->nodes; node < game->nodes + game->node_count && !text->failed;
         node++) {
        if (node->player != GAME_TERMINAL) {
            const size_t *start = &writer->line_starts[node->index];
            buffer_append(text, writer->lines.data + start[0], start[1] - start[0]);
            continue;
        }
        buffer_printf(text, "t \"\" %d \"\" {", node->index + 1);
        for (int32_t player = 0; player < game->players; player++) {
            buffer_append_text(text, player > 0 ? ", " : " ");
            exact_append_number(text, game_payoff(game, node->index, player));
        }
        buffer_append_text(text, " }\n");
    }
}

enum status game_write_efg(const struct game *game, struct buffer *text, struct error *error)
{
    SCOPED_ARRAY(size_t, line_starts, game->infoset_count + 1L);
    SCOPED_ARRAY(struct numbering, numbering, game->players + 1L);
    TRY(memory_status(line_starts && numbering, error));
    struct writer writer = {game, .lines = buffer_make(text->maximum), .line_starts = line_starts,
                            .numbering = numbering};
    write_header(&writer, text);
    write_infosets(&writer);
    bool written = !writer.out_of_memory && !writer.lines.failed;
    if (written) {
        write_nodes(&writer, text);
    }
    buffer_free(&writer.name);
    buffer_free(&writer.label);
    buffer_free(&writer.lines);
    intern_free(&writer.taken);
    return written ? buffer_status(text, error) : error_no_memory(error);
}
