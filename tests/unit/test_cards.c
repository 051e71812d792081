/* Cards: what they set, what is written back, and what a mistake is told. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/decode.h"
#include "io/card/node.h"
#include "support.h"

#define SCHEMES                                                                                    \
    "FormFactors:\n"                                                                               \
    "  NumeratorSchemes:\n"                                                                        \
    "    Nominal: {BD*: BLPRVar, BD: BGL_old}\n"                                                   \
    "  Denominator: {BD*: ISGW2, BD: CLN}\n"

#define SPECIALIZATION                                                                             \
    "WCSpecializations:\n"                                                                         \
    "  LQ:\n"                                                                                      \
    "    BtoCTauNu: {g: {S_qLlL: 1, T_qLlL: [0.125, -1e-7]}, Coords: [g], Origin: {SM: 1}}\n"

static int set_up(void **state) {
    *state = new_run();
    return 0;
}

static int tear_down(void **state) {
    swage_run_free(*state);
    return 0;
}

static void read_card(swage_run *run, const char *text) {
    assert_ok(swage_read_card_text(run, text, "card.yml"));
}

static swage_value option(const swage_run *run, const char *group, const char *name) {
    swage_value value;
    assert_ok(swage_get_option(run, group, name, &value, NULL, NULL));
    return value;
}

static swage_complex parameter(swage_run *run, swage_side side, const char *group,
                               const char *name) {
    swage_complex value;
    assert_ok(swage_point_get(swage_run_point(run, side), group, name, &value));
    return value;
}

static void assert_has(const char *text, const char *words) {
    require(strstr(text, words), "no '%s' in: %s", words, text);
}

static void assert_header_has(const swage_run *run, const char *words, bool expected) {
    char *text;
    assert_ok(swage_write_card(run, &text));
    require(!strstr(text, words) == !expected, "'%s' in: %s", words, text);
    swage_free(text);
}

/* ---- Round trips ---- */

static void header_reads_back(void **state) {
    read_card(
        *state,
        "Processes: {Include: [[BD*TauNu, D*DPi], BDMuNu], Forbid: [B+D0barMuNu]}\n"
        "PurePSVertices: {Numerator: [TauMuNuNu], Denominator: [D*DGamma]}\n" SCHEMES SPECIALIZATION
        "  Fixed: {BtoCMuNu: {Coords: ~}}\n");
    char *first, *second;
    assert_ok(swage_write_card(*state, &first));
    assert_has(first,
               "  Include:\n    - [BD*TauNu, D*DPi]\n    - BDMuNu\n  Forbid:\n    - B+D0bar");
    assert_has(first, "    Nominal:\n      BD: BGL_old\n      BD*: BLPRVar\n  Denominator:\n");
    assert_has(first, "  Numerator:\n    - TauMuNuNu\n  Denominator:\n    - D*DGamma\n");
    assert_has(first, "Origin: [[1, 0], [0, 0],");
    assert_has(first, "[0.125, -1.0e-07]");
    swage_run *copy = new_run();
    read_card(copy, first);
    assert_ok(swage_write_card(copy, &second));
    assert_string_equal(first, second);
    swage_free(first);
    swage_free(second);
    swage_run_free(copy);
}

