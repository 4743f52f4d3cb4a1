/* Names for a seat's information sets and actions. They are made from the seat's own prompts alone, so they
 * cannot tell it anything that it does not know. */
#include "kinds/tree/mediated/mediated.h"

static void name_prompt(const struct game *game, const struct mediated_prompt *prompt, struct buffer *name)
{
    if (prompt->kind == PROMPT_JOIN) {
        buffer_append_text(name, "before play");
        return;
    }
    game_name_infoset(game, prompt->infoset, name);
    if (prompt->kind == PROMPT_REPORT) {
        buffer_append_text(name, ", before the reports");
    } else if (prompt->kind != PROMPT_ACT) {
        buffer_append_text(name, ", before the advice");
    } else if (prompt->advice >= 0) {
        if (prompt->claimed != prompt->infoset) {
            buffer_append_text(name, ", claiming ");
            game_name_infoset(game, prompt->claimed, name);
        }
        buffer_append_text(name, ", advised ");
        game_name_action(game, prompt->claimed, prompt->advice, name);
    }
}

void mediated_name_infoset(const struct game *game, const struct mediated_game *mediated, int32_t player,
                           int32_t infoset, struct buffer *name)
{
    const struct mediated_seat *seat = &mediated->seats[player];
    name_prompt(game, &seat->prompts[infoset], name);
    if (seat->obedient == NULL) {
        return;
    }
    int32_t left_at = infoset;
    while (seat->obedient[seat->treeplex.parent[left_at]] == 0) {
        left_at = sequence_owner(&seat->treeplex, seat->treeplex.parent[left_at]);
    }
    const struct mediated_prompt *departure = &seat->prompts[left_at];
    /* Without advice there is one copy of each of the game's sets, and nothing to tell apart. */
    if (left_at == infoset || (departure->kind == PROMPT_ACT && departure->advice < 0)) {
        return;
    }
    if (departure->kind == PROMPT_JOIN) {
        buffer_append_text(name, " (stayed out)");
    } else {
        buffer_printf(name, " (left %s", game_infoset_preposition(game, departure->infoset));
        name_prompt(game, departure, name);
        buffer_append_text(name, ")");
    }
}

static void name_claim(const struct game *game, const struct mediated_game *mediated, int32_t player,
                       int32_t infoset, int32_t action, struct buffer *name)
{
    const struct mediated_seat *seat = &mediated->seats[player];
    int32_t parent = seat->treeplex.parent[infoset];
    int32_t advised = -1;
    if (parent > 0) {
        const struct mediated_prompt *last = &seat->prompts[sequence_owner(&seat->treeplex, parent)];
        advised = game->infosets[last->claimed].first_action + last->advice;
    }
    int32_t count = 0;
    const int32_t *claims = claims_after(&mediated->claims, game, player, advised, &count);
    buffer_append_text(name, action < count ? "claim " : "fall silent");
    if (action < count) {
        game_name_infoset(game, claims[action], name);
    }
}

void mediated_name_action(const struct game *game, const struct mediated_game *mediated, int32_t player,
                          int32_t infoset, int32_t action, struct buffer *name)
{
    const struct mediated_prompt *prompt = &mediated->seats[player].prompts[infoset];
    switch (prompt->kind) {
    case PROMPT_JOIN:
        buffer_append_text(name, action == 0 ? "join" : "stay out");
        break;
    case PROMPT_ASK:
        buffer_append_text(name, action == 0 ? "ask" : "leave");
        break;
    case PROMPT_REPORT:
        buffer_append_text(name, action == 0 ? "report" : "fall silent");
        break;
    case PROMPT_CLAIM:
        name_claim(game, mediated, player, infoset, action, name);
        break;
    case PROMPT_ACT:
        game_name_action(game, prompt->infoset, action, name);
        break;
    }
}
