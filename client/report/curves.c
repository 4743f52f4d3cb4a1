/* Each column of a ledger is thinned by itself: of every span of rounds it keeps the least and the greatest
 * value, so no spike is lost. Charts offer a linear and a logarithmic axis of rounds, so the spans are even
 * on the mean of the two. Then the inside of each level stretch is dropped, which is most of a settled run.
 *
 * The mediator has thinned the ledger already, but by whole rows: it keeps a row for each extreme of each
 * column. Without this second pass a page would grow with the square of the number of players. */
#include "protocol/document.h"
#include "report/page.h"

#include <math.h>

enum {
    PATH_DIGITS = 3
};

/* A curve being written. `list` is NULL once memory has run out. */
struct curve {
    json_t *list;
    int digits;
};

struct curve_column {
    const json_t *rows;
    const char *key;
    size_t position; /* where the key holds a list */
};

static double round_to_digits(double value, int digits)
{
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, value);
    double rounded = strtod(text, NULL);
    return isfinite(rounded) ? rounded : value;
}

/* Takes `x`. */
static void curve_add(struct curve *curve, json_t *x, double y)
{
    document_append(&curve->list, x);
    document_append(&curve->list, json_real(round_to_digits(y, curve->digits)));
}

/* Whether the last two points are both at this height. */
static bool curve_ends_level(const struct curve *curve, double y)
{
    size_t size = json_array_size(curve->list);
    double height = round_to_digits(y, curve->digits);
    return size >= 4 && json_real_value(json_array_get(curve->list, size - 1)) == height &&
           json_real_value(json_array_get(curve->list, size - 3)) == height;
}

static json_int_t round_at(const json_t *rows, size_t row)
{
    return json_integer_value(json_object_get(json_array_get(rows, row), "round"));
}

/* NaN where the ledger has none. */
static double value_at(struct curve_column column, size_t row)
{
    const json_t *value = json_object_get(json_array_get(column.rows, row), column.key);
    if (json_is_array(value)) {
        value = json_array_get(value, column.position);
    }
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static void keep_row(struct curve *curve, struct curve_column column, size_t row)
{
    size_t size = json_array_size(curve->list);
    json_t *last_round = json_array_get(curve->list, size - 2);
    json_int_t round = round_at(column.rows, row);
    double value = value_at(column, row);
    if (isnan(value) || (last_round && json_integer_value(last_round) == round)) {
        return;
    }
    if (curve_ends_level(curve, value)) {
        json_integer_set(last_round, round);
    } else {
        curve_add(curve, json_integer(round), value);
    }
}

static double span_at(const json_t *rows, size_t row, int spans)
{
    double round = (double)round_at(rows, row);
    double end = (double)round_at(rows, json_array_size(rows) - 1) + 1;
    return floor(spans * (round / end + log(round) / log(end)) / 2);
}

static json_t *thin_column(struct curve_column column, struct curves_detail detail)
{
    struct curve curve = {json_array(), detail.digits};
    size_t count = json_array_size(column.rows);
    keep_row(&curve, column, 0);
    for (size_t row = 0; row < count;) {
        double span = span_at(column.rows, row, detail.spans);
        size_t least = row;
        size_t most = row;
        for (row++; row < count && span_at(column.rows, row, detail.spans) == span; row++) {
            least = value_at(column, row) < value_at(column, least) ? row : least;
            most = value_at(column, row) > value_at(column, most) ? row : most;
        }
        keep_row(&curve, column, least < most ? least : most);
        keep_row(&curve, column, least < most ? most : least);
    }
    keep_row(&curve, column, count - 1);
    return curve.list;
}

static json_t *thin_payments(const json_t *rows, struct curves_detail detail)
{
    json_t *curves = json_array();
    size_t players = json_array_size(json_object_get(json_array_get(rows, 0), "payments"));
    for (size_t player = 0; player < players; player++) {
        document_append(&curves, thin_column((struct curve_column){rows, "payments", player}, detail));
    }
    return curves;
}

json_t *curves_of_ledger(const json_t *ledger, struct curves_detail detail)
{
    const json_t *rows = json_object_get(ledger, "rounds");
    if (json_array_size(rows) == 0) {
        return json_null();
    }
    json_t *objective = thin_column((struct curve_column){rows, "objective", 0}, detail);
    json_t *gap =
        detail.gap ? thin_column((struct curve_column){rows, "directness_gap", 0}, detail) : json_array();
    json_t *payments = detail.payments ? thin_payments(rows, detail) : json_array();
    json_t *curves = json_pack("{s:o, s:o, s:o}", "objective", objective, "gap", gap, "payments", payments);
    if (json_object_get(json_array_get(rows, 0), "profit_gain") == NULL) {
        return curves;
    }
    return document_join(curves,
                         json_pack("{s:o, s:o}", "price",
                                   thin_column((struct curve_column){rows, "mean_price", 0}, detail), "gain",
                                   thin_column((struct curve_column){rows, "profit_gain", 0}, detail)));
}

static double coordinate_at(const json_t *path, size_t point, size_t axis)
{
    return json_number_value(json_array_get(json_array_get(path, point), axis));
}

static double step_length(const json_t *path, size_t point)
{
    double across = coordinate_at(path, point, 0) - coordinate_at(path, point - 1, 0);
    double up = coordinate_at(path, point, 1) - coordinate_at(path, point - 1, 1);
    return sqrt(across * across + up * up); /* hypot would need glibc 2.35, past the wheel's tag */
}

/* The points kept are evenly spaced along the way, so a long stay at its end costs nothing. */
json_t *curves_of_path(const json_t *path, int most)
{
    size_t count = json_array_size(path);
    if (count == 0) {
        return json_null();
    }
    double length = 0;
    for (size_t point = 1; point < count; point++) {
        length += step_length(path, point);
    }
    struct curve curve = {json_array(), PATH_DIGITS};
    double since_kept = 0;
    for (size_t point = 0; point < count; point++) {
        since_kept += point > 0 ? step_length(path, point) : 0;
        if (point == 0 || point == count - 1 || since_kept > length / (most - 2)) {
            double x = round_to_digits(coordinate_at(path, point, 0), PATH_DIGITS);
            curve_add(&curve, json_real(x), coordinate_at(path, point, 1));
            since_kept = 0;
        }
    }
    return curve.list;
}