static void options_read_back(void **state) {
    read_card(*state, SCHEMES SPECIALIZATION
              "Options:\n"
              "  Hammer: {Units: MeV}\n"
              "  BtoDBGL_old: {ap: [0.1, 0.30000000000000004], Vary: ['ap[1]'], VaryErrors: 0.5}\n"
              "  BtoD*BLPRVar: {ErrNames: [y, '1', 'a: b'], y: 0.25}\n"
              "  BtoCTauNu: {S_qLlL: [0, 0.5]}\n"
              "  BtoCTauNu@LQ: {g: [1, 2]}\n"
              "  Denominator: {BtoCTauNu: {S_qLlL: 0, T_qLlL: 0.1}}\n"
              "  Masses: {D*+: 2.02}\n");
    char *first, *second;
    assert_ok(swage_write_options(*state, NULL, SWAGE_OPTIONS_EXPLAINED, &first));
    swage_run *copy = new_run();
    read_card(copy, SCHEMES SPECIALIZATION);
    assert_ok(swage_read_options_text(copy, first, NULL));
    assert_ok(swage_write_options(copy, NULL, SWAGE_OPTIONS_EXPLAINED, &second));
    assert_string_equal(first, second);
    assert_close(option(copy, "BtoDBGL_old", "ap").numbers[1], 0.1 + 0.2, 0);
    assert_close(parameter(copy, SWAGE_NUMERATOR, "BtoD*BLPRVar", "y").re, 0.25, 0);
    assert_close(parameter(copy, SWAGE_NUMERATOR, "BtoCTauNu@LQ", "g").im, 2, 0);
    assert_close(parameter(copy, SWAGE_NUMERATOR, "BtoCTauNu", "S_qLlL").im, 0.5, 0);
    assert_close(parameter(copy, SWAGE_DENOMINATOR, "BtoCTauNu", "S_qLlL").im, 0, 0);
    assert_close(parameter(copy, SWAGE_DENOMINATOR, "BtoCTauNu", "T_qLlL").re, 0.1, 0);
    assert_close(swage_mass(copy, -413), 2.02, 0);
    assert_close(swage_unit(copy), 1e-3, 0);
    swage_free(first);
    swage_free(second);
    swage_run_free(copy);
}

static void one_group_is_written(void **state) {
    char *text;
    assert_ok(swage_read_options_text(*state, "BtoD*CLN: {RhoSq: 2}", NULL));
    assert_ok(swage_write_options(*state, "BtoD*CLN", 0, &text));
    assert_has(text, "\n  RhoSq: 2\n");
    assert_null(strchr(text, '#'));
    swage_free(text);
    assert_ok(swage_write_options(*state, "BtoD*CLN",
                                  SWAGE_OPTIONS_DEFAULTS | SWAGE_OPTIONS_EXPLAINED, &text));
    assert_has(text, "\n  RhoSq: 1.207  ");
    assert_has(text, "  # ");
    swage_free(text);
    assert_fails(swage_write_options(*state, "BtoD*CNL", 0, &text), SWAGE_UNKNOWN, "'BtoD*CLN'");
}

static void names_stay_text(void **state) {
    static const char *const names[] = {"no",    "~",    "1e3", "a: b", "#c",   "*d",
                                        "\"e\\", "f\ng", "[h",  " i ",  "Null", "\xCF\x84\xC2\xA0"};
    for (size_t i = 0; i < COUNT(names); i++)
        choose(*state, names[i], "BD", "CLN");
    char *text;
    assert_ok(swage_write_card(*state, &text));
    swage_run *copy = new_run();
    read_card(copy, text);
    for (size_t i = 0; i < COUNT(names); i++)
        assert_string_equal(swage_name(copy, SWAGE_LIST_SCHEMES, NULL, i), names[i]);
    swage_free(text);
    swage_run_free(copy);
}

/* ---- What sections do ---- */

static void order_does_not_matter(void **state) {
    swage_run *run = *state;
    read_card(run, "Options:\n"
                   "  Histos: {CalcGeneralHistogram_h: true}\n"
                   "  Numerator: {BtoCTauNu: {T_qLlL: 2}}\n"
                   "  BtoCTauNu: {T_qLlL: 1}\n"
                   "  BtoDBGL_old: {s: 3, ErrNames: [s], Vary: ['ap[4]'], ap: [1, 2, 3, 4, 5]}\n"
                   "Histograms: {h: {Specialize: LQ, Axes: [{Of: q2, Edges: [0, 1]}]}}\n"
                   "Weights: {Specialize: [LQ]}\n" SPECIALIZATION SCHEMES);
    assert_close(parameter(run, SWAGE_NUMERATOR, "BtoCTauNu", "T_qLlL").re, 2, 0);
    assert_close(parameter(run, SWAGE_DENOMINATOR, "BtoCTauNu", "T_qLlL").re, 1, 0);
    assert_close(parameter(run, SWAGE_NUMERATOR, "BtoDBGL_old", "s").re, 3, 0);
    assert_string_equal(swage_name(run, SWAGE_LIST_WEIGHT_SPECIALIZATIONS, NULL, 0), "LQ");
    assert_string_equal(swage_name(run, SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS, "h", 0), "");
    assert_string_equal(swage_name(run, SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS, "h", 1), "LQ");
}

