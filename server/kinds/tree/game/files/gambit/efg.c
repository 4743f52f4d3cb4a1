/* The .efg parser. Nodes come in preorder, as the builder takes them, so this is one loop with no stack.
 *
 * To Gambit an outcome's number, or that of a chance set, is an identity. OpenSpiel ignores both, and reads
 * files that reuse them for other payoffs and probabilities. So what a node spells out always holds for that
 * node, and only a bare number that has had two meanings is refused. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "common/array.h"
#include "formats/cell.h"
#include "formats/error_text.h"
#include "kinds/tree/game/files/format.h"
#include "kinds/tree/game/files/gambit/parser.h"
#include "kinds/tree/game/game.h"

struct efg {
    struct gambit_parser parser;
    struct game_builder *builder;
    size_t players;

    struct intern outcomes;  /* their numbers */
    double *outcome_payoffs; /* [outcome * players + player]; NaN first if it has had two meanings */
    size_t outcome_capacity;
    struct intern reused_chance; /* the numbers of chance sets that have had two meanings */

    /* Row d + 1 is the sum of the outcomes from the root to the node at depth d; row 0 is zero. */
    double *sums;
    size_t sum_capacity;
};

static double *find_outcome(struct efg *efg, int64_t number)
{
    int32_t id = intern_find(&efg->outcomes, &number, sizeof number);
    return id < 0 ? NULL : efg->outcome_payoffs + (size_t)id * efg->players;
}

static void define_outcome(struct efg *efg, int64_t number, const double *payoffs)
{
    bool added = false;
    int32_t id = intern_add(&efg->outcomes, &number, sizeof number, &added);
    if (!builder_allocated(efg->builder, id >= 0 && array_reserve(efg->outcome_payoffs, efg->outcome_capacity,
                                                                  ((size_t)id + 1) * efg->players))) {
        return;
    }
    double *known = efg->outcome_payoffs + (size_t)id * efg->players;
    if (added) {
        memcpy(known, payoffs, efg->players * sizeof *known);
    }
    for (size_t player = 0; player < efg->players; player++) {
        if (known[player] != payoffs[player]) {
            known[0] = NAN;
        }
    }
}

/* Reads a node's outcome into `payoffs`, which is zero so far. */
static void read_outcome(struct efg *efg, double *payoffs)
{
    struct gambit_parser *parser = &efg->parser;
    int line = parser->token.line;
    int64_t number = parser_integer(parser, 0, INT64_MAX, "an outcome's number");
    bool named = parser_accept(parser, TOKEN_STRING);
    if (parser_accept(parser, TOKEN_OPEN)) {
        parser_payoff_list(parser, payoffs);
        define_outcome(efg, number, payoffs);
    } else if (named) {
        parser_refuse(parser, "\"{\" before the payoffs");
    } else if (number != 0) {
        const double *known = find_outcome(efg, number);
        if (known == NULL || isnan(known[0])) {
            parser_fail(parser, line, "expected the payoffs of outcome %" PRId64 ", which %s", number,
                        known ? "has been given different ones before" : "appears here first");
        } else {
            memcpy(payoffs, known, efg->players * sizeof *known);
        }
    }
}

/* Reads an action, or at the end of the list its closing brace. A list has at least one. */
static bool next_action(struct gambit_parser *parser, int32_t player, int64_t index, const char **label,
                        double *chance)
{
    if (index > 0 && parser_accept(parser, TOKEN_CLOSE)) {
        return false;
    }
    *label = parser_string(parser, index > 0 ? "an action in quotes or \"}\"" : "an action in quotes");
    *chance = 0;
    if (player == GAME_CHANCE) {
        double own = parser_at(parser, TOKEN_WORD) ? cell_rounding(parser->token.text, 0) : 0;
        parser->builder->rounding = (index > 0 ? parser->builder->rounding : 0) + own;
        *chance = parser_real(parser, 0, "a probability");
    }
    return builder_ok(parser->builder);
}

