/* The path to the next node is an explicit stack, and with it goes each player's latest action. A game has
 * perfect recall exactly if that action is the same at all nodes of an information set: the earlier ones then
 * agree by induction. So the check costs one comparison per node. */
#include "kinds/tree/game/builder.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "common/array.h"
#include "formats/error_text.h"
#include "kinds/tree/game/joint_moves.h"

enum {
    /* Nodes and payoffs may each number this many times the limit on terminals. */
    ENTRIES_PER_TERMINAL = 4,
    UNVISITED = -2, /* the parent_action of a set that has no node yet */
};

struct builder_player {
    int32_t name;
    int32_t infosets;
    int32_t latest_action; /* on the way to the next node; -1 if none */
};

struct builder_step {
    int32_t infoset;
    int32_t first_child;
};

/* Makes room for `count` items in the array `owner->field`. False on any failure, earlier ones too. */
#define reserve(builder, owner, field, count)                                                                \
    builder_allocated(builder, array_reserve((owner)->field, (builder)->capacity.field, count))

static int32_t add_label(struct game_builder *builder, const char *label)
{
    int32_t id = intern_add(&builder->labels, label, strlen(label) + 1, NULL);
    builder_allocated(builder, id >= 0);
    return id;
}

static const char *label_text(const struct game_builder *builder, int32_t id)
{
    size_t size = 0;
    return intern_key(&builder->labels, id, &size);
}

static bool check_limit(struct game_builder *builder, const char *limit, int64_t value, double most,
                        double count, const char *what)
{
    if (count > most) {
        error_limit(builder->error, limit, "the game has more than %.0f %s (%s is %" PRId64 ")", most, what,
                    limit, value);
    }
    return builder_ok(builder);
}

static bool check_size(struct game_builder *builder, double count, int per_terminal, const char *what)
{
    int64_t limit = builder->limits->max_mediated_size;
    double most = (double)limit * per_terminal;
    return check_limit(builder, "max_mediated_size", limit, most < INT32_MAX ? most : INT32_MAX - 1, count,
                       what);
}

/* By the least that a game of this size takes. */
static bool ask_guard(struct game_builder *builder, double players, double terminals, double nodes)
{
    double bytes =
        terminals * (players + 1) * sizeof(double) + nodes * (sizeof(struct game_node) + sizeof(int32_t));
    return game_limits_guard(builder->limits, bytes, builder->error) == STATUS_OK && builder_ok(builder);
}

bool builder_expect(struct game_builder *builder, double players, double terminals)
{
    int64_t most_players = builder->limits->max_players;
    return check_limit(builder, "max_players", most_players, (double)most_players, players, "players") &&
           check_size(builder, terminals, 1, "terminals") &&
           check_size(builder, terminals * players, ENTRIES_PER_TERMINAL, "payoffs") &&
           (terminals <= builder->game->terminal_count + 1.0 ||
            ask_guard(builder, players, terminals, terminals));
}

enum status builder_start(struct game_builder *builder, const struct game_limits *limits, struct error *error)
{
    *builder = (struct game_builder){.limits = limits, .error = error, .game = malloc(sizeof *builder->game)};
    TRY(memory_status(builder->game != NULL, error));
    *builder->game = (struct game){.payoff_min = INFINITY, .payoff_max = -INFINITY};
    builder_title(builder, "");
    builder_note(builder, "");
    builder_default_objective(builder, "welfare");
    return builder_ok(builder) ? STATUS_OK : builder_finish(builder, &(struct game *){NULL});
}

void builder_title(struct game_builder *builder, const char *title)
{
    builder->title = add_label(builder, title);
}

void builder_note(struct game_builder *builder, const char *note)
{
    builder->note = add_label(builder, note);
}

void builder_default_objective(struct game_builder *builder, const char *spec)
{
    builder->objective = add_label(builder, spec);
}

void builder_player(struct game_builder *builder, const char *name)
{
    int32_t count = builder->game->players + 1;
    if (builder_expect(builder, count, 1) && reserve(builder, builder, players, count)) {
        builder->players[builder->game->players++] = (struct builder_player){add_label(builder, name), 0, -1};
    }
}

