#include "kinds/tree/equilibrium/advice.h"

#include "common/array.h"
#include "kinds/tree/game/joint_moves.h"

/* A longer account keeps only its latest entries, or a deep game's advice would grow with its square. */
#define MOST_LISTED_EVENTS 48

struct advice_writer {
    const struct game *game;
    const struct concept_info *concept_info;
    const struct policy *policy;
    double *reach;   /* per decision */
    int32_t *parent; /* per node of the game */
    struct buffer given;
};

struct obedient_visit {
    int32_t node;
    int32_t transcript;
    double chance;
};

/* The transcript after the reports, if a joint move starts at the node. */
static int32_t hear_reports(const struct advice_writer *writer, struct obedient_visit here)
{
    const struct game *game = writer->game;
    const struct transcripts *transcripts = &writer->policy->transcripts;
    enum concept_knowledge knowledge = writer->concept_info->knowledge;
    if (game->joint == NULL || game->joint[here.node] != here.node ||
        (knowledge != KNOWS_REPORTS && knowledge != KNOWS_CLAIMS)) {
        return here.transcript;
    }
    for (int32_t mover = here.node; mover >= 0; mover = joint_next_mover(game, game->joint, mover)) {
        struct situation report = {here.transcript, game->nodes[mover].index, -1, 0, SITUATION_REPORT};
        int32_t decision = transcripts_find(transcripts, &report);
        here.transcript = decision >= 0 ? transcripts->tree.first[decision] : here.transcript;
    }
    return here.transcript;
}

/* The last node that the mediator has seen when it advises at this one, or -1. */
static int32_t last_seen(const struct advice_writer *writer, int32_t node)
{
    const int32_t *joint = writer->game->joint;
    if (writer->concept_info->knowledge != KNOWS_HISTORY) {
        return -1;
    }
    return joint != NULL && joint[node] >= 0 ? joint[node] : node;
}

/* Plays the game with everybody obeying. */
static bool find_reach(struct advice_writer *writer)
{
    const struct game *game = writer->game;
    const struct policy *policy = writer->policy;
    SCOPED_ARRAY(struct obedient_visit, stack, game->node_count);
    if (stack == NULL) {
        return false;
    }
    stack[0] = (struct obedient_visit){0, 0, 1};
    for (size_t depth = 1; depth > 0;) {
        struct obedient_visit here = stack[--depth];
        const struct game_node *node = &game->nodes[here.node];
        if (node->player == GAME_TERMINAL) {
            continue;
        }
        const double *odds = game->action_chance + game->infosets[node->index].first_action;
        int32_t first = -1;
        if (node->player != GAME_CHANCE) {
            struct situation situation = {hear_reports(writer, here), node->index, -1, 0,
                                          last_seen(writer, here.node)};
            int32_t decision = transcripts_find(&policy->transcripts, &situation);
            if (decision < 0) {
                continue;
            }
            writer->reach[decision] += here.chance;
            first = policy->transcripts.tree.first[decision];
            odds = policy->behaviour + first;
        }
        for (int32_t action = 0; action < game->infosets[node->index].actions; action++) {
            if (odds[action] > 0) {
                stack[depth++] = (struct obedient_visit){game->children[node->first_child + action],
                                                         first < 0 ? here.transcript : first + action,
                                                         here.chance * odds[action]};
            }
        }
    }
    return true;
}

static void start_entry(struct advice_writer *writer, int32_t player)
{
    buffer_append_text(&writer->given, writer->given.size > 0 ? "; " : "");
    game_name_player(writer->game, player, &writer->given);
}

static void write_silences(struct advice_writer *writer, const struct situation *situation)
{
    int32_t silences = situation->silences;
    if (silences > 0 && situation->after == 0 && writer->concept_info->exit == LEAVE_AT_START) {
        start_entry(writer, situation->silent);
        buffer_append_text(&writer->given, " stayed out");
        silences--;
    }
    if (silences > 0) {
        start_entry(writer, situation->silent);
        buffer_append_text(&writer->given, " was silent");
    }
    if (silences > 1) {
        buffer_printf(&writer->given, " %d times", silences);
    }
}

