/* The HepMC reader: which trees it finds, and what it says about bad files. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

#include "io/hepmc/hepmc.h"
#include "io/source.h"
#include "support.h"

#define START "HepMC::Version 3.01.02\nHepMC::Asciiv3-START_EVENT_LISTING\n"
#define END "HepMC::Asciiv3-END_EVENT_LISTING\n"
#define START_2 "\nHepMC::Version 2.06.09\nHepMC::IO_GenEvent-START_EVENT_LISTING\n"
#define END_2 "HepMC::IO_GenEvent-END_EVENT_LISTING\n"

/* Particles at rest with an energy of 1: a decayed one, and a stable one. */
#define D(ids) "P " ids " 0 0 0 1 1 2\n"
#define S(ids) "P " ids " 0 0 0 1 1 1\n"
#define EVENT "E 0 1 3\nU GEV MM\n" D("1 0 521") S("2 1 -13") S("3 1 14")
#define TREE "521(-13 14);"

#define E_2(vertices) "E 7 0 0 0 0 0 0 " vertices " 0 0 0 0\n"
#define V_2(barcode, counts) "V " barcode " 0 0 0 0 0 " counts " 0\n"
#define P_2(pdg, end) "P 1 " pdg " 0 0 0 1 1 2 0 0 " end " 0\n"
#define EVENT_2 E_2("1") V_2("-1", "1 2") P_2("521", "-1") P_2("-13", "0") P_2("14", "0")

typedef struct reading {
    swg_text trees; /* such as "511(-411 -13 14);" for each event */
    swg_text numbers;
    double energy; /* of the last head */
    uint64_t repairs;
    swg_stream_count count;
} reading;

static void write_branch(swg_text *out, const swage_tree *tree, int32_t parent) {
    bool any = false;
    for (size_t i = 0; i < tree->n; i++) {
        if (tree->particles[i].parent == parent) {
            swg_text_printf(out, "%s%d", parent < 0 ? "" : any ? " " : "(", tree->particles[i].pdg);
            write_branch(out, tree, (int32_t)i);
            any = parent >= 0;
        }
    }
    swg_text_append(out, ")", any);
}

static bool describe(void *context, const swage_event *event) {
    reading *r = context;
    for (size_t t = 0; t < event->n_trees; t++) {
        write_branch(&r->trees, &event->trees[t], SWAGE_HEAD);
        r->energy = event->trees[t].particles[0].p[0];
    }
    swg_text_printf(&r->trees, "%s;", swg_or_empty(event->failure));
    swg_text_printf(&r->numbers, "%g", event->base_weight);
    for (size_t i = 0; i < event->n_columns; i++)
        swg_text_printf(&r->numbers, " %s=%g", event->columns[i], event->values[i]);
    swg_text_printf(&r->numbers, ";");
    return true;
}

static swage_run *run;
static reading last;

static swage_status read_bytes(const void *bytes, size_t n, size_t target) {
    last.trees.n = last.numbers.n = 0;
    swg_text_append(&last.trees, "", 0);
    swg_stream *stream = NULL;
    swg_source source;
    swg_sink sink = {.visit = describe, .context = &last};
    assert_ok(swg_stream_open_memory(bytes, n, &stream));
    swage_status status = swg_source_open(&source, run, "f", stream);
    source.target = target ? target : source.target;
    if (status == SWAGE_OK)
        status = swg_source_read(&source, &sink);
    last.repairs = sink.repairs[SWG_ENERGY_FROM_MASS];
    last.count = swg_stream_so_far(stream);
    swg_source_close(&source);
    return status;
}

/* These two read it as one chunk, and as one for each event. */
static void check_trees(const char *text, const char *trees) {
    for (size_t target = 0; target < 2; target++) {
        assert_ok(read_bytes(text, strlen(text), target));
        assert_string_equal(last.trees.at, trees);
    }
}

static void check_error(const char *text, const char *words) {
    for (size_t target = 0; target < 2; target++)
        assert_fails(read_bytes(text, strlen(text), target), SWAGE_INVALID, words);
}