static void a_section_replaces_the_old_one(void **state) {
    read_card(*state, "Include: [BDMuNu]\nForbid: [B+D0barMuNu]\n" SCHEMES SPECIALIZATION);
    assert_header_has(*state, "B+D0barMuNu", true);
    read_card(*state, "Processes: {Include: [BDTauNu]}\nWCSpecializations: ~");
    assert_header_has(*state, "MuNu", false);
    assert_header_has(*state, "LQ", false);
    assert_header_has(*state, "ISGW2", true);
    read_card(*state, "FormFactors: {NumeratorSchemes: {Other: {BD: CLN}}, Denominator: ~}");
    assert_header_has(*state, "Nominal", false);
    assert_header_has(*state, "ISGW2", false);
    assert_fails(swage_read_card_text(*state, "Processes: {Include: BDMuNu}", NULL), SWAGE_INVALID,
                 "Include must be a list");
    assert_header_has(*state, "BDTauNu", true);
}

static void histograms_get_their_settings(void **state) {
    read_card(*state, SCHEMES SPECIALIZATION
              "Histograms:\n"
              "  plain: {Axes: [{Of: truth:q2, Bins: 4.0, Range: [3, 11]}]}\n"
              "  full:\n"
              "    Axes: [{Of: q2, Bins: 2, Range: [0, 1]}, {Of: e_l, Edges: [0,1,2,4]}]\n"
              "    Errors: specialized\n"
              "    Flow: on\n"
              "    Collapse: no\n"
              "    UpperEdge: True\n"
              "    Fix: {BtoD*BLPRVar: ~}\n"
              "    Projections: {energy: e_l}\n"
              "  Total Sum of Weights: {Errors: true}\n");
    swage_histogram_info info;
    assert_ok(swage_describe_histogram(*state, "plain", &info));
    assert_int_equal(info.flags, SWAGE_HISTOGRAM_COLLAPSE);
    assert_string_equal(info.axes[0].of, "truth:q2");
    assert_close(info.axes[0].edges[1], 5, 0);
    assert_ok(swage_describe_histogram(*state, "energy", &info));
    assert_int_equal(info.flags, SWAGE_HISTOGRAM_SPECIALIZED_ERRORS | SWAGE_HISTOGRAM_FLOW |
                                     SWAGE_HISTOGRAM_UPPER_EDGE);
    assert_int_equal(info.n_bins, 5);
    assert_ok(swage_describe_histogram(*state, SWAGE_TOTAL_HISTOGRAM, &info));
    assert_true(info.flags & SWAGE_HISTOGRAM_ERRORS);
}

static void count_message(void *context, swage_level level, const char *message) {
    (void)level;
    (void)message;
    ++*(int *)context;
}

static void a_lenient_run_only_warns(void **state) {
    int messages = 0;
    swage_set_log(*state, count_message, &messages, SWAGE_WARNING, 0);
    read_card(*state, "Include: [BDMuNu]");
    read_card(*state, "Extra: 1\nProcesses: {Include: BDTauNu}\n"
                      "Options: {BtoDCLN: {Old: 1, RhoSq: 2}, Swage: {Lenient: true}}");
    assert_ok(swage_start(*state));
    assert_int_equal(messages, 4); /* the last: no scheme uses BtoDCLN */
    assert_header_has(*state, "BDMuNu", true);
    assert_close(option(*state, "BtoDCLN", "RhoSq").numbers[0], 2, 0);
    assert_fails(swage_read_options_text(*state, "BtoDCLN: {RhoSq: high}", NULL), SWAGE_INVALID,
                 "options:1: RhoSq must be a finite number");
}

/* ---- Mistakes ---- */