static void write_transcript(struct advice_writer *writer, int32_t transcript)
{
    const struct transcripts *transcripts = &writer->policy->transcripts;
    int32_t entries[MOST_LISTED_EVENTS];
    size_t count = 0;
    for (; transcript > 0 && count < MOST_LISTED_EVENTS; count++) {
        entries[count] = transcript;
        transcript = transcripts->tree.parent[sequence_owner(&transcripts->tree, transcript)];
    }
    buffer_append_text(&writer->given, transcript > 0 ? "..." : "");
    while (count-- > 0) {
        int32_t decision = sequence_owner(&transcripts->tree, entries[count]);
        struct situation situation = transcripts_situation(transcripts, decision);
        write_silences(writer, &situation);
        start_entry(writer, writer->game->infosets[situation.infoset].player);
        if (situation.node == SITUATION_REPORT) {
            buffer_append_text(&writer->given, " reported ");
            game_name_infoset(writer->game, situation.infoset, &writer->given);
            continue;
        }
        buffer_printf(&writer->given, " %s", game_infoset_preposition(writer->game, situation.infoset));
        game_name_infoset(writer->game, situation.infoset, &writer->given);
        buffer_append_text(&writer->given, " was advised ");
        game_name_action(writer->game, situation.infoset, entries[count] - transcripts->tree.first[decision],
                         &writer->given);
    }
}

static void write_history(struct advice_writer *writer, int32_t node)
{
    const struct game *game = writer->game;
    int32_t entries[MOST_LISTED_EVENTS];
    size_t count = 0;
    for (; node > 0 && count < MOST_LISTED_EVENTS; node = writer->parent[node]) {
        entries[count++] = node;
    }
    buffer_printf(&writer->given, "%sthe moves were %s", writer->given.size > 0 ? "; " : "",
                  node > 0 ? "..., " : "");
    while (count-- > 0) {
        int32_t from = writer->parent[entries[count]];
        game_name_action(game, game->nodes[from].index, game_action_towards(game, from, entries[count]),
                         &writer->given);
        buffer_append_text(&writer->given, count > 0 ? ", " : "");
    }
}

/* False if the visitor stopped, or memory ran out. */
static bool visit_decisions(struct advice_writer *writer, bool reached, advice_visitor *visit, void *context)
{
    const struct transcripts *transcripts = &writer->policy->transcripts;
    for (int32_t decision = 0; decision < transcripts->tree.infosets; decision++) {
        struct situation situation = transcripts_situation(transcripts, decision);
        if ((writer->reach[decision] > 0) != reached || situation.node == SITUATION_REPORT) {
            continue;
        }
        buffer_clear(&writer->given);
        write_transcript(writer, situation.after);
        write_silences(writer, &situation);
        if (situation.node > 0) {
            write_history(writer, situation.node);
        }
        struct advice advice = {situation.infoset, buffer_text(&writer->given), writer->reach[decision],
                                writer->policy->behaviour + transcripts->tree.first[decision]};
        if (writer->given.failed || !visit(context, &advice)) {
            return false;
        }
    }
    return true;
}

enum status advice_visit(const struct game *game, const struct concept_info *concept_info,
                         const struct policy *policy, advice_visitor *visit, void *context,
                         struct error *error)
{
    SCOPED_ARRAY(double, reach, policy->transcripts.tree.infosets);
    SCOPED_ARRAY(int32_t, parent, game->node_count);
    struct advice_writer writer = {
        game, concept_in_game(concept_info, game->strategic), policy, reach, parent, {0}};
    TRY(memory_status(reach && parent && find_reach(&writer), error));
    game_find_parents(game, parent);
    if (visit_decisions(&writer, true, visit, context)) {
        visit_decisions(&writer, false, visit, context);
    }
    enum status status = buffer_status(&writer.given, error);
    buffer_free(&writer.given);
    return status;
}