/* The last two arguments identify the set. */
static bool open_infoset(struct game_builder *builder, int32_t player, int64_t number, const char *label,
                         int64_t owner, int64_t identity)
{
    struct game *game = builder->game;
    int64_t key[] = {owner, identity};
    bool added = false;
    builder->open = intern_add(&builder->infoset_keys, key, sizeof key, &added);
    if (!builder_allocated(builder, builder->open >= 0) || !added ||
        !reserve(builder, game, infosets, game->infoset_count + 1) ||
        !reserve(builder, builder, infoset_labels, game->infoset_count + 1)) {
        return false;
    }
    builder->infoset_labels[game->infoset_count] = add_label(builder, label);
    game->infosets[game->infoset_count++] = (struct game_infoset){
        .player = player, .first_action = game->action_count, .parent_action = UNVISITED, .number = number};
    return builder_ok(builder);
}

bool builder_open_numbered(struct game_builder *builder, int32_t player, int64_t number, const char *label)
{
    return open_infoset(builder, player, number, label, player, number);
}

bool builder_open_apart(struct game_builder *builder, int32_t player, int64_t number, const char *label)
{
    return open_infoset(builder, player, number, label, INT64_MIN, builder->game->infoset_count);
}

bool builder_open(struct game_builder *builder, int32_t player, const char *label)
{
    if (!open_infoset(builder, player, 0, label, player, add_label(builder, label))) {
        return false;
    }
    int32_t *count = player == GAME_CHANCE ? &builder->chance_infosets : &builder->players[player].infosets;
    builder->game->infosets[builder->open].number = ++*count;
    return true;
}

void builder_action(struct game_builder *builder, const char *label, double chance)
{
    struct game *game = builder->game;
    int32_t count = game->action_count + 1;
    if (check_size(builder, count, ENTRIES_PER_TERMINAL, "actions") &&
        reserve(builder, builder, action_labels, count) && reserve(builder, game, action_chance, count)) {
        builder->action_labels[game->action_count] = add_label(builder, label);
        game->action_chance[game->action_count++] = chance == 0 ? 0 : chance; /* never -0 */
        game->infosets[builder->open].actions++;
    }
}

bool builder_wants_node(const struct game_builder *builder)
{
    return builder_ok(builder) && (builder->game->node_count == 0 || builder->depth > 0);
}

static void normalise_chance(struct game_builder *builder, const struct game_infoset *infoset)
{
    double *chance = builder->game->action_chance + infoset->first_action;
    double sum = 0;
    for (int32_t action = 0; action < infoset->actions; action++) {
        sum += chance[action];
    }
    /* A sum that is off by rounding alone is left, so that a game reads back as it was written. */
    double rounding = infoset->actions * DBL_EPSILON;
    bool off = fabs(sum - 1) > BUILDER_CHANCE_TOLERANCE + rounding;
    if (off && label_text(builder, builder->note)[0] == '\0') {
        char note[160];
        snprintf(note, sizeof note,
                 "rounded probabilities are rescaled to sum to 1; the first, on line %d, sum to %.10g",
                 builder->line, sum);
        builder_note(builder, note);
    }
    if (off && (fabs(sum - 1) > builder->rounding + rounding || sum == 0)) {
        error_line(builder->error, builder->line, "chance's probabilities sum to %.10g; expected 1", sum);
    } else if (fabs(sum - 1) > rounding) {
        for (int32_t action = 0; action < infoset->actions; action++) {
            chance[action] /= sum;
        }
    }
}

static struct error_text name_infoset(const struct game_builder *builder, int32_t infoset)
{
    return error_text_numbered("information set", builder->game->infosets[infoset].number,
                               label_text(builder, builder->infoset_labels[infoset]));
}

/* Says what a player did last, given as an entry of the arrays over all actions. */
static void describe_latest(const struct game_builder *builder, int32_t entry, struct buffer *text)
{
    if (entry < 0) {
        buffer_append_text(text, "before the player has moved");
        return;
    }
    int32_t infoset = builder->game->infoset_count - 1;
    while (builder->game->infosets[infoset].first_action > entry) {
        infoset--;
    }
    int32_t action = entry - builder->game->infosets[infoset].first_action;
    buffer_printf(
        text, "after %s (at %s)",
        error_text_numbered("action", action + 1, label_text(builder, builder->action_labels[entry])).text,
        name_infoset(builder, infoset).text);
}

