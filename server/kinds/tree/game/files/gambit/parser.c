#include "kinds/tree/game/files/gambit/parser.h"

#include <inttypes.h>
#include <math.h>

#include "common/text/number.h"
#include "formats/error_text.h"

void parser_free(struct gambit_parser *parser)
{
    buffer_free(&parser->string);
}

void parser_refuse(struct gambit_parser *parser, const char *expected)
{
    const struct lexeme *token = &parser->token;
    if (token->kind == TOKEN_END) {
        parser_fail(parser, token->line, "expected %s, found the end of the file", expected);
    } else if (token->kind == TOKEN_UNCLOSED_STRING) {
        parser_fail(parser, token->line, "expected %s, found a quote that is never closed", expected);
    } else {
        parser_fail(parser, token->line, "expected %s, found %s%s", expected,
                    token->kind == TOKEN_STRING ? "the string " : "", error_text_quote(token->text).text);
    }
}

bool parser_accept(struct gambit_parser *parser, enum token_kind kind)
{
    if (!parser_at(parser, kind)) {
        return false;
    }
    parser->token = lexer_next(&parser->stream);
    return true;
}

bool parser_accept_word(struct gambit_parser *parser, const char *word)
{
    return span_is(parser->token.text, word) && parser_accept(parser, TOKEN_WORD);
}

void parser_expect(struct gambit_parser *parser, enum token_kind kind, const char *expected)
{
    if (!parser_accept(parser, kind)) {
        parser_refuse(parser, expected);
    }
}

const char *parser_optional_string(struct gambit_parser *parser)
{
    struct span text = parser->token.text;
    if (!parser_accept(parser, TOKEN_STRING) || text.size == 0) {
        return "";
    }
    buffer_clear(&parser->string);
    lexer_unescape(text, &parser->string);
    builder_allocated(parser->builder, !parser->string.failed);
    return buffer_text(&parser->string);
}

const char *parser_string(struct gambit_parser *parser, const char *expected)
{
    if (!parser_at(parser, TOKEN_STRING)) {
        parser_refuse(parser, expected);
    }
    return parser_optional_string(parser);
}

int64_t parser_integer(struct gambit_parser *parser, int64_t least, int64_t most, const char *expected)
{
    struct span text = parser->token.text;
    int64_t value = 0;
    if (number_parse_integer(text.start, text.size, &value) && value >= least && value <= most &&
        parser_accept(parser, TOKEN_WORD)) {
        return value;
    }
    parser_refuse(parser, expected);
    return least;
}

double parser_real(struct gambit_parser *parser, double least, const char *expected)
{
    double value = 0;
    if (span_number(parser->token.text, &value) && value >= least && parser_accept(parser, TOKEN_WORD)) {
        return value;
    }
    parser_refuse(parser, expected);
    return 0;
}

double parser_payoff(struct gambit_parser *parser)
{
    double payoff = parser_real(parser, -INFINITY, "a payoff");
    parser_accept(parser, TOKEN_COMMA);
    return payoff;
}

void parser_payoff_list(struct gambit_parser *parser, double *payoffs)
{
    int32_t players = parser->builder->game->players;
    int line = parser->token.line;
    int64_t count = 0;
    for (; count < players && builder_ok(parser->builder) && !parser_at(parser, TOKEN_CLOSE); count++) {
        payoffs[count] = parser_payoff(parser);
    }
    for (double extra; parser_at(parser, TOKEN_WORD) && span_number(parser->token.text, &extra); count++) {
        parser_payoff(parser);
    }
    if (count != players) {
        parser_fail(parser, line, "%d payoff%s expected, one per player; %" PRId64 " found", players,
                    error_text_plural(players), count);
    }
    parser_expect(parser, TOKEN_CLOSE, "\"}\" after the payoffs");
}

void parser_start(struct gambit_parser *parser, struct stream stream, const char *version,
                  struct game_builder *builder)
{
    *parser = (struct gambit_parser){.builder = builder, .stream = stream};
    parser->token = lexer_next(&parser->stream);
    parser_accept(parser, TOKEN_WORD);
    if (!parser_accept_word(parser, version)) {
        char expected[32];
        snprintf(expected, sizeof expected, "version %s", version);
        parser_refuse(parser, expected);
    }
    if (!parser_accept_word(parser, "R") && !parser_accept_word(parser, "D")) {
        parser_refuse(parser, "R or D");
    }
    builder_title(parser->builder, parser_string(parser, "the title in quotes"));
    parser_expect(parser, TOKEN_OPEN, "\"{\" before the players");
    do {
        builder_player(parser->builder, parser_string(parser, "a player's name in quotes"));
    } while (parser_at(parser, TOKEN_STRING));
    parser_expect(parser, TOKEN_CLOSE, "a player's name in quotes or \"}\"");
}
