/* A page of plays.csv, from the stored record of a run's moves. */
#ifndef RUN_PLAYS_TABLE_H
#define RUN_PLAYS_TABLE_H

#include "run/round_engine.h"

/* Start it as {0}, with the rounds that are wanted. */
struct plays_page {
    int64_t first;
    int64_t last; /* comes down when the page is full */
    int64_t moves;
    struct buffer rounds;
};

/* Keeps the wanted ones among recorded rounds. True if some come after those. */
bool plays_page_add(struct plays_page *page, struct cursor rounds);
enum status plays_page_write(const struct plays_page *page, const struct round_engine *engine,
                             struct buffer *text, struct error *error);

#endif