#define AXIS(text) "Histograms:\n  h:\n    Axes:\n      - " text "\n"
#define CLN(text) "Options:\n  BtoD*CLN:" text "\n"
#define BGL(text) "Options:\n  BtoD*BGLVar:\n    " text "\n"

static const struct mistake {
    const char *card;
    int line;
    const char *words;
} mistakes[] = {
    {"\nProcess: {}", 2, "did you mean 'Processes'"},
    {"BtoD*CLN: {RhoSq: 1}", 1, "under 'Options'"},
    {"Processes:\n  Incude: [BDMuNu]", 2, "did you mean 'Include'"},
    {"Processes:\nInclude: [BDMuNu]", 2, "indent it"},
    {"Include:\n  - BDMuNu\n  - BD*TuaNu", 3, "BD*TauNu"},
    {"PurePSVertices:\n  Numerator: [TauMuNu]", 2, "TauMuNu"},
    {"FormFactors:\n  Denominator:\n    BD: CLN\n    BD*: ISWG2", 4, "did you mean 'ISGW2'"},
    {"FormFactors:\n  Denominator: {BD*:CLN}", 2, "a colon needs a space"},
    {"FormFactors:\n  NumeratorSchemes:\n    Denominator: {BD: CLN}", 3, "beside"},
    {CLN("\n    Rhosq: 1"), 3, "did you mean 'RhoSq'"},
    {"Options:\n  BtoD*CNL: {RhoSq: 1}", 2, "did you mean 'BtoD*CLN'"},
    {"Options:\n  BtoCTauNu:\n    T_qLL: 1", 3, "did you mean 'T_qLlL'"},
    {"Options:\n  Numerator:\n    BtoCTauNu: {S_qLLl: 1}", 3, "did you mean 'S_qLlL'"},
    {"Options:\n  BtoCTauNu: {T_qLlL: 1+2i}", 2, "[re, im]"},
    {"Options:\n  Swage: {Normalize: 2}", 2, "true or false"},
    {CLN(" {RhoSq: nan}"), 2, "finite"},
    {CLN(" {RhoSq: 1e999}"), 2, "finite"},
    {CLN(" {RhoSq: }"), 2, "is empty"},
    {CLN(" {RhoSq: \xE2\x88\x92"
         "1}"),
     2, "minus sign"},
    {CLN("\n    RhoSq: 1\n    RhoSq: 2"), 4, "twice, first on line 3"},
    {CLN("\n    RhoSq: 1,3"), 3, "decimal point"},
    {CLN(" {RhoSq: 1,3, R1: 1,2}"), 2, "decimal comma"},
    {BGL("avec: [0,5, 1]"), 3, "decimal comma"},
    {BGL("avec: [0, -1,5e-3]"), 3, "decimal comma"},
    {BGL("avec: [0,05]"), 3, "decimal comma"},
    {BGL("avec: [0,5; 1,5]"), 3, "decimal comma"},
    {CLN("\n    Vary: [avec[1]]"), 3, "needs its quotes"},
    {BGL("abcdmatrix: [[1, 2],\n      [3]]"), 4, "the first has 2"},
    {SPECIALIZATION "    BtoCMuNu: {Coords: [x], Orign: {SM: 1}}", 4, "did you mean 'Origin'"},
    {SPECIALIZATION "Weights: {Specialize: lq}", 4, "did you mean 'LQ'"},
    {AXIS("{Of: q2, Bin: 3, Range: [0, 1]}"), 4, "did you mean 'Bins'"},
    {AXIS("{Of: q2, Bins: 3}"), 4, "both Bins and Range"},
    {AXIS("{Of: q2, Bins: 2.5, Range: [0, 1]}"), 4, "whole number"},
    {AXIS("{Of: q2, Bins: 1e12, Range: [0, 1]}"), 4, "use fewer"},
    {AXIS("{Of: q2, Bins: 3, Range: [0,1,5]}"), 4, "has 3 numbers"},
    {AXIS("{Of: q2, Edges: [1, 0]}"), 2, "increas"},
    {AXIS("{Of: q2, Edges: [0, 1]}") "    Projections: {p: q2}", 5, "Flow"},
    {"Histograms:\n  h: {Errors: true}", 2, "needs Axes"},
    {"FormFactors:\n  Denominator: {}\n\tNumeratorSchemes: {}", 3, "tabs and spaces"},
    {"FormFactors:\n    Denominator: {}\n  NumeratorSchemes: {}", 3, "indentation"},
    {"Include: [BDMuNu\nForbid: []", 2, "from line 1"},
    {"Include: [*D]", 1, "no anchor"},
    {"Include: &a [*a]", 1, "no anchor"},
    {"Include: []\n---\nForbid: []", 3, "second YAML document"},
    {"# fine: \xE9\nFormFactors: {NumeratorSchemes: {\xE9: {}}}", 2, "save the card as UTF-8"},
    {"HepMC::Version 3.01.02\nE 0 1 2", 1, "not a card"},
    {"\n\x01\x02", 2, "not a card"},
};