static void define_actions(struct efg *efg, int32_t player)
{
    const char *label = NULL;
    double chance = 0;
    for (int64_t index = 0; next_action(&efg->parser, player, index, &label, &chance); index++) {
        builder_action(efg->builder, label, chance);
    }
}

/* Reads the actions of the open set again. False if chance's differ; labels never matter. */
static bool restate_actions(struct efg *efg, int32_t player)
{
    const struct game *game = efg->builder->game;
    const struct game_infoset *infoset = &game->infosets[efg->builder->open];
    const double *known = game->action_chance + infoset->first_action;
    const char *label = NULL;
    double chance = 0;
    double scale = 0; /* undoes the renormalising of the known probabilities */
    bool same = true;
    int64_t count = 0;
    for (; next_action(&efg->parser, player, count, &label, &chance); count++) {
        if (count < infoset->actions) {
            scale = scale == 0 && known[count] > 0 ? chance / known[count] : scale;
            same = same && fabs(chance - scale * known[count]) <= 1e-14 * chance;
        }
    }
    if (player != GAME_CHANCE && count != infoset->actions) {
        parser_fail(
            &efg->parser, efg->builder->line,
            "%d action%s expected, as information set %" PRId64 " of player %d had before; %" PRId64 " found",
            infoset->actions, error_text_plural(infoset->actions), infoset->number, player + 1, count);
    }
    return player != GAME_CHANCE || (same && count == infoset->actions &&
                                     fabs(scale - 1) <= BUILDER_CHANCE_TOLERANCE + efg->builder->rounding);
}

static void read_infoset(struct efg *efg, int32_t player)
{
    struct gambit_parser *parser = &efg->parser;
    int64_t number = parser_integer(parser, INT64_MIN, INT64_MAX, "an information set's number");
    struct lexeme start = parser->token;
    struct stream after_start = parser->stream;
    bool is_new = builder_open_numbered(efg->builder, player, number, parser_optional_string(parser));
    if (!parser_accept(parser, TOKEN_OPEN)) {
        if (is_new) {
            parser_refuse(parser, "\"{\" and the actions of a new information set");
        } else if (player == GAME_CHANCE && intern_find(&efg->reused_chance, &number, sizeof number) >= 0) {
            parser_refuse(parser,
                          "\"{\" and the probabilities, since this set has been given different ones before");
        }
    } else if (is_new) {
        define_actions(efg, player);
    } else if (!restate_actions(efg, player)) {
        builder_allocated(efg->builder, intern_add(&efg->reused_chance, &number, sizeof number, NULL) >= 0);
        parser->token = start;
        parser->stream = after_start;
        builder_open_apart(efg->builder, player, number, parser_optional_string(parser));
        parser_accept(parser, TOKEN_OPEN);
        define_actions(efg, player);
    }
}

/* Reads a node up to its outcome. Returns its player, or GAME_CHANCE, or GAME_TERMINAL. */
static int32_t read_mover(struct efg *efg)
{
    struct gambit_parser *parser = &efg->parser;
    int32_t player = 0;
    if (parser_accept_word(parser, "t")) {
        player = GAME_TERMINAL;
    } else if (parser_accept_word(parser, "c")) {
        player = GAME_CHANCE;
    } else if (!parser_accept_word(parser, "p")) {
        parser_refuse(parser, "a node (c, p or t)");
    }
    parser_expect(parser, TOKEN_STRING, "the node's name in quotes");
    if (player >= 0) {
        int line = parser->token.line;
        int64_t number = parser_integer(parser, INT64_MIN, INT64_MAX, "a player's number");
        if (number < 1 || number > (int64_t)efg->players) {
            parser_fail(parser, line, "expected a player from 1 to %zu, found %" PRId64, efg->players,
                        number);
            return GAME_TERMINAL;
        }
        player = (int32_t)number - 1;
    }
    if (player != GAME_TERMINAL) {
        read_infoset(efg, player);
    }
    return player;
}

