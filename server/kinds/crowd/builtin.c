/* The built-in crowds. */
#include "common/array.h"
#include "kinds/crowd/parts.h"
#include "problem/reader.h"

enum {
    PLAYERS,
    AMOUNT,
    PARAMETERS
};

static double share_of_goods(bool gives, int32_t others, int32_t players, double factor)
{
    return factor * (others + gives) / players - gives;
}

static double evening(bool goes, int32_t others, int32_t players, double seats)
{
    (void)players;
    double at_the_bar = others < seats ? 1 : -1;
    return goes ? at_the_bar : 0;
}

static double service(bool acts, int32_t others, int32_t players, double cost)
{
    (void)players;
    return acts ? 1 - cost : others > 0;
}

static const struct crowd_family {
    struct builtin_info info;
    const char *actions[2];
    double (*payoff)(bool takes_first, int32_t others, int32_t players, double amount);
    bool amount_is_count;
} families[] = {
    {{"public-goods", "A crowd in which each gains by keeping what all would gain by giving", PARAMETERS,
      (const struct builtin_parameter[]){
          {"players", "50", "How many play, from 2"},
          {"return", "3", "Giving costs 1, and all share this times what was given"}}},
     {"give", "keep"},
     share_of_goods,
     false},
    {{"el-farol", "A crowd that would each go to a bar, unless too many do", PARAMETERS,
      (const struct builtin_parameter[]){{"players", "100", "How many play, from 2"},
                                         {"seats", "60", "Going pays 1 if at most this many go, else -1"}}},
     {"go", "stay"},
     evening,
     true},
    {{"volunteer", "A crowd that needs one of its number to act", PARAMETERS,
      (const struct builtin_parameter[]){{"players", "20", "How many play, from 2"},
                                         {"cost", "0.5", "What acting costs; all get 1 if anybody acts"}}},
     {"act", "wait"},
     service,
     false},
};

const struct builtin_info *crowd_builtin_at(size_t index)
{
    return index < ARRAY_LENGTH(families) ? &families[index].info : NULL;
}

static enum status generate(const struct builtin_call *call, const struct game_limits *limits,
                            struct game_outline *game, struct error *error)
{
    const struct crowd_family *family = &families[call->index];
    double amount =
        family->amount_is_count ? builtin_call_count(call, AMOUNT, 0) : builtin_call_amount(call, AMOUNT);
    int32_t players = builtin_call_count(call, PLAYERS, 2);
    TRY(error->status);
    TRY(crowd_start(players, family->actions[0], family->actions[1], limits, game, error));
    const struct crowd *crowd = game->own;
    for (int32_t others = 0; others < players; others++) {
        crowd->payoffs[others][0] = family->payoff(true, others, players, amount);
        crowd->payoffs[others][1] = family->payoff(false, others, players, amount);
    }
    return crowd_finish(game, error);
}

enum status crowd_builtin_make(const struct problem_reader *reader, const char *spec,
                               struct game_outline *game, struct error *error)
{
    struct builtin_call call;
    TRY(builtin_call_parse(spec, crowd_builtin_at, &call, error));
    SCOPED(buffer_free) struct buffer title = {0};
    builtin_call_title(&call, &title);
    if (buffer_status(&title, error) || outline_label(game, buffer_text(&title), "", error) ||
        generate(&call, &reader->limits->game, game, error)) {
        error_blame(error, "game");
    }
    return error->status;
}