static void mistakes_have_a_place_and_a_cure(void **state) {
    (void)state;
    for (const struct mistake *m = mistakes; m < mistakes + COUNT(mistakes); m++) {
        swage_run *run = new_run();
        char place[32];
        snprintf(place, sizeof place, "card.yml:%d: ", m->line);
        require(swage_read_card_text(run, m->card, "card.yml") != SWAGE_OK, "took %s", m->card);
        require(strstr(swage_error(), place) == swage_error() && strstr(swage_error(), m->words),
                "%s\ngave: %s", m->card, swage_error());
        swage_run_free(run);
    }
}

static void assert_past_limit(swage_run *run, swg_text *text, const char *words) {
    assert_fails(swage_read_card_text(run, text->at, NULL), SWAGE_LIMIT, words);
    swg_text_release(text);
}

static void limits_are_refused(void **state) {
    swg_text text = {0};
    for (int i = 0; i < 100000; i++)
        swg_text_append(&text, "[", 1);
    assert_past_limit(*state, &text, "nested at most 32");
    swg_text_printf(&text, "a0: &a0 []\n");
    for (int i = 1; i < 40; i++)
        swg_text_printf(&text, "a%d: &a%d [*a%d]\n", i, i, i - 1);
    assert_past_limit(*state, &text, "nested at most 32");
    swg_text_printf(&text, "a0: &a0 x\n");
    for (int i = 1; i < 30; i++)
        swg_text_printf(&text, "a%d: &a%d [*a%d, *a%d, *a%d]\n", i, i, i - 1, i - 1, i - 1);
    assert_past_limit(*state, &text, "fewer aliases");
    for (int i = 0; i <= SWG_MAX_CARD_KEYS; i++)
        swg_text_printf(&text, "k%d: 1\n", i);
    assert_past_limit(*state, &text, "4096 keys");
    swg_text_printf(&text, "%*s", SWG_MAX_CARD_BYTES + 1, "");
    assert_past_limit(*state, &text, "4 MiB");
}

static void a_missing_file_is_named(void **state) {
    assert_fails(swage_read_card(*state, "no/such.yml"), SWAGE_IO, "no/such.yml");
    assert_fails(swage_read_options(*state, data_path("cards").text), SWAGE_IO, "directory");
}

/* ---- Saved forms ---- */

typedef struct form {
    unsigned width;
    bool big_endian, mark;
    const char *newline, *indent;
} form;

static void put_unit(swg_text *out, const form *f, uint32_t unit) {
    for (unsigned i = 0; i < f->width; i++)
        swg_text_append(out, &(char){(char)(unit >> 8 * (f->big_endian ? f->width - 1 - i : i))},
                        1);
}

static void put_encoded(swg_text *out, const form *f, const char *text, size_t size) {
    if (f->width == 1) {
        swg_text_append(out, text, size);
        return;
    }
    for (const char *end = text + size; text < end;) {
        uint32_t code;
        text += swg_utf8_character(text, &code);
        if (code > 0xFFFF && f->width == 2) {
            put_unit(out, f, 0xD800 + ((code - 0x10000) >> 10));
            code = 0xDC00 + (code & 0x3FF);
        }
        put_unit(out, f, code);
    }
}

