/* A round's offer. */
#include <inttypes.h>
#include <string.h>

#include "common/array.h"
#include "common/text/number.h"
#include "protocol/messages/wire.h"

static const char *const form_names[] = {
    [PAYMENT_NONE] = "none",           [PAYMENT_PER_PLAY] = "per_play",         [PAYMENT_SANDBOX] = "sandbox",
    [PAYMENT_EXPLORING] = "exploring", [PAYMENT_PER_SEQUENCE] = "per_sequence", [PAYMENT_UNKNOWN] = "unknown",
};

/* The text needs no escaping in JSON. */
static void describe(const struct offer *offer, struct buffer *text)
{
    const char *loss =
        "what your play would get if the others obeyed, less what it gets, raised so that it is "
        "never negative";
    switch (offer->form) {
    case PAYMENT_NONE:
        buffer_append_text(text, "Nothing is paid.");
        break;
    case PAYMENT_PER_PLAY:
        buffer_printf(
            text,
            "On each play you get %.6g if nobody leaves the advice, %.6g if somebody else leaves it "
            "and you do not, and 0 if you leave it.",
            offer->bonus, offer->compensation);
        break;
    case PAYMENT_SANDBOX:
        buffer_printf(text, "You get %.6g times your strategy's product with the obedient one, plus %s.",
                      offer->bonus, loss);
        break;
    case PAYMENT_EXPLORING:
        buffer_printf(
            text,
            "On each play you get %s. But with chance %.6g the advice is uniform, and your payoff is "
            "topped up to the game's largest, with %.6g more if you obey.",
            loss, offer->alpha, offer->bonus);
        break;
    case PAYMENT_PER_SEQUENCE:
    case PAYMENT_UNKNOWN:
        buffer_printf(text,
                      "On each play you get the amount for your last choice, at most %.6g. Add /payments to "
                      "your seat's address for the amounts.",
                      offer->most);
        break;
    }
    if (offer->cut > 0 && (offer->form == PAYMENT_SANDBOX || offer->form == PAYMENT_EXPLORING)) {
        buffer_printf(text, " Of each amount that is not given here as a number, you get the share %.6g.",
                      1 - offer->cut);
    }
    if (offer->posted && offer->form != PAYMENT_PER_SEQUENCE) {
        buffer_append_text(
            text, " Obeying also brings the posted prices. Add /payments to your seat's address for them.");
    }
}

void offer_encode(const struct offer *offer, const char *recommendations, enum encoding encoding,
                  struct buffer *bytes)
{
    if (encoding == ENCODING_BINARY) {
        buffer_put_u64(bytes, (uint64_t)offer->round);
        buffer_put_u64(bytes, offer->form);
        buffer_put_f64(bytes, offer->alpha);
        buffer_put_f64(bytes, offer->bonus);
        buffer_put_f64(bytes, offer->compensation);
        buffer_put_f64(bytes, offer->most);
        return;
    }
    buffer_printf(bytes, "{\"round\":%" PRId64 ",\"finished\":%s,\"alpha\":%s,", offer->round,
                  offer->round == 0 ? "true" : "false", number_format(offer->alpha).text);
    buffer_printf(bytes, "\"payment\":{\"form\":\"%s\",\"bonus\":%s,\"compensation\":%s,\"most\":%s,",
                  form_names[offer->form], number_format(offer->bonus).text,
                  number_format(offer->compensation).text, number_format(offer->most).text);
    if (offer->cut > 0) {
        buffer_printf(bytes, "\"cut\":%s,", number_format(offer->cut).text);
    }
    if (offer->posted) {
        buffer_append_text(bytes, "\"posted\":true,");
    }
    buffer_append_text(bytes, "\"description\":\"");
    describe(offer, bytes);
    buffer_append_text(bytes, "\"},\"recommendations\":");
    buffer_append_text(bytes, recommendations && offer->round != 0 ? recommendations : "[]");
    buffer_append_text(bytes, "}");
}

bool offer_read_binary(struct cursor *bytes, struct offer *offer)
{
    *offer = (struct offer){.round = (int64_t)cursor_u64(bytes)};
    uint64_t form = cursor_u64(bytes);
    offer->form = form < ARRAY_LENGTH(form_names) ? (enum payment_form)form : PAYMENT_UNKNOWN;
    offer->alpha = cursor_f64(bytes);
    offer->bonus = cursor_f64(bytes);
    offer->compensation = cursor_f64(bytes);
    offer->most = cursor_f64(bytes);
    return !bytes->failed && offer->round >= 0;
}

bool offer_read_json(const json_t *document, struct offer *offer)
{
    const char *form = NULL;
    *offer = (struct offer){0};
    if (json_unpack((json_t *)document, "{s:F, s:{s:s, s:F, s:F, s:F}}", "alpha", &offer->alpha, "payment",
                    "form", &form, "bonus", &offer->bonus, "compensation", &offer->compensation, "most",
                    &offer->most) != 0 ||
        !wire_read_whole(json_object_get(document, "round"), 0x1p53, &offer->round)) {
        return false;
    }
    offer->form = PAYMENT_UNKNOWN;
    for (size_t i = 0; i < ARRAY_LENGTH(form_names); i++) {
        if (strcmp(form, form_names[i]) == 0) {
            offer->form = (enum payment_form)i;
        }
    }
    return true;
}

enum status offer_decode(enum encoding encoding, const char *bytes, size_t size, struct offer *offer,
                         struct error *error)
{
    bool valid = false;
    if (encoding == ENCODING_BINARY) {
        struct cursor cursor = cursor_make(bytes, size);
        valid = offer_read_binary(&cursor, offer) && cursor.left == 0;
    } else {
        json_auto_t *document = json_loadb(bytes, size, JSON_DECODE_INT_AS_REAL, NULL);
        valid = offer_read_json(document, offer);
    }
    return valid ? STATUS_OK : error_set(error, STATUS_FAILED, "the mediator's offer is malformed");
}
