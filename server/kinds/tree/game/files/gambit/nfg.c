/* The .nfg parser. Memory grows with what the file holds, never with what its header promises. */
#include <inttypes.h>
#include <math.h>

#include "common/array.h"
#include "formats/error_text.h"
#include "kinds/tree/game/files/format.h"
#include "kinds/tree/game/files/gambit/parser.h"

struct nfg {
    struct gambit_parser parser;
    struct game_builder *builder;
    size_t players;
    double *counts; /* [players] strategies that have no labels; they are added after the payoffs */
    double profiles;
    double *outcomes; /* [outcome * players + player]; outcome 0 pays nothing */
    size_t outcome_capacity;
};

/* Returns how many there are. */
static double read_labels(struct nfg *nfg, int32_t player)
{
    struct gambit_parser *parser = &nfg->parser;
    double count = 0;
    parser_expect(parser, TOKEN_OPEN, "\"{\" before a player's strategies");
    builder_open(nfg->builder, player, BUILDER_STRATEGIC_LABEL);
    do {
        builder_action(nfg->builder, parser_string(parser, "a strategy in quotes"), 0);
    } while (builder_expect(nfg->builder, 1, nfg->profiles * ++count) && parser_at(parser, TOKEN_STRING));
    parser_expect(parser, TOKEN_CLOSE, "a strategy in quotes or \"}\"");
    return count;
}

/* A count may lie past 64 bits, and is then refused for its size rather than its spelling. */
static double read_count(struct gambit_parser *parser)
{
    double count = 0;
    if (!span_number(parser->token.text, &count) || count < 1 || count != floor(count) ||
        !parser_accept(parser, TOKEN_WORD)) {
        parser_refuse(parser, "a player's number of strategies, at least 1");
        return 1;
    }
    return count;
}

static void read_strategies(struct nfg *nfg)
{
    struct gambit_parser *parser = &nfg->parser;
    parser_expect(parser, TOKEN_OPEN, "\"{\" before the strategies");
    bool labelled = parser_at(parser, TOKEN_OPEN);
    for (size_t player = 0; player < nfg->players; player++) {
        if (parser_at(parser, TOKEN_CLOSE)) {
            parser_fail(parser, parser->token.line,
                        "the file names %zu player%s, and gives the strategies of %zu: add the rest, or "
                        "remove a name",
                        nfg->players, error_text_plural((int64_t)nfg->players), player);
        }
        nfg->counts[player] = labelled ? 0 : read_count(parser);
        nfg->profiles *= labelled ? read_labels(nfg, (int32_t)player) : nfg->counts[player];
    }
    parser_expect(parser, TOKEN_CLOSE, "\"}\" after the last player's strategies");
    builder_expect(nfg->builder, (double)nfg->players, nfg->profiles);
}

static void add_counted_strategies(struct nfg *nfg)
{
    for (size_t player = 0; player < nfg->players; player++) {
        if (builder_open(nfg->builder, (int32_t)player, BUILDER_STRATEGIC_LABEL)) {
            for (int32_t strategy = 0; strategy < nfg->counts[player]; strategy++) {
                builder_action(nfg->builder, "", 0);
            }
        }
    }
}

/* Whether the body has another entry. */
static bool more(struct nfg *nfg)
{
    nfg->builder->line = nfg->parser.token.line;
    return builder_ok(nfg->builder) && nfg->parser.token.kind != TOKEN_END;
}

static void check_count(struct nfg *nfg, const char *what, int64_t expected, int64_t found)
{
    if (found != expected) {
        parser_fail(&nfg->parser, nfg->parser.token.line, "%" PRId64 " %s%s expected, %" PRId64 " found",
                    expected, what, error_text_plural(expected), found);
    }
}

static void read_payoff_body(struct nfg *nfg, double *payoffs)
{
    int64_t expected = (int64_t)nfg->profiles * (int64_t)nfg->players;
    int64_t found = 0;
    for (size_t player = 0; more(nfg); found++) {
        payoffs[player++] = parser_payoff(&nfg->parser);
        if (player == nfg->players) {
            player = 0;
            if (found < expected) {
                builder_profile(nfg->builder, payoffs);
            }
        }
    }
    check_count(nfg, "payoff", expected, found);
}

static void read_outcome_body(struct nfg *nfg)
{
    struct gambit_parser *parser = &nfg->parser;
    size_t count = 0;
    while (parser_accept(parser, TOKEN_OPEN) &&
           builder_allocated(nfg->builder, array_reserve(nfg->outcomes, nfg->outcome_capacity,
                                                         (count + 2) * nfg->players))) {
        parser_accept(parser, TOKEN_STRING);
        parser_payoff_list(parser, nfg->outcomes + ++count * nfg->players);
    }
    parser_expect(parser, TOKEN_CLOSE, "\"{\" before an outcome, or \"}\" after the last");

    char expected[64];
    snprintf(expected, sizeof expected, "an outcome's number from 0 to %zu", count);
    int64_t found = 0;
    for (; more(nfg); found++) {
        size_t outcome = (size_t)parser_integer(parser, 0, (int64_t)count, expected);
        parser_accept(parser, TOKEN_COMMA);
        if (found < (int64_t)nfg->profiles) {
            builder_profile(nfg->builder, nfg->outcomes + outcome * nfg->players);
        }
    }
    check_count(nfg, "outcome number", (int64_t)nfg->profiles, found);
}

static void read_game(struct nfg *nfg)
{
    read_strategies(nfg);
    parser_accept(&nfg->parser, TOKEN_STRING);
    if (parser_accept(&nfg->parser, TOKEN_OPEN)) {
        read_outcome_body(nfg);
    } else if (builder_ok(nfg->builder)) {
        read_payoff_body(nfg, nfg->outcomes);
    }
    add_counted_strategies(nfg);
    builder_strategic_tree(nfg->builder);
}

void nfg_read(struct stream stream, struct game_builder *builder)
{
    struct nfg nfg = {.builder = builder, .profiles = 1};
    parser_start(&nfg.parser, stream, "1", builder);
    nfg.players = nfg.outcome_capacity = (size_t)builder->game->players;
    nfg.counts = array_new(nfg.players, sizeof *nfg.counts);
    nfg.outcomes = array_new(nfg.players, sizeof *nfg.outcomes);
    if (builder_allocated(builder, nfg.counts != NULL && nfg.outcomes != NULL)) {
        read_game(&nfg);
    }
    parser_free(&nfg.parser);
    free(nfg.counts);
    free(nfg.outcomes);
}
