/* Whole, joined and damaged gzip data, read as a stream with ISA-L or zlib, against zlib itself. */
#include <zlib.h>

#include "base/array.h"
#include "io/stream.h"
#include "support.h"

enum { TEXT = 3000, LONG_TEXT = 400000, GZIP = 16 + MAX_WBITS };

static void make_text(swg_text *text, size_t n) {
    for (uint64_t seed = 1; text->n < n; seed = seed * 6364136223846793005U + 1442695040888963407U)
        swg_text_printf(text, "P %u 0.%u\n", (unsigned)(seed >> 58), (unsigned)(seed >> 50));
}

static void add_member(swg_text *file, const swg_text *text, int level) {
    char name[] = "events.hepmc";
    gz_header header = {.name = (Bytef *)name, .hcrc = 1};
    z_stream z = {0};
    assert_int_equal(deflateInit2(&z, level, Z_DEFLATED, GZIP, 8, Z_DEFAULT_STRATEGY), Z_OK);
    deflateSetHeader(&z, &header);
    const size_t room = deflateBound(&z, text->n) + 64;
    assert_true(SWG_RESERVE(*file, file->n + room));
    z.next_in = (Bytef *)text->at;
    z.avail_in = (uInt)text->n;
    z.next_out = (Bytef *)file->at + file->n;
    z.avail_out = (uInt)room;
    assert_int_equal(deflate(&z, Z_FINISH), Z_STREAM_END);
    file->n += room - z.avail_out;
    deflateEnd(&z);
}

static swage_status read_all(const char *bytes, size_t n, size_t step, swg_text *content) {
    swg_stream *stream;
    swage_status status = swg_stream_open_memory(bytes, n, &stream);
    content->n = 0;
    for (size_t wanted = 0; status == SWAGE_OK && content->n == wanted;)
        status = swg_stream_fill(stream, content, wanted += step);
    swg_stream_close(stream);
    return status;
}

static void test_members_are_joined(void **state) {
    (void)state;
    swg_text texts[3] = {{0}}, file = {0}, whole = {0}, content = {0};
    make_text(&texts[0], LONG_TEXT);
    make_text(&texts[2], TEXT);
    for (int i = 0; i < 12; i++) {
        add_member(&file, &texts[i % 3], i % 4 * 3);
        swg_text_append(&file, "\0\0\0\0\0\0", (size_t)i % 5); /* the padding of an archive */
        if (texts[i % 3].n > 0)
            swg_text_append(&whole, texts[i % 3].at, texts[i % 3].n);
    }
    static const size_t steps[] = {7, 4096, 1 << 22};
    for (size_t i = 0; i < COUNT(steps); i++) {
        assert_ok(read_all(file.at, file.n, steps[i], &content));
        assert_int_equal(content.n, whole.n);
        assert_memory_equal(content.at, whole.at, whole.n);
    }
    swg_text_append(&file, "junk", 4);
    assert_fails(read_all(file.at, file.n, 4096, &content), SWAGE_INVALID, "damaged");
    assert_int_equal(content.n, whole.n);
    swg_text *const all[] = {&texts[0], &texts[2], &file, &whole, &content};
    for (size_t i = 0; i < COUNT(all); i++)
        swg_text_release(all[i]);
}

static bool zlib_accepts(const swg_text *file) {
    unsigned char out[8 * TEXT];
    z_stream z = {.next_in = (Bytef *)file->at, .avail_in = (uInt)file->n, .next_out = out};
    z.avail_out = sizeof out;
    assert_int_equal(inflateInit2(&z, GZIP), Z_OK);
    const int result = inflate(&z, Z_FINISH);
    inflateEnd(&z);
    return result == Z_STREAM_END;
}

static void test_every_cut_and_every_changed_byte(void **state) {
    (void)state;
    swg_text text = {0}, file = {0}, content = {0};
    make_text(&text, TEXT);
    add_member(&file, &text, Z_DEFAULT_COMPRESSION);
    for (size_t at = 2; file.at && at < file.n; at++) {
        assert_fails(read_all(file.at, at, 1000, &content), SWAGE_INVALID, "truncated");
        assert_true(content.n <= text.n);
        assert_memory_equal(content.at, text.at, content.n);
        const unsigned char bit = (unsigned char)(1U << at % 8);
        ((unsigned char *)file.at)[at] ^= bit;
        assert_int_equal(read_all(file.at, file.n, 1000, &content),
                         zlib_accepts(&file) ? SWAGE_OK : SWAGE_INVALID);
        ((unsigned char *)file.at)[at] ^= bit;
    }
    swg_text_release(&text);
    swg_text_release(&file);
    swg_text_release(&content);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_members_are_joined),
                                       cmocka_unit_test(test_every_cut_and_every_changed_byte)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
