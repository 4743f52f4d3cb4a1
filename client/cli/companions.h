/* The files of a road network that lie beside the one that the user names. */
#ifndef CLI_COMPANIONS_H
#define CLI_COMPANIONS_H

#include <jansson.h>
#include <stdbool.h>

/* Adds their paths to the settings, unless others are named there. `found` is where the game's own path
 * leads. A folder with a link.csv stands for that file. False when memory is out. */
bool companions_name(json_t *typed, const char *found);

#endif
