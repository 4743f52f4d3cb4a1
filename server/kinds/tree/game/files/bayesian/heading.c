#include "kinds/tree/game/files/bayesian/heading.h"

#include <strings.h>

#include "common/array.h"
#include "formats/cell.h"
#include "formats/error_text.h"

enum {
    MOST_TITLE_ROWS = 8,
    MOST_COLUMNS = 4096,
};

static const char *const role_words[] = {
    [ROLE_PRIOR] = "prior", [ROLE_WORLD] = "world", [ROLE_OBJECTIVE] = "objective",
    [ROLE_TYPE] = "type_",  [ROLE_ACTION] = "a_",   [ROLE_PAYOFF] = "u_",
};

/* Leaves a player's name in `*name`. */
static enum bayesian_role role_of(struct span *name)
{
    for (enum bayesian_role role = ROLE_PRIOR; role <= ROLE_PAYOFF; role++) {
        size_t size = strlen(role_words[role]);
        bool fits = role < ROLE_TYPE ? name->size == size : name->size > size;
        if (fits && strncasecmp(name->start, role_words[role], size) == 0) {
            *name = span_trim(span_after(*name, size));
            return role;
        }
    }
    return ROLE_ABSENT;
}

/* A payoff table may have columns a_ and u_ too, so a prior or a type must be beside them. */
static bool is_heading(struct csv row)
{
    unsigned roles = 0;
    for (struct csv_cell cell; row.column < MOST_COLUMNS && csv_next_cell(&row, &cell);) {
        roles |= 1U << role_of(&cell.text);
    }
    bool has_prior = roles & 1U << ROLE_PRIOR;
    bool has_actions = roles & 1U << ROLE_ACTION;
    bool has_payoffs = roles & 1U << ROLE_PAYOFF;
    return has_prior ? has_actions || has_payoffs : (roles & 1U << ROLE_TYPE) && has_actions && has_payoffs;
}

bool bayesian_heading_find(struct stream stream, struct csv *sheet)
{
    for (const char *delimiter = ",;\t| "; *delimiter != '\0'; delimiter++) {
        *sheet = csv_make(stream, *delimiter);
        for (int titles = 0; titles <= MOST_TITLE_ROWS && csv_next_row(sheet);) {
            if (is_heading(*sheet)) {
                return true;
            }
            titles += csv_next_cell(sheet, &(struct csv_cell){0});
        }
    }
    return false;
}

/* Letter case does not tell players apart. */
static int32_t player_named(struct bayesian_heading *heading, struct csv_cell name)
{
    for (int32_t player = 0; player < heading->player_count; player++) {
        struct span known = heading->players[player].name.text;
        if (known.size == name.text.size && strncasecmp(known.start, name.text.start, known.size) == 0) {
            return player;
        }
    }
    heading->players[heading->player_count].name = name;
    return heading->player_count++;
}

static enum status add_column(struct bayesian_heading *heading, struct csv_cell cell, struct error *error)
{
    const struct csv *sheet = &heading->body;
    if (sheet->column > MOST_COLUMNS) {
        return error_line(error, sheet->line, "the heading has more than %d columns", MOST_COLUMNS);
    }
    struct bayesian_column *column = &heading->columns[sheet->column - 1];
    heading->column_count = (int32_t)sheet->column;
    column->name = cell.text;
    column->role = role_of(&cell.text);
    if (column->role == ROLE_ABSENT) {
        bool is_aside =
            cell_is_one_of(cell.text, "index id row # note notes comment comments remark remarks") ||
            span_is(cell.text, "Unnamed: 0");
        column->role = ROLE_ASIDE;
        return is_aside ? STATUS_OK
                        : error_line(error, sheet->line,
                                     "a Bayesian table has no column %s; expected prior, world, objective, "
                                     "and type_NAME, a_NAME and u_NAME for each player",
                                     error_text_quote(cell.text).text);
    }
    unsigned *roles = &heading->roles;
    if (column->role >= ROLE_TYPE) {
        column->player = player_named(heading, cell);
        roles = &heading->players[column->player].roles;
    }
    if (*roles & 1U << column->role) {
        return error_line(error, sheet->line, "the column %s appears twice",
                          error_text_quote(column->name).text);
    }
    *roles |= 1U << column->role;
    heading->roles |= 1U << column->role;
    return STATUS_OK;
}

static enum status check_columns(const struct bayesian_heading *heading, struct error *error)
{
    int line = heading->body.line;
    if (!(heading->roles & 1U << ROLE_PRIOR)) {
        return error_line(error, line,
                          "a table with types needs a column prior, with the chance of each draw");
    }
    if (!(heading->roles & 1U << ROLE_ACTION)) {
        return error_line(error, line, "a Bayesian table needs a column a_NAME with a player's actions");
    }
    for (int32_t player = 0; player < heading->player_count; player++) {
        if (!(heading->players[player].roles & 1U << ROLE_PAYOFF)) {
            return error_line(error, line, "the player %s has no column u_NAME with its payoffs",
                              error_text_quote(heading->players[player].name.text).text);
        }
    }
    return STATUS_OK;
}

enum status bayesian_heading_read(struct csv sheet, struct bayesian_heading *heading, struct error *error)
{
    *heading = (struct bayesian_heading){.body = sheet,
                                         .columns = array_new(MOST_COLUMNS, sizeof *heading->columns),
                                         .players = array_new(MOST_COLUMNS, sizeof *heading->players)};
    TRY(memory_status(heading->columns && heading->players, error));
    for (struct csv_cell cell; csv_next_cell(&heading->body, &cell);) {
        TRY(add_column(heading, cell, error));
    }
    /* A data frame saves its index first, and without a name. */
    for (int32_t at = 0; at < heading->column_count && heading->columns[at].role == ROLE_ABSENT; at++) {
        heading->columns[at].role = ROLE_ASIDE;
    }
    return check_columns(heading, error);
}

void bayesian_heading_free(struct bayesian_heading *heading)
{
    free(heading->columns);
    free(heading->players);
}