#define TAU "\xF0\x9D\x9C\x8F"

/* '>' stands for one level of indentation. There is no final newline. */
static swg_text save_as(const form *f) {
    static const char card[] =
        "# \xC3\xA9\nFormFactors:\n>NumeratorSchemes:\n\n>>" TAU ":\t{ BD:\xC2\xA0"
        "CLN }\nOptions:\n>BtoDCLN:\n>>RhoSq: 1.25";
    swg_text out = {0};
    put_encoded(&out, f, "\xEF\xBB\xBF", f->mark ? 3 : 0);
    for (const char *at = card; *at;) {
        const char *special = *at == '>' ? f->indent : *at == '\n' ? f->newline : NULL;
        const size_t n = special ? 1 : strcspn(at, ">\n");
        put_encoded(&out, f, special ? special : at, special ? strlen(special) : n);
        at += n;
    }
    return out;
}

static const form forms[] = {
    {1, false, false, "\n", "  "}, {1, false, true, "\r\n", "\t"}, {1, false, false, "\r", "    "},
    {2, false, true, "\r\n", " "}, {2, true, true, "\n", "\t"},    {2, false, false, "\n", "  "},
    {2, true, false, "\r", "  "},  {4, false, true, "\r\n", "\t"}, {4, true, true, "\n", "  "}};

static void every_saved_form_reads_alike(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(forms); i++) {
        swg_text bytes = save_as(&forms[i]);
        char path[] = "card-XXXXXX";
        const int fd = mkstemp(path);
        require(fd >= 0 && write(fd, bytes.at, bytes.n) == (ssize_t)bytes.n, "cannot write");
        close(fd);
        swage_run *run = new_run();
        const swage_status status = swage_read_card(run, path);
        unlink(path);
        assert_ok(status);
        assert_string_equal(swage_name(run, SWAGE_LIST_SCHEMES, NULL, 0), TAU);
        assert_close(option(run, "BtoDCLN", "RhoSq").numbers[0], 1.25, 0);
        swage_run_free(run);
        swg_text_release(&bytes);
    }
}

static void a_pasted_card_is_read(void **state) {
    read_card(*state, "```yaml\n# Latin-1: \xEB \xF4s\nOptions: {BtoDCLN: {RhoSq: '2'}}\n```\n");
    assert_close(option(*state, "BtoDCLN", "RhoSq").numbers[0], 2, 0);
}

static void decoding_takes_any_pieces(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(forms); i++) {
        swg_text bytes = save_as(&forms[i]), decoded = {0};
        swg_text plain = save_as(&(form){1, false, false, "\n", forms[i].indent});
        swg_decoder decoder = {0};
        swg_decode(&decoder, bytes.at, 4, &decoded);
        for (size_t at = 4; at < bytes.n; at++)
            swg_decode(&decoder, bytes.at + at, 1, &decoded);
        assert_true(swg_decoder_complete(&decoder));
        assert_string_equal(decoded.at, plain.at);
        swg_text_release(&bytes);
        swg_text_release(&decoded);
        swg_text_release(&plain);
    }
}

#define WITH_RUN(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {WITH_RUN(header_reads_back),
                                       WITH_RUN(options_read_back),
                                       WITH_RUN(one_group_is_written),
                                       WITH_RUN(names_stay_text),
                                       WITH_RUN(order_does_not_matter),
                                       WITH_RUN(a_section_replaces_the_old_one),
                                       WITH_RUN(histograms_get_their_settings),
                                       WITH_RUN(a_lenient_run_only_warns),
                                       cmocka_unit_test(mistakes_have_a_place_and_a_cure),
                                       WITH_RUN(limits_are_refused),
                                       WITH_RUN(a_missing_file_is_named),
                                       cmocka_unit_test(every_saved_form_reads_alike),
                                       WITH_RUN(a_pasted_card_is_read),
                                       cmocka_unit_test(decoding_takes_any_pieces)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