static void refuse_imperfect_recall(struct game_builder *builder, const struct game_infoset *infoset)
{
    const struct builder_player *player = &builder->players[infoset->player];
    SCOPED(buffer_free) struct buffer ways = {0};
    describe_latest(builder, infoset->parent_action, &ways);
    buffer_append_text(&ways, " and ");
    describe_latest(builder, player->latest_action, &ways);
    error_line(builder->error, builder->line, "%s lacks perfect recall at %s: it is reached both %s",
               error_text_player(infoset->player, label_text(builder, player->name)).text,
               name_infoset(builder, builder->open).text, buffer_text(&ways));
}

static void visit_infoset(struct game_builder *builder, struct game_infoset *infoset)
{
    int32_t latest = infoset->player == GAME_CHANCE ? -1 : builder->players[infoset->player].latest_action;
    if (infoset->parent_action == UNVISITED) {
        infoset->parent_action = latest;
        if (infoset->player == GAME_CHANCE) {
            normalise_chance(builder, infoset);
        }
    } else if (infoset->parent_action != latest) {
        refuse_imperfect_recall(builder, infoset);
    }
}

static bool add_node(struct game_builder *builder, int32_t player, int32_t index)
{
    struct game *game = builder->game;
    if (((game->node_count + 1) % GUARD_PERIOD == 0 &&
         !ask_guard(builder, game->players, game->terminal_count, game->node_count)) ||
        !reserve(builder, game, nodes, game->node_count + 1)) {
        return false;
    }
    if (builder->depth > 0) {
        int32_t last = builder->depth - 1;
        game->children[builder->path[last].first_child + builder->history[last]] = game->node_count;
    }
    game->nodes[game->node_count++] = (struct game_node){player, index, builder->child_count};
    return true;
}

static void set_latest_action(struct game_builder *builder, const struct game_infoset *infoset, int32_t entry)
{
    if (infoset->player != GAME_CHANCE) {
        builder->players[infoset->player].latest_action = entry;
    }
}

void builder_move(struct game_builder *builder)
{
    if (!builder_ok(builder)) {
        return;
    }
    struct game *game = builder->game;
    struct game_infoset *infoset = &game->infosets[builder->open];
    visit_infoset(builder, infoset);

    int32_t depth = builder->depth + 1;
    int64_t max_depth = builder->limits->max_depth;
    int64_t children = (int64_t)builder->child_count + infoset->actions;
    if (check_limit(builder, "max_depth", max_depth, (double)max_depth, depth, "moves in one play") &&
        check_size(builder, (double)children + 1, ENTRIES_PER_TERMINAL, "nodes") &&
        reserve(builder, game, children, children) && reserve(builder, builder, path, depth) &&
        reserve(builder, builder, history, depth) && add_node(builder, infoset->player, builder->open)) {
        builder->path[builder->depth] = (struct builder_step){builder->open, builder->child_count};
        builder->history[builder->depth] = 0;
        builder->depth = depth;
        builder->child_count = (int32_t)children;
        game->depth = depth > game->depth ? depth : game->depth;
        set_latest_action(builder, infoset, infoset->first_action);
    }
}

/* Adds a terminal's node, and backs up to the nearest move that has an action left. */
static void add_leaf(struct game_builder *builder, int32_t terminal)
{
    if (!add_node(builder, GAME_TERMINAL, terminal)) {
        return;
    }
    for (; builder->depth > 0; builder->depth--) {
        int32_t last = builder->depth - 1;
        const struct game_infoset *infoset = &builder->game->infosets[builder->path[last].infoset];
        if (++builder->history[last] < infoset->actions) {
            set_latest_action(builder, infoset, infoset->first_action + builder->history[last]);
            return;
        }
        set_latest_action(builder, infoset, infoset->parent_action);
    }
}

