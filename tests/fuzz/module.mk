# Each NAME.c here defines the functions of fuzz.h. `make check` replays corpus/NAME/* through it;
# `./dev fuzz NAME SECONDS` links it with libFuzzer, and uses NAME.dict if there is one.
EXTRA_DIST += tests/fuzz/corpus

check_LTLIBRARIES += tests/fuzz/libreplay.la
tests_fuzz_libreplay_la_SOURCES = tests/fuzz/replay.c tests/fuzz/fuzz.h

# The main of libreplay is left in its archive when libFuzzer brings its own.
FUZZ_LIBS = tests/fuzz/libreplay.la core/libcore.la
FUZZERS =
check_PROGRAMS += $(FUZZERS)
TESTS += $(FUZZERS)

# Programs for FUZZERS, with $(CORE_CPPFLAGS) and $(FUZZ_LIBS).

FUZZERS += tests/fuzz/card
tests_fuzz_card_CPPFLAGS = $(CORE_CPPFLAGS)
tests_fuzz_card_LDADD = $(FUZZ_LIBS)
EXTRA_DIST += tests/fuzz/card.dict
FUZZ_READING = tests/fuzz/reading.c tests/fuzz/reading.h

FUZZERS += tests/fuzz/hepmc
tests_fuzz_hepmc_SOURCES = tests/fuzz/hepmc.c $(FUZZ_READING)
tests_fuzz_hepmc_CPPFLAGS = $(CORE_CPPFLAGS)
tests_fuzz_hepmc_LDADD = $(FUZZ_LIBS)

FUZZERS += tests/fuzz/table
tests_fuzz_table_SOURCES = tests/fuzz/table.c $(FUZZ_READING)
tests_fuzz_table_CPPFLAGS = $(CORE_CPPFLAGS)
tests_fuzz_table_LDADD = $(FUZZ_LIBS)

FUZZERS += tests/fuzz/vertex
tests_fuzz_vertex_CPPFLAGS = $(CORE_CPPFLAGS)
tests_fuzz_vertex_LDADD = $(FUZZ_LIBS)
EXTRA_DIST += tests/fuzz/hepmc.dict
FUZZERS += tests/fuzz/runfile
tests_fuzz_runfile_SOURCES = tests/fuzz/runfile.c tests/fuzz/saved.c tests/fuzz/saved.h
tests_fuzz_runfile_CPPFLAGS = $(CORE_CPPFLAGS)
tests_fuzz_runfile_LDADD = $(FUZZ_LIBS)

FUZZERS += tests/fuzz/hammerfile
tests_fuzz_hammerfile_SOURCES = tests/fuzz/hammerfile.c tests/fuzz/saved.c tests/fuzz/saved.h
tests_fuzz_hammerfile_CPPFLAGS = $(CORE_CPPFLAGS)
tests_fuzz_hammerfile_LDADD = $(FUZZ_LIBS)

FUZZERS += tests/fuzz/decayfile
tests_fuzz_decayfile_CPPFLAGS = $(CORE_CPPFLAGS)
tests_fuzz_decayfile_LDADD = $(FUZZ_LIBS)
EXTRA_DIST += tests/fuzz/decayfile.dict
