#include "formats/foreign.h"
#include "kinds/tree/game/files.h"
#include "kinds/tree/game/files/format.h"
#include "kinds/tree/game/files/gambit/lexer.h"

static bool starts_with(struct stream stream, const char *word)
{
    struct lexeme first = lexer_next(&stream);
    return first.kind == TOKEN_WORD && span_is(first.text, word);
}

bool game_is_gambit_file(struct stream stream)
{
    return starts_with(stream, "EFG") || starts_with(stream, "NFG");
}

enum status game_read(struct stream stream, const struct read_options *options,
                      const struct game_limits *limits, struct game **game, struct error *error)
{
    *game = NULL;
    struct stream ahead = stream;
    if (lexer_next(&ahead).kind == TOKEN_END) {
        return error_line(error, 1, "expected a game, found an empty file");
    }
    if (!game_is_gambit_file(stream) && options->table != TABLE_VERSION_1) {
        TRY(foreign_refuse_text(stream.rest, error));
    }
    struct game_builder builder;
    TRY(builder_start(&builder, limits, error));
    if (starts_with(stream, "EFG")) {
        efg_read(stream, &builder);
    } else if (starts_with(stream, "NFG")) {
        nfg_read(stream, &builder);
    } else if (!bayesian_read(stream, options, &builder)) {
        table_read(stream, options, &builder);
    }
    return builder_finish(&builder, game);
}
