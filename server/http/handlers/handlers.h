/* The functions that serve the operations of openapi.yaml. Private to http/. */
#ifndef HTTP_HANDLERS_H
#define HTTP_HANDLERS_H

#include "http/exchange.h"

typedef enum status handler(struct exchange *exchange, struct error *error);

/* daemon.c */
handler handle_dashboard, handle_seat_page, handle_metrics, handle_health, handle_contract;
/* games.c */
handler handle_games, handle_choices, handle_show, handle_efg, handle_lp;
/* runs.c */
handler handle_list, handle_create, handle_run, handle_delete, handle_learners, handle_seat_token,
    handle_payer_token, handle_stop, handle_extend;
/* results.c */
handler handle_equilibrium, handle_ledger, handle_players, handle_plays, handle_outcomes, handle_play;
/* seats.c */
handler handle_read, handle_read_json, handle_strategy, handle_moves, handle_pay, handle_batch, handle_turn;

#endif