void builder_profile(struct game_builder *builder, const double *payoffs)
{
    struct game *game = builder->game;
    size_t start = (size_t)game->terminal_count * (size_t)game->players;
    if (!builder_expect(builder, game->players, game->terminal_count + 1.0) ||
        !reserve(builder, game, payoffs, start + (size_t)game->players)) {
        return;
    }
    double magnitude = 0;
    for (int32_t player = 0; player < game->players; player++) {
        double payoff = payoffs[player] == 0 ? 0 : payoffs[player]; /* never -0 */
        game->payoffs[start + (size_t)player] = payoff;
        game->payoff_min = payoff < game->payoff_min ? payoff : game->payoff_min;
        game->payoff_max = payoff > game->payoff_max ? payoff : game->payoff_max;
        magnitude += fabs(payoff);
    }
    game->terminal_count++;
    if (!isfinite(magnitude) || !isfinite(game->payoff_max - game->payoff_min)) {
        error_line(builder->error, builder->line,
                   "the payoffs are too large: their sums and their range must stay "
                   "under 1.79e308");
    }
}

void builder_terminal(struct game_builder *builder, const double *payoffs)
{
    builder_profile(builder, payoffs);
    add_leaf(builder, builder->game->terminal_count - 1);
}

void builder_strategic_tree(struct game_builder *builder)
{
    struct game *game = builder->game;
    game->strategic = true;
    while (builder_wants_node(builder)) {
        if (builder->depth < game->players) {
            builder->open = builder->depth;
            builder_move(builder);
            continue;
        }
        int32_t terminal = 0;
        for (int32_t player = game->players - 1; player >= 0; player--) {
            terminal = terminal * game->infosets[player].actions + builder->history[player];
        }
        add_leaf(builder, terminal);
    }
}

/* Labels become pointers only now that the table which holds them has stopped moving. */
static void attach_labels(struct game_builder *builder)
{
    struct game *game = builder->game;
    game->player_names = array_new((size_t)game->players, sizeof *game->player_names);
    game->action_labels = array_new((size_t)game->action_count, sizeof *game->action_labels);
    game->action_label_repeats = array_new((size_t)game->action_count, sizeof *game->action_label_repeats);
    /* Per label, one more than the last action that had it. */
    SCOPED_ARRAY(int32_t, used_until, builder->labels.count);
    if (builder_allocated(builder, game->player_names && game->action_labels && game->action_label_repeats &&
                                       used_until)) {
        game->title = label_text(builder, builder->title);
        game->note = label_text(builder, builder->note);
        game->default_objective = label_text(builder, builder->objective);
        for (int32_t player = 0; player < game->players; player++) {
            game->player_names[player] = label_text(builder, builder->players[player].name);
        }
        for (int32_t index = 0; index < game->infoset_count; index++) {
            struct game_infoset *infoset = &game->infosets[index];
            infoset->label = label_text(builder, builder->infoset_labels[index]);
            for (int32_t entry = infoset->first_action; entry < infoset->first_action + infoset->actions;
                 entry++) {
                int32_t label = builder->action_labels[entry];
                game->action_labels[entry] = label_text(builder, label);
                if (used_until[label] > infoset->first_action) {
                    game->action_label_repeats[entry] = game->action_label_repeats[used_until[label] - 1] =
                        true;
                }
                used_until[label] = entry + 1;
            }
        }
        game->strings = builder->labels.keys;
        builder->labels.keys = NULL;
    }
}

enum status builder_finish(struct game_builder *builder, struct game **game)
{
    intern_free(&builder->infoset_keys);
    if (builder_ok(builder)) {
        attach_labels(builder);
    }
    if (builder_ok(builder) && builder->simultaneous) {
        builder_allocated(builder, joint_moves_find(builder->game, &builder->game->joint));
    }
    if (!builder_ok(builder)) {
        game_free(builder->game);
        builder->game = NULL;
    }
    *game = builder->game;
    intern_free(&builder->labels);
    free(builder->history);
    free(builder->players);
    free(builder->path);
    free(builder->infoset_labels);
    free(builder->action_labels);
    return builder->error->status;
}