static void finds_the_trees(void **state) {
    (void)state;
    /* clang-format off */
    static const char *const cases[][2] = {
        /* copies and mixing */
        {"E 0 6 8\n" D("1 0 511") D("2 1 511") D("3 2 -511") D("4 3 413") D("5 4 413") S("6 5 421")
         S("7 5 211") S("8 3 13"), "-511(413(421 211) 13);"},
        /* radiation between copies */
        {"E 0 3 7\n" D("1 0 521") D("2 1 -15") S("3 1 16") S("4 2 22") D("5 2 -15") S("6 5 211")
         S("7 5 -16"), "521(-15(211 -16) 22 16);"},
        /* both sides of an Upsilon(4S), one of them stable */
        {"E 0 3 5\n" D("1 0 300553") D("2 1 511") D("3 1 511") S("4 3 411") S("5 2 421"),
         "511(421)511(411);"},
        {"E 0 2 4\n" D("1 0 300553") S("2 1 511") D("3 1 -511") S("4 3 411"), "-511(411);"},
        /* excited states */
        {"E 0 3 6\n" D("1 0 5222") D("2 1 5122") S("3 1 211") S("4 2 4122") S("5 2 13") S("6 2 -14"),
         "5122(4122 13 -14);"},
        {"E 0 3 6\n" D("1 0 543") D("2 1 541") S("3 1 22") D("4 2 531") S("5 2 211") S("6 4 -431"),
         "541(531(-431) 211);"},
        /* a history entry, and a particle that only has an odd status */
        {"E 0 1 5\n" D("1 0 521") "P 2 1 -11 0 0 0 1 1 3\n" S("3 1 -11") S("4 1 22")
         "P 5 1 12 0 0 0 1 1 91\n", "521(-11 22 12);"},
        /* partons, with a cycle among them, before and after the b hadron */
        {"E 0 5 9\n" D("1 0 2212") D("2 0 2212") "V -1 0 [1,2,4] @ 0 0 0 0\n" D("3 -1 21")
         "V -2 0 [3]\n" D("4 -2 21") D("5 -2 511") D("6 5 4") D("7 5 -2") "V -4 0 [6,7]\n"
         S("8 -4 421") S("9 -4 111"), "511(4 -2);"},
        /* daughters before their mother */
        {"E 0 2 3\n" S("1 2 421") D("2 -1 413") "V -1 0 [3]\n" D("3 0 -511"), "-511(413(421));"},
        {"E 0 1 2\n" D("1 0 421") S("2 1 211") "E 1 0 0\n", ";;"},
        /* a loop through a vertex that is no decay */
        {"E 0 3 5\n" D("1 0 11") "V -1 0 [1,3]\n" D("2 -1 511") D("3 2 511") D("4 -1 -511")
         S("5 4 411"), "-511(411);"},
        /* what a stable particle does in a detector, unless all are called stable */
        {"E 0 2 5\n" D("1 0 521") S("2 1 -11") S("3 1 12") S("4 2 -11") S("5 2 22"), "521(-11 12);"},
        {"E 0 2 4\n" S("1 0 -511") S("2 1 413") S("3 2 421") S("4 2 211"), "-511(413(421 211));"},
        /* a W, with and without a decay; mixing without a vertex, also below a Bc */
        {"E 0 2 5\n" D("1 0 511") S("2 1 411") D("3 1 -24") S("4 3 13") S("5 3 -14"),
         "-511(411 13 -14);"},
        {"E 0 1 3\n" D("1 0 511") S("2 1 -411") S("3 1 24"), "511(-411 24);"},
        {"E 0 2 6\n" D("1 0 541") D("2 1 531") S("3 1 211") S("4 2 431") S("5 2 13") S("6 2 -14"),
         "541(-531(431 13 -14) 211);"},
        /* a radiated pair, and pairs that are the decay's own */
        {"E 0 1 5\n" D("1 0 521") S("2 1 -13") S("3 1 14") S("4 1 11") S("5 1 -11"),
         "521(-13 14 22);"},
        {"E 0 1 5\n" D("1 0 511") S("2 1 321") S("3 1 -211") S("4 1 13") S("5 1 -13"),
         "511(321 -211 13 -13);"},
        {"E 0 2 5\n" D("1 0 511") D("2 1 443") S("3 2 11") S("4 2 -11") S("5 2 22"),
         "511(443(11 -11 22));"},
        /* the run's information between events */
        {EVENT "W a\\|b\nT tool\nA seed 5\n" EVENT "A note x\n" EVENT "W 1\nW 0 1\n", TREE TREE TREE},
        /* what fails one event */
        {"E 0 2 2\n" D("1 2 511") D("2 1 511") EVENT, "the decay tree has a cycle;" TREE},
        {"E 0 3 3\n" D("1 3 511") D("2 1 413") D("3 2 421"), "the decay tree has a cycle;"},
        {"E 0 1 2\n" D("1 0 511") "P 2 1 13 -nan 0 0 1 1 1\n" EVENT, "a momentum is not finite;" TREE},
        {EVENT "W inf\n" EVENT, "the base weight is not finite;" TREE},
    };
    /* clang-format on */
    for (size_t i = 0; i < COUNT(cases); i++) {
        char text[1024];
        snprintf(text, sizeof text, START "%s" END, cases[i][0]);
        check_trees(text, cases[i][1]);
    }
    check_trees(START_2 E_2("2") V_2("-70", "0 1") P_2("421", "0") V_2("-3", "1 2")
                    P_2("-511", "-3") P_2("413", "-70") P_2("13", "0") END_2,
                "-511(413(421) 13);");
}

