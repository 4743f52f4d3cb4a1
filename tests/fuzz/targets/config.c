/* The daemon's config file, in any encoding. Whatever it sets must be in the setting's range. */
#include "common/text/text.h"
#include "config/load.h"
#include "fuzz/support/fuzz.h"

static void check_setting(const struct config *config, const struct daemon_setting *setting)
{
    const void *member = (const char *)config + setting->offset;
    if (setting->kind == SETTING_TEXT || setting->kind == SETTING_SECRET) {
        REQUIRE(memchr(member, '\0', CONFIG_TEXT_SIZE) != NULL);
    } else if (setting->kind == SETTING_SECONDS) {
        REQUIRE(*(const double *)member > 0 && *(const double *)member <= setting->most);
    } else if (setting->kind == SETTING_COUNT || setting->kind == SETTING_BYTES) {
        REQUIRE(*(const int64_t *)member > 0 && (double)*(const int64_t *)member <= setting->most);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error = {0};
    struct buffer decoded = buffer_make(BUFFER_LARGE);
    if (fuzz_accepted(text_decode(data, size, &decoded, &error), &error)) {
        char *text = fuzz_text((const uint8_t *)buffer_text(&decoded), decoded.size);
        struct config config;
        config_set_defaults(&config);
        enum status status = config_apply_text(&config, text, &error);
        REQUIRE(status == STATUS_OK || error.line > 0);
        fuzz_accepted(status, &error);
        for (size_t i = 0; setting_at(i) != NULL; i++) {
            check_setting(&config, setting_at(i));
        }
        free(text);
    }
    buffer_free(&decoded);
    return 0;
}
