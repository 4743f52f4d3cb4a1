/* The settings of a create body that are about those who sit in the seats. */
#ifndef RUN_REQUEST_REQUEST_SEATS_H
#define RUN_REQUEST_REQUEST_SEATS_H

#include "common/round.h"
#include "problem/reader.h"

/* Once the feedback is known: checks `stand_in`, and puts the briefing's text in the settings. */
enum status request_read_seats(struct problem_reader *reader, enum feedback feedback, struct error *error);

#endif
