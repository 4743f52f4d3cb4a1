#include <string.h>
#include <uchar.h>

#include "common/array.h"
#include "common/text/text.h"
#include "reading.h"
#include "support/check.h"

#define SAMPLE "Zo\u00EB \u20AC\r\nx\ry\n\U0001F600"
#define DECODED "Zo\u00EB \u20AC\nx\ny\n\U0001F600"

static void check_decodes(const void *bytes, size_t size, const char *expected)
{
    struct buffer text = buffer_make(BUFFER_LARGE);
    struct error error = {0};
    assert_ok(text_decode(bytes, size, &text, &error), &error);
    assert_string_equal(buffer_text(&text), expected);
    assert_int_equal(text_is_decoded(bytes, size), size == text.size && memcmp(bytes, expected, size) == 0);
    buffer_free(&text);
}

/* `marked` starts with a byte-order mark. Tries it with and without, in both byte orders. */
static void check_wide(const void *marked, size_t size, size_t unit)
{
    unsigned char swapped[128];
    for (size_t at = 0; at < size; at++) {
        swapped[at] = ((const unsigned char *)marked)[at ^ (unit - 1)];
    }
    for (size_t skip = 0; skip <= unit; skip += unit) {
        check_decodes((const char *)marked + skip, size - skip, DECODED);
        check_decodes(swapped + skip, size - skip, DECODED);
    }
}

static void unicode_is_decoded(void **state)
{
    (void)state;
    static const char16_t utf16[] = u"\uFEFF" SAMPLE;
    static const char32_t utf32[] = U"\uFEFF" SAMPLE;
    check_wide(utf16, sizeof utf16 - sizeof utf16[0], sizeof utf16[0]);
    check_wide(utf32, sizeof utf32 - sizeof utf32[0], sizeof utf32[0]);
    check_decodes(u"\uFEFFx\xD800y", 8, "x\uFFFDy");
}

static void narrow_text_is_decoded(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", ""},
        {DECODED, DECODED},
        {SAMPLE, DECODED},
        {"\uFEFF" SAMPLE, DECODED},
        {"\uFEFF\uFEFFx", "x"},
        {"Zo\xEB \x80\x93", "Zo\u00EB \u20AC\u201C"},
        {"x\r\n\x1A", "x\n"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        check_decodes(cases[i][0], strlen(cases[i][0]), cases[i][1]);
    }
}

static void long_text_is_decoded_whole(void **state)
{
    (void)state;
    struct buffer bytes = buffer_make(BUFFER_LARGE);
    struct buffer expected = buffer_make(BUFFER_LARGE);
    for (int line = 0; line < 5000; line++) {
        buffer_printf(&bytes, "%d\x80\r\n", line);
        buffer_printf(&expected, "%d\u20AC\n", line);
    }
    check_decodes(bytes.data, bytes.size, expected.data);
    buffer_free(&bytes);
    buffer_free(&expected);
}

static void check_reads(const void *bytes, size_t size, const char *expected)
{
    struct buffer result = buffer_make(BUFFER_LARGE);
    reading_describe(bytes, size, &result);
    assert_string_equal(buffer_text(&result), expected);
    buffer_free(&result);
}

static void files_are_decoded_before_they_are_read(void **state)
{
    (void)state;
    static const char16_t table[] = u"\uFEFF\t\u00E9\r\n\u00F8\t1, 2\r\n";
    check_reads(table, sizeof table - 2, "strategic 1{\u00F8} 2{\u00E9} pays 1,2");
    check_reads(table, sizeof table - 3, "the file is cut off in the middle of a UTF-16 character");
    static const char bad[] = "\uFEFFNFG 1 R \"\"\r\n{ \"A\" }\r{ 1 }\r\nx";
    check_reads(bad, sizeof bad - 1, "line 4: expected a payoff, found \"x\"");
    check_reads("plain text\0and more of it", 25, "expected a text file, found binary data");
    check_reads(
        "PK\3\4\x14\0\6\0\b\0\0\0!\0\xA4\xC9\xF1\xE2\x99\xAA", 20,
        "this is a zip file, such as an .xlsx or .ods workbook, which is not read: save its sheet as CSV");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unicode_is_decoded),
        cmocka_unit_test(narrow_text_is_decoded),
        cmocka_unit_test(long_text_is_decoded_whole),
        cmocka_unit_test(files_are_decoded_before_they_are_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