static void read_node(struct efg *efg)
{
    struct game_builder *builder = efg->builder;
    size_t row = ((size_t)builder->depth + 1) * efg->players;
    if (!builder_allocated(builder, array_reserve(efg->sums, efg->sum_capacity, row + efg->players))) {
        return;
    }
    double *sum = efg->sums + row;
    const double *above = sum - efg->players;
    memset(efg->sums, 0, efg->players * sizeof *sum);
    memset(sum, 0, efg->players * sizeof *sum);

    builder->line = efg->parser.token.line;
    int32_t mover = read_mover(efg);
    read_outcome(efg, sum);
    for (size_t player = 0; player < efg->players; player++) {
        sum[player] += above[player];
    }
    if (mover == GAME_TERMINAL) {
        builder_terminal(builder, sum);
    } else {
        builder_move(builder);
    }
}

/* Returns whether the comment says that the game is strategic. */
static bool read_comment(struct efg *efg)
{
    struct span comment = span_of(parser_optional_string(&efg->parser));
    bool strategic = span_skip(&comment, EFG_NOTE_STRATEGIC);
    efg->builder->simultaneous = span_skip(&comment, EFG_NOTE_SIMULTANEOUS);
    comment = span_trim(comment);
    if (span_skip(&comment, EFG_NOTE_OBJECTIVE)) {
        builder_default_objective(efg->builder, comment.start);
    }
    return strategic;
}

/* Recovers a strategic game from the tree that it was written as. */

static bool moves_at_once(const struct game *game)
{
    if (game->infoset_count != game->players || game->nodes[0].player != 0) {
        return false;
    }
    for (int32_t at = 0; at < game->node_count; at++) {
        int32_t next =
            game->nodes[at].player + 1 < game->players ? game->nodes[at].player + 1 : GAME_TERMINAL;
        for (int32_t action = 0; action < game_actions_at(game, at); action++) {
            if (game->nodes[game_child(game, at, action)].player != next) {
                return false;
            }
        }
    }
    return true;
}

/* Marks the game as strategic and renumbers its terminals, if each player moves once, in order and unseen.
 * Leaves any other game as it is. */
static enum status strategic_from_tree(struct game *game, struct error *error)
{
    if (!moves_at_once(game)) {
        return STATUS_OK;
    }
    size_t players = (size_t)game->players;
    double *payoffs = array_new((size_t)game->terminal_count * players, sizeof *payoffs);
    TRY(memory_status(payoffs != NULL, error));
    for (struct game_node *node = game->nodes; node < game->nodes + game->node_count; node++) {
        if (node->player != GAME_TERMINAL) {
            continue;
        }
        /* The two numberings have the same digits, a player's action each, in opposite orders. */
        int32_t profile = 0;
        for (int32_t player = game->players - 1, rest = node->index; player >= 0; player--) {
            profile = profile * game->infosets[player].actions + rest % game->infosets[player].actions;
            rest /= game->infosets[player].actions;
        }
        memcpy(payoffs + (size_t)profile * players, game->payoffs + (size_t)node->index * players,
               players * sizeof *payoffs);
        node->index = profile;
    }
    free(game->payoffs);
    game->payoffs = payoffs;
    game->strategic = true;
    return STATUS_OK;
}

void efg_read(struct stream stream, struct game_builder *builder)
{
    struct efg efg = {.builder = builder};
    parser_start(&efg.parser, stream, "2", builder);
    efg.players = (size_t)builder->game->players;
    bool strategic = read_comment(&efg);
    while (builder_wants_node(builder)) {
        read_node(&efg);
    }
    parser_expect(&efg.parser, TOKEN_END,
                  "the end of the file, since the tree is complete (does a node list too few actions?)");
    parser_free(&efg.parser);
    intern_free(&efg.outcomes);
    intern_free(&efg.reused_chance);
    free(efg.outcome_payoffs);
    free(efg.sums);
    if (strategic && builder_ok(builder)) {
        strategic_from_tree(builder->game, builder->error);
    }
}