static void reads_files_as_they_are_saved(void **state) {
    (void)state;
    check_trees(START END, "");
    check_trees(START EVENT END "\n" START_2 EVENT_2 END_2 "\xef\xbb\xbf" START EVENT END END,
                TREE TREE TREE);
    check_trees("# made by hand\n" START "\n" EVENT " \n" EVENT "HepMC::Asciiv3-END_EVENT_LISTING",
                TREE TREE);
    check_trees(START EVENT "HepMC::Asciiv3-END_EVENT_LISTING" START EVENT END, TREE TREE);
    check_trees(START_2 EVENT_2 END_2
                "HepMC::IO_GenEvent-COMMENT\nA remark\n" START_2 EVENT_2 END_2,
                TREE TREE);

    swg_text windows = {0}, wide = {0};
    swg_text_append(&windows, "\xef\xbb\xbf", 3);
    swg_text_append(&wide, "\xff\xfe", 2);
    for (const char *at = START EVENT EVENT END START_2 EVENT_2 END_2; *at; at++) {
        swg_text_printf(&windows, *at == '\n' ? "\r%c" : "%c", *at);
        swg_text_append(&wide, (char[]){*at, 0}, 2);
    }
    check_trees(windows.at, TREE TREE TREE);
    assert_ok(read_bytes(wide.at, wide.n, 1));
    assert_string_equal(last.trees.at, TREE TREE TREE);
    swg_text_release(&windows);
    swg_text_release(&wide);
}

static void reads_weights_attributes_and_units(void **state) {
    (void)state;
    check_trees(START "W a\\|b\nT tool\\|1\\|\nA seed 5\n" EVENT "W -2.5 3\nA 0 centrality 0.5\n"
                      "A 0 GenCrossSection 1 2 3\nA 0 note text\nA 2 flow1 501\n" EVENT END,
                TREE TREE);
    assert_string_equal(last.numbers.at, "-2.5 weight_1=3 centrality=0.5;1;");
    assert_close(last.energy, 1, 0);
    check_trees(START_2 "E 1 2 3.5 0.1 0.01 6 0 1 0 0 2 11 12 2 0.5 4\nN 2 \"a\" \"b\"\nU MEV CM\n"
                        "C 1 2\n" V_2("-1", "1 1") P_2("521", "-1") P_2("-13", "0") END_2,
                "521(-13);");
    assert_string_equal(last.numbers.at, "0.5 mpi=2 event_scale=3.5 alphaQCD=0.1 alphaQED=0.01 "
                                         "signal_process_id=6 weight_1=4;");
    assert_close(last.energy, 1e-3, 0);
}

static void check_numbers(const char *text, const char *numbers) {
    for (size_t target = 0; target < 2; target++) {
        assert_ok(read_bytes(text, strlen(text), target));
        assert_string_equal(last.numbers.at, numbers);
    }
}

