/* A tree's likeliest nodes, with their probabilities under the target and in play. */
#include <math.h>

#include "common/array.h"
#include "kinds/tree/parts.h"
#include "problem/ranked.h"
#include "protocol/document.h"

/* Labels may be of any length, and a page holds thousands. */
#define MOST_LABEL_BYTES 160

struct node_account {
    double target;
    double played;
    int32_t parent;
    int32_t action; /* that leads here */
    int32_t depth;
    int32_t place; /* in the list; -1 if it is left out */
};

static void sum_up(const struct game *game, const double *target, const double *played,
                   struct node_account *nodes)
{
    for (int32_t at = game->node_count - 1; at >= 0; at--) {
        const struct game_node *node = &game->nodes[at];
        nodes[at].place = -1;
        if (node->player == GAME_TERMINAL) {
            nodes[at].target = target[node->index];
            nodes[at].played = played[node->index];
        }
        for (int32_t action = 0; action < game_actions_at(game, at); action++) {
            struct node_account *child = &nodes[game_child(game, at, action)];
            child->parent = at;
            child->action = action;
            nodes[at].target += child->target;
            nodes[at].played += child->played;
        }
    }
    for (int32_t at = 1; at < game->node_count; at++) {
        nodes[at].depth = nodes[nodes[at].parent].depth + 1;
    }
}

/* No node is likelier than its parent, so those that are kept make a tree. */
static bool keep_likeliest(struct node_account *nodes, int32_t count, int64_t most)
{
    SCOPED_ARRAY(struct ranked, ranks, count);
    if (ranks == NULL) {
        return false;
    }
    for (int32_t at = 0; at < count; at++) {
        ranks[at] = (struct ranked){fmax(0, fmax(nodes[at].target, nodes[at].played)), nodes[at].depth, at};
    }
    qsort(ranks, (size_t)count, sizeof *ranks, heaviest_first);
    for (int32_t rank = 0; rank < count && rank < most; rank++) {
        nodes[ranks[rank].index].place = 0;
    }
    return true;
}

static json_t *take_label(struct buffer *label)
{
    if (label->size > MOST_LABEL_BYTES) {
        for (label->size = MOST_LABEL_BYTES; (label->data[label->size] & 0xC0) == 0x80;) {
            label->size--;
        }
        buffer_append_text(label, "…");
    }
    return document_take_string(label);
}

static json_t *describe_node(const struct game *game, const struct node_account *nodes, int32_t at)
{
    const struct game_node *node = &game->nodes[at];
    struct buffer move = {0};
    struct buffer infoset = {0};
    if (at > 0) {
        game_name_action(game, game->nodes[nodes[at].parent].index, nodes[at].action, &move);
    }
    json_t *entry = json_pack("{s:o, s:o, s:o, s:o}", "parent",
                              at > 0 ? json_integer(nodes[nodes[at].parent].place) : json_null(), "move",
                              take_label(&move), "target", document_number(nodes[at].target), "played",
                              document_number(nodes[at].played));
    if (node->player >= 0) {
        game_name_infoset(game, node->index, &infoset);
    }
    json_t *rest =
        node->player == GAME_TERMINAL
            ? json_pack("{s:i, s:o}", "terminal", node->index + 1, "payoffs",
                        document_numbers(game->payoffs + (size_t)node->index * (size_t)game->players,
                                         (size_t)game->players))
            : json_pack("{s:i, s:o, s:i}", "player", node->player + 1, "infoset", take_label(&infoset),
                        "actions", game_actions_at(game, at));
    return document_join(entry, rest);
}

json_t *tree_describe_play(const struct problem *problem, const struct environment *environment,
                           struct outcome_shares shares, int64_t most_nodes)
{
    (void)environment;
    const struct game *game = problem->game.own;
    SCOPED_ARRAY(struct node_account, nodes, game->node_count);
    if (nodes != NULL) {
        sum_up(game, shares.target, shares.played, nodes);
    }
    json_t *list = nodes && keep_likeliest(nodes, game->node_count, most_nodes) ? json_array() : NULL;
    for (int32_t at = 0; list != NULL && at < game->node_count; at++) {
        if (nodes[at].place >= 0) {
            nodes[at].place = (int32_t)json_array_size(list);
            document_append(&list, describe_node(game, nodes, at));
        }
    }
    return json_pack("{s:o, s:b}", "nodes", list, "complete", game->node_count <= most_nodes);
}
