#include "cli/output/target_files.h"

#include "cli/files.h"
#include "cli/output/print.h"
#include "protocol/document.h"
#include "protocol/fields.h"

static void end_row(struct buffer *csv)
{
    if (csv->size > 0) {
        csv->data[csv->size - 1] = '\n';
    }
}

/* The first row also gives the heading. */
static void append_row(struct buffer *csv, json_t *row)
{
    bool is_first = csv->size == 0;
    for (void *at = json_object_iter(row); is_first && at; at = json_object_iter_next(row, at)) {
        buffer_printf(csv, "%s,", json_object_iter_key(at));
    }
    end_row(csv);
    for (void *at = json_object_iter(row); at; at = json_object_iter_next(row, at)) {
        print_append_cell(csv, json_object_iter_value(at));
    }
    end_row(csv);
    csv->failed |= row == NULL;
}

static enum status write_advice(const char *folder, const json_t *decisions, struct error *error)
{
    SCOPED(buffer_free) struct buffer csv = {0};
    buffer_append_text(&csv, "player,name,infoset,given,reach,action,probability\n");
    for (size_t i = 0; i < json_array_size(decisions); i++) {
        const json_t *decision = json_array_get(decisions, i);
        const json_t *actions = json_object_get(decision, "actions");
        for (size_t j = 0; j < json_array_size(actions); j++) {
            static const char *const keys[] = {"player", "name", "infoset", "given", "reach"};
            for (size_t key = 0; key < sizeof keys / sizeof *keys; key++) {
                print_append_cell(&csv, json_object_get(decision, keys[key]));
            }
            print_append_cell(&csv, json_object_get(json_array_get(actions, j), "action"));
            print_append_cell(&csv, json_object_get(json_array_get(actions, j), "probability"));
            end_row(&csv);
        }
    }
    return file_write(folder, "advice.csv", &csv, error);
}

static enum status write_prices(const char *folder, const json_t *equilibrium, struct error *error)
{
    const json_t *prices = json_object_get(equilibrium, "prices");
    SCOPED(buffer_free) struct buffer csv = {0};
    buffer_append_text(&csv, "player,price,deviation_gain\n");
    for (size_t i = 0; i < json_array_size(prices); i++) {
        buffer_printf(&csv, "%zu,", i + 1);
        print_append_cell(&csv, json_array_get(prices, i));
        print_append_cell(&csv, json_array_get(json_object_get(equilibrium, "deviation_gains"), i));
        end_row(&csv);
    }
    return file_write(folder, "prices.csv", &csv, error);
}

static enum status write_counts(const char *folder, const json_t *counts, struct error *error)
{
    SCOPED(buffer_free) struct buffer csv = {0};
    for (size_t i = 0; i < json_array_size(counts); i++) {
        append_row(&csv, json_array_get(counts, i));
    }
    return file_write(folder, "counts.csv", &csv, error);
}

static bool is_off_the_globe(const json_t *geometry)
{
    const json_t *points = json_object_get(geometry, "coordinates");
    bool is_off = false;
    for (size_t i = 0; i < json_array_size(points); i++) {
        const json_t *point = json_array_get(points, i);
        is_off |= fabs(json_number_value(json_array_get(point, 0))) > 180 ||
                  fabs(json_number_value(json_array_get(point, 1))) > 90;
    }
    return is_off;
}

static enum status write_links(const char *folder, const json_t *links, struct error *error)
{
    const json_t *features = json_object_get(links, "features");
    SCOPED(buffer_free) struct buffer text = {0};
    bool lacks_places = false;
    bool is_projected = false;
    for (size_t i = 0; i < json_array_size(features); i++) {
        const json_t *feature = json_array_get(features, i);
        append_row(&text, json_object_get(feature, "properties"));
        lacks_places |= field_get(feature, "geometry") == NULL;
        is_projected |= is_off_the_globe(field_get(feature, "geometry"));
    }
    TRY(file_write(folder, "links.csv", &text, error));
    if (lacks_places) {
        print_notice(
            "links whose nodes have no coordinates have no geometry in links.geojson; --nodes names a "
            "file with them");
    }
    if (is_projected && !field_get(links, "crs")) {
        print_notice(
            "the coordinates in links.geojson are the files' own, and no longitudes and latitudes; tell "
            "your map program their system");
    }
    buffer_clear(&text);
    document_write(links, JSON_COMPACT, &text);
    buffer_append_text(&text, "\n");
    return file_write(folder, "links.geojson", &text, error);
}

enum status target_files_write(const char *folder, const json_t *equilibrium, struct error *error)
{
    TRY(write_advice(folder, json_object_get(equilibrium, "advice"), error));
    TRY(write_prices(folder, equilibrium, error));
    if (field_get(equilibrium, "counts")) {
        TRY(write_counts(folder, json_object_get(equilibrium, "counts"), error));
    }
    return field_get(equilibrium, "links") ? write_links(folder, json_object_get(equilibrium, "links"), error)
                                           : STATUS_OK;
}