static void takes_the_nominal_weight(void **state) {
    (void)state;
    /* The names hold for later chunks, until others come or another file starts. */
    const char *text = START "W AUX mu=2\\|Weight\n" EVENT "W 2 3\n" EVENT "W 4 5\n"
                             "W a DEFAULT\n" EVENT "W 6 7\nW Weight\\|nominal\n" EVENT "W 8 9\n"
                             "W a\\|nominal\n" END START EVENT "W 1 2\n" EVENT "W 3 4\n" END;
    check_numbers(text, "3 weight_1=3 weight_0=2;5 weight_1=5 weight_0=4;7 weight_1=7 weight_0=6;"
                        "8 weight_1=9;1 weight_1=2;3 weight_1=4;");
    assert_ok(swage_set_flag(run, "Repairs", "NominalWeight", false));
    check_numbers(text, "2 weight_1=3;4 weight_1=5;6 weight_1=7;8 weight_1=9;1 weight_1=2;"
                        "3 weight_1=4;");
    assert_ok(swage_set_flag(run, "Repairs", "NominalWeight", true));
}

#define HEPEVT(ids) " 2 " ids " 0 0 0 1 1\n"

static void reads_hepevt(void **state) {
    (void)state;
    /* clang-format off */
    /* With positions; with the daughters alone; and with two mothers, which make no decay. */
    check_trees("E 0 3\n" HEPEVT("521 0 0 2 3") " 0 0 0 0\n" HEPEVT("-13 1 1 0 0") " 0 0 0 0\n"
                HEPEVT("14 1 0 0 0") " 0 0 0 0\n"
                "E 1 3\n" HEPEVT("521 0 0 2 3") HEPEVT("-13 0 0 0 0") HEPEVT("14 0 0 0 0")
                "E 2 3\n" HEPEVT("521 0 0 3 3") HEPEVT("211 0 0 3 3") HEPEVT("211 1 2 0 0"),
                TREE TREE ";");
    check_error("E 0 2\n" HEPEVT("521 0 0 2 2") "E 1 0\n", "states 2 particles, but has 1");
    check_error("E 0 1\n" HEPEVT("521 2 0 0 0"), "f:2: malformed HEPEVT line: expected a mother");
    check_error("E 0 1\n" HEPEVT("521 0 0 0 0") HEPEVT("22 0 0 0 0"), "f:3: the HEPEVT event has more");
    /* clang-format on */
}

static void check_energy(const char *kinematics, double energy, uint64_t repairs) {
    char text[256];
    snprintf(text, sizeof text, START "E 0 1 2\nP 1 0 511 0 0 %s 2\n" S("2 1 13") END, kinematics);
    check_trees(text, "511(13);");
    assert_close(last.energy, energy, 1e-15);
    assert_int_equal(last.repairs, repairs);
}

static void takes_energies_from_masses_within_rounding(void **state) {
    (void)state;
    check_energy("12 1.3000000000000002e+01 5", 13.000000000000002, 0);
    check_energy("12 1.3000001907348633e+01 5", 13, 1);
    check_energy("12 1.3000100000000000e+01 5", 13.0001, 0);
    check_energy("12 13.0001 5", 13, 1);
    check_energy("12 13.1 5", 13.1, 0);
    check_energy("5000 5000.0025 0", 5000.0025, 0);
    assert_ok(swage_set_flag(run, "Repairs", "EnergyFromMass", false));
    check_energy("12 13.0001 5", 13.0001, 0);
    assert_ok(swage_set_flag(run, "Repairs", "EnergyFromMass", true));
}

