/* config.csv: one row with the units of lengths and speeds, and the system of the coordinates. */
#include <strings.h>

#include "common/array.h"
#include "common/text/number.h"
#include "formats/cell.h"
#include "formats/error_text.h"
#include "kinds/roads/files/gmns/parts.h"

#define METRES_IN_MILE 1609.344

enum {
    LENGTH,
    SPEED,
    SYSTEM
};

static const struct gmns_column columns[] = {
    [LENGTH] = {"long_length", .spellings = "longlength"},
    [SPEED] = {"speed", .spellings = "speed"},
    [SYSTEM] = {"crs", .spellings = "crs"},
};

static const struct gmns_format format = {"config.csv", columns, ARRAY_LENGTH(columns), SPEED + 1};

static const struct gmns_unit {
    int column;
    const char *words;
    double metres; /* of a speed, in an hour */
} units[] = {
    {LENGTH, "mi mile miles", METRES_IN_MILE},
    {LENGTH, "km kilometer kilometers kilometre kilometres", 1000},
    {LENGTH, "m meter meters metre metres", 1},
    {LENGTH, "ft foot feet", 0.3048},
    {SPEED, "mph mi/h", METRES_IN_MILE},
    {SPEED, "kph kmh kmph km/h km/hr", 1000},
    {SPEED, "mps m/s", 3600},
    {SPEED, "fps ft/s", 0.3048 * 3600},
};

static enum status read_unit(const struct gmns_table *table, int column, double *metres)
{
    for (const struct gmns_unit *unit = units; unit < units + ARRAY_LENGTH(units); unit++) {
        if (unit->column == column && cell_is_one_of(table->values[column], unit->words)) {
            *metres = unit->metres;
            return STATUS_OK;
        }
    }
    return gmns_refuse(table, "the unit of %s is %s; expected %s", columns[column].name,
                       error_text_quote(table->values[column]).text,
                       column == LENGTH ? "mile, km, meter or foot" : "mph, kph, m/s or ft/s");
}

static int32_t read_epsg(struct span text)
{
    static const char prefix[] = "EPSG:";
    if (text.size >= strlen(prefix) && strncasecmp(text.start, prefix, strlen(prefix)) == 0) {
        text = span_after(text, strlen(prefix));
    }
    int64_t code = 0;
    bool is_code = text.size > 0 && number_parse_integer(text.start, text.size, &code);
    return is_code && code > 0 && code <= INT32_MAX ? (int32_t)code : 0;
}

enum status gmns_read_config(struct gmns_reader *reader, struct stream text)
{
    struct gmns_table table;
    TRY(gmns_table_open(&table, &format, text, reader->error));
    if (!gmns_table_next(&table)) {
        return gmns_refuse(&table, "expected a row with the units");
    }
    if (gmns_has(&table, LENGTH) || gmns_has(&table, SPEED)) {
        double length = 0;
        double speed = 0;
        TRY(read_unit(&table, LENGTH, &length));
        TRY(read_unit(&table, SPEED, &speed));
        reader->minutes = 60 * (length / speed);
    }
    reader->network->epsg = read_epsg(table.values[SYSTEM]);
    return gmns_table_next(&table) ? gmns_refuse(&table, "expected only one row") : reader->error->status;
}
