/* The file format below the public calls: numbers, digests, and how the format may grow. */
#include "base/digest.h"
#include "io/saved/header.h"
#include "io/saved/records.h"
#include "run/provenance.h"
#include "saved.h"

static uint64_t digest_in_pieces(const char *text, size_t piece) {
    swg_digest digest = {0};
    for (size_t left = strlen(text), n; left; left -= n, text += n)
        swg_digest_add(&digest, text, n = piece < left ? piece : left);
    return swg_digest_value(&digest);
}

static void digests_are_xxh64(void **state) {
    (void)state;
    for (size_t piece = 1; piece < 50; piece++) {
        assert_int_equal(digest_in_pieces("", piece), 0xef46db3751d8e999);
        assert_int_equal(digest_in_pieces("abc", piece), 0x44bc2cf5ad770999);
        assert_int_equal(digest_in_pieces("The quick brown fox jumps over the lazy dog", piece),
                         0x0b242d361fda71bc);
    }
}

static swg_cursor cursor_on(const char *bytes, size_t n) {
    return swg_chunk_cursor(&(swg_record_chunk){(const unsigned char *)bytes, n, 0}, NULL);
}

static void numbers_have_the_specified_bytes(void **state) {
    (void)state;
    static const char expected[] = "\xac\x02"
                                   "\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01"
                                   "\xfd\x07"
                                   "\0\0\0\0\0\0\xf0\x3f";
    swg_text out = {0};
    swg_put_number(&out, 300);
    swg_put_number(&out, UINT64_MAX);
    swg_put_signed(&out, -511);
    swg_put_doubles(&out, &(double){1}, 1);
    assert_int_equal(out.n, sizeof expected - 1);
    assert_memory_equal(out.at, expected, out.n);

    swg_cursor in = cursor_on(out.at, out.n);
    assert_int_equal(swg_get_number(&in), 300);
    assert_int_equal(swg_get_number(&in), UINT64_MAX);
    assert_int_equal(swg_get_signed(&in), -511);
    assert_true(swg_get_any_double(&in) == 1);
    assert_ok(swg_cursor_finish(&in));
    assert_int_equal(swg_get_number(&in), 0);
    assert_fails(swg_cursor_status(&in), SWAGE_INVALID, "ends too early");
    swg_text_release(&out);

    in = cursor_on("\xff\xff\xff\xff\xff\xff\xff\xff\xff\x02", 10);
    swg_get_number(&in);
    assert_fails(swg_cursor_status(&in), SWAGE_INVALID, "too large");
}

static swage_status load_rates_with_field(swage_run *run, int tag) {
    swg_record_writer writer = {0};
    swage_record record;
    assert_ok(swg_record_begin(&writer, SWAGE_RECORD_RATES));
    swg_put_number(&writer.chunk, 0);
    swg_put_number(&writer.chunk, tag);
    swg_put_text(&writer.chunk, "of a later release");
    assert_ok(swg_record_deliver(&writer, swg_record_end(&writer), &record));
    const swage_status status = swage_load_record(run, &record, false, NULL);
    free(record.bytes);
    return status;
}

static void later_fields_are_skipped_or_refused(void **state) {
    (void)state;
    swage_run *run = NULL;
    assert_ok(swage_run_new(&run));
    assert_ok(load_rates_with_field(run, 7));
    assert_fails(load_rates_with_field(run, 8), SWAGE_INVALID, "later release");
    swage_run_free(run);
}

static void save_with_later_record(const swage_run *run, bool optional) {
    swage_writer *writer = NULL;
    assert_ok(swage_writer_open("later.swage", &writer));
    assert_ok(swg_write_settings(writer, run));
    assert_ok(swg_record_begin(&writer->records, optional ? 1001 : 1000));
    swg_put_text(&writer->records.chunk, "of a later release");
    assert_ok(swg_record_end(&writer->records));
    assert_ok(swg_writer_list(writer, "", 0));
    assert_ok(swg_writer_commit(writer));
    swage_writer_free(writer);
}

static void later_records_are_skipped_or_refused(void **state) {
    (void)state;
    swage_run *run = NULL;
    messages log = {0};
    assert_ok(swage_run_new(&run));
    save_with_later_record(run, true);
    assert_ok(swage_load_file(run, "later.swage", NULL, false));
    cJSON_Delete(describe_file("later.swage"));
    assert_ok(
        swage_merge_files("sum.swage", (const char *[]){"later.swage"}, 1, gather_message, &log));
    assert_non_null(strstr(log.text, "is left out"));
    save_with_later_record(run, false);
    assert_fails(swage_load_file(run, "later.swage", NULL, false), SWAGE_INVALID, "later release");
    swage_run_free(run);
}

static void a_fit_does_not_fill_the_provenance(void **state) {
    (void)state;
    swage_run *run = NULL;
    char text[32];
    assert_ok(swage_run_new(&run));
    assert_ok(swg_note_card(run, "card", "caf\xe9.yml", "first"));
    for (int i = 0; i < 4200; i++) {
        swg_format(text, sizeof text, "%d", i);
        assert_ok(swg_note_card(run, "options", NULL, text));
    }
    assert_ok(swage_save_file(run, "fit.swage"));
    cJSON *json = describe_file("fit.swage");
    const cJSON *cards = json_at(json, "cards");
    assert_int_equal(cJSON_GetArraySize(cards), 4096);
    assert_string_equal(json_text(cards->child, "name"), "caf\xef\xbf\xbd.yml");
    assert_string_equal(json_text(cJSON_GetArrayItem(cards, 4095), "text"), "4199");
    cJSON_Delete(json);
    swage_run_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(digests_are_xxh64),
        cmocka_unit_test(numbers_have_the_specified_bytes),
        cmocka_unit_test(later_fields_are_skipped_or_refused),
        cmocka_unit_test(later_records_are_skipped_or_refused),
        cmocka_unit_test(a_fit_does_not_fill_the_provenance),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