static void names_the_line_at_fault(void **state) {
    (void)state;
    /* clang-format off */
    static const char *const cases[][2] = {
        {"", "f: the file is empty"},
        {"root\1\2", "f: the file is a ROOT file"},
        {"\3\2\1", "f: this is no event file"},
        {"HepMC::Version 3\n", "f:1: the file is truncated"},
        {"HepMC::IO_Ascii-START_EVENT_LISTING\n", "f:1: unknown HepMC marker"},
        {START EVENT EVENT, "f:12: the file is truncated"},
        {START EVENT "E 1 1 3\nP 1 0 511 1.0e", "f:9: the file is truncated"},
        {START EVENT START EVENT END, "f:8: another file starts here"},
        {START EVENT END EVENT END, "f:9: this line is outside START"},
        {START D("1 0 511") END, "f:3: this line is outside any event"},
        {START EVENT "Segmentation fault\n" END, "f:8: this is no line"},
        {START EVENT "Q 1\n" END, "f:8: HepMC has no Q line"},
        {START EVENT "U KEV MM\n" END, "f:8: malformed U line: expected GEV or MEV"},
        {START EVENT "W 1 x\n" END, "f:8: malformed W line: expected a weight"},
        {START EVENT S("4 1 22") END, "f:8: the event has more than the 3 particles"},
        {START EVENT "E 1 1 2\n" D("1 0 511") EVENT END, "f:8: the event states 2 particles, but has 1"},
        {START EVENT "E 1 -1 2\n" END, "f:8: malformed E line"},
        {START "E 0 999 1\n" END, "f:3: the event states far more vertices"},
        {START "E 0 0 1\nP 1 0 511 0 1,5 0 1 1 2\n" END, "f:4: malformed P line: expected py"},
        {START "E 0 0 1\nP 1 0 511 0 0 0 1 1\n" END, "f:4: malformed P line: expected the status"},
        {START "E 0 0 1\nP 1 0 511 0 0 0 1 1 2 2\n" END, "f:4: malformed P line: expected the end"},
        {START "E 0 0 1\n" D("1 0 4294967807") END, "f:4: malformed P line: expected a PDG code"},
        {START "E 0 0 1\n" D("2 0 511") END, "f:4: malformed P line: expected the next"},
        {START "E 0 0 1\n" D("1 2 511") END, "f:4: malformed P line: expected a parent"},
        {START "E 0 1 2\n" D("1 0 511") S("2 -1 13") END, "f:5: the particle comes from vertex -1"},
        {START "E 0 2 1\nV -1 0 [1]\nV -2 0 [1]\n" END, "f:5: particle 1 ends in two vertices"},
        {START "E 0 2 1\nV -1 0 [1,\n" END, "f:4: malformed V line"},
        {START_2 "E 7 0 0 0 0 0 0 0 0 0 0 2 1\n" END_2, "f:4: malformed E line"},
        {START_2 EVENT_2 P_2("22", "0") END_2, "f:9: the particle is not among"},
        {START_2 EVENT_2 V_2("-2", "0 0") END_2, "f:9: the event has more than the 1 vertices"},
        {START_2 E_2("1") V_2("-1", "0 2") P_2("22", "0") END_2, "f:4: the event has fewer particles"},
        {START_2 E_2("2") V_2("-1", "0 1") V_2("-2", "0 0") END_2, "f:6: the vertex before"},
        {START_2 E_2("2") V_2("-1", "0 0") V_2("-1", "0 0") END_2, "f:4: the event has vertex -1 twice"},
        {START_2 E_2("1") V_2("-1", "0 1") P_2("22", "-5") END_2, "f:6: the particle ends in vertex -5"},
    };
    /* clang-format on */
    for (size_t i = 0; i < COUNT(cases); i++)
        check_error(cases[i][0], cases[i][1]);
}

static void refuses_every_truncation(void **state) {
    (void)state;
    static const char *const files[] = {START EVENT EVENT END, START_2 EVENT_2 EVENT_2 END_2};
    for (size_t i = 0; i < COUNT(files); i++)
        for (size_t n = sizeof "\nHepMC::Version"; n < strlen(files[i]) - 1; n++)
            assert_fails(read_bytes(files[i], n, n % 2), SWAGE_INVALID, "truncated");
}

static void append_gzip(swg_text *out, const char *text) {
    unsigned char packed[512];
    z_stream z = {.next_in = (unsigned char *)text,
                  .avail_in = (uInt)strlen(text),
                  .next_out = packed,
                  .avail_out = sizeof packed};
    assert_int_equal(deflateInit2(&z, 6, Z_DEFLATED, 16 + MAX_WBITS, 8, 0), Z_OK);
    assert_int_equal(deflate(&z, Z_FINISH), Z_STREAM_END);
    swg_text_append(out, packed, z.total_out);
    deflateEnd(&z);
}

