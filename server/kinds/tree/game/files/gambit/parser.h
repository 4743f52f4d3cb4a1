/* What the parsers of .efg and .nfg files share: one token of lookahead, and their common phrases.
 *
 * A failure becomes the builder's. After it no token is accepted, so every loop ends. Each `expected`
 * completes the message "expected ..., found ...". */
#ifndef KINDS_TREE_GAME_FILES_GAMBIT_PARSER_H
#define KINDS_TREE_GAME_FILES_GAMBIT_PARSER_H

#include "kinds/tree/game/builder.h"
#include "kinds/tree/game/files/gambit/lexer.h"

struct gambit_parser {
    struct game_builder *builder;
    struct stream stream;
    struct lexeme token; /* the next one */
    struct buffer string;
};

/* Reads the header, from the format's name to the end of the list of players. */
void parser_start(struct gambit_parser *parser, struct stream stream, const char *version,
                  struct game_builder *builder);
void parser_free(struct gambit_parser *parser);

#define parser_fail(parser, line, ...) error_line((parser)->builder->error, line, __VA_ARGS__)
/* Fails at the next token. */
void parser_refuse(struct gambit_parser *parser, const char *expected);

static inline bool parser_at(const struct gambit_parser *parser, enum token_kind kind)
{
    return parser->token.kind == kind && builder_ok(parser->builder);
}

/* Each moves past the next token if that is the one given. */
bool parser_accept(struct gambit_parser *parser, enum token_kind kind);
bool parser_accept_word(struct gambit_parser *parser, const char *word);
void parser_expect(struct gambit_parser *parser, enum token_kind kind, const char *expected);

/* The next token's value if it is a string, else "". Valid until the next such call. */
const char *parser_optional_string(struct gambit_parser *parser);
const char *parser_string(struct gambit_parser *parser, const char *expected);
/* On failure these give `least`, or 0. */
int64_t parser_integer(struct gambit_parser *parser, int64_t least, int64_t most, const char *expected);
double parser_real(struct gambit_parser *parser, double least, const char *expected);
/* A number, and the comma that may follow it. */
double parser_payoff(struct gambit_parser *parser);

/* A payoff per player, and the closing brace. */
void parser_payoff_list(struct gambit_parser *parser, double *payoffs);

#endif