static void reads_gzip_to_its_very_end(void **state) {
    (void)state;
    check_trees(START EVENT EVENT END, TREE TREE);
    const swg_stream_count plain = last.count;
    swg_text file = {0};
    append_gzip(&file, START EVENT);
    append_gzip(&file, EVENT END);
    const size_t n = file.n;
    swg_text_append(&file, "\0\0\0junk", 7);
    assert_ok(read_bytes(file.at, n + 3, 1));
    assert_string_equal(last.trees.at, TREE TREE);
    assert_true(last.count.stored == n + 3 && last.count.size == plain.size &&
                last.count.digest == plain.digest);
    assert_fails(read_bytes(file.at, n + 7, 0), SWAGE_INVALID, "damaged");
    for (size_t cut = 2; cut < n; cut++)
        assert_fails(read_bytes(file.at, cut, cut % 2), SWAGE_INVALID, "truncated");
    assert_fails(read_bytes(file.at, n - 1, 0), SWAGE_INVALID, "f:14: ");
    file.at[n - 6] ^= 1;
    assert_fails(read_bytes(file.at, n, 0), SWAGE_INVALID, "damaged: incorrect data check");
    swg_text_release(&file);
}

/* Reads a start, then `count` times a line with its number from 2 on, then the end. */
static swage_status read_repeated(const char *start, const char *line, int count) {
    swg_text file = {0};
    swg_text_printf(&file, START "%s", start);
    for (int i = 2; i < count + 2; i++)
        swg_text_printf(&file, line, i, i - 1, 1000 + i);
    swg_text_printf(&file, "\n" END);
    const swage_status status = read_bytes(file.at, file.n, 0);
    swg_text_release(&file);
    return status;
}

static void keeps_to_its_limits(void **state) {
    (void)state;
    assert_ok(read_repeated("E 0 9999 10000\n" D("1 0 511"), D("%d %d 511"), 9999));
    assert_string_equal(last.trees.at, ";");
    assert_ok(read_repeated("E 0 9999 10000\n" D("1 0 511"), D("%d %d 10000%d"), 9999));
    assert_string_equal(last.trees.at, "the decay tree is more than 64 decays deep;");
    assert_ok(read_repeated("E 0 1 10000\n" D("1 0 511"), S("%d 1 22"), 9999));
    assert_string_equal(last.trees.at, "the decay tree has more than 1024 particles;");
    assert_ok(read_repeated(EVENT "W", " %d", 5000));

    assert_fails(read_repeated("E 0 1 250001\n", "", 0), SWAGE_LIMIT, "f:3: the event has more");
    check_error(START_2 E_2("1") V_2("-1", "0 -1") END_2, "f:5: malformed V line");
    assert_fails(read_repeated(EVENT, "A 0 a%d 1\n", 300), SWAGE_LIMIT, "256 numeric attributes");
    assert_fails(read_repeated(EVENT "A 0 a", "%1000d", 1100), SWAGE_LIMIT,
                 "f:8: the line is longer");
    assert_fails(read_repeated(EVENT, "T %999999d\n", 68), SWAGE_LIMIT, "the event is longer");
}

static int set_up(void **state) {
    (void)state;
    return swage_run_new(&run) != SWAGE_OK;
}

static int tear_down(void **state) {
    (void)state;
    swage_run_free(run);
    swg_text_release(&last.trees);
    swg_text_release(&last.numbers);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_the_trees),
        cmocka_unit_test(reads_files_as_they_are_saved),
        cmocka_unit_test(reads_weights_attributes_and_units),
        cmocka_unit_test(takes_the_nominal_weight),
        cmocka_unit_test(reads_hepevt),
        cmocka_unit_test(takes_energies_from_masses_within_rounding),
        cmocka_unit_test(names_the_line_at_fault),
        cmocka_unit_test(refuses_every_truncation),
        cmocka_unit_test(reads_gzip_to_its_very_end),
        cmocka_unit_test(keeps_to_its_limits),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
