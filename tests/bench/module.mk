# `./dev bench` builds these with `make bench-programs`, and runs each program bench_* and each
# script bench_*.py of this folder in the environment that bench.h describes.
BENCH_CPPFLAGS = $(CORE_CPPFLAGS) -I$(srcdir)/tests/bench
BENCH_LIBS = tests/bench/libbench.la libswage.la -lm

EXTRA_LTLIBRARIES = tests/bench/libbench.la
tests_bench_libbench_la_SOURCES = tests/bench/bench.c tests/bench/bench.h

EXTRA_DIST += tests/bench/bench_python.py tests/bench/bench_scaling.py tests/bench/timing.py
EXTRA_DIST += tests/bench/bench_growth.py tests/bench/bench_hammer.py tests/bench/either_library.cc
EXTRA_DIST += tests/bench/bench_fits.py

BENCHMARKS =
EXTRA_PROGRAMS = $(BENCHMARKS)
CLEANFILES += $(BENCHMARKS) $(EXTRA_LTLIBRARIES)

.PHONY: bench-programs
bench-programs: $(EXTRA_LTLIBRARIES) $(BENCHMARKS)

# Programs for BENCHMARKS, with $(BENCH_CPPFLAGS) and $(BENCH_LIBS). Those in C++ go under HAVE_CXX,
# or under HAVE_HEPMC3 with $(HEPMC3_CFLAGS) and $(HEPMC3_LIBS).

BENCHMARKS += tests/bench/bench_tables
tests_bench_bench_tables_CPPFLAGS = $(BENCH_CPPFLAGS)
tests_bench_bench_tables_LDADD = $(BENCH_LIBS)

if HAVE_HEPMC3
BENCH_INPUTS = tests/bench/inputs.c tests/bench/inputs.h \
	tests/bench/hepmc3_reader.cc tests/bench/hepmc3_reader.h

BENCHMARKS += tests/bench/bench_events
tests_bench_bench_events_SOURCES = tests/bench/bench_events.c $(BENCH_INPUTS)
tests_bench_bench_events_CPPFLAGS = $(BENCH_CPPFLAGS) $(HEPMC3_CFLAGS)
tests_bench_bench_events_LDADD = $(BENCH_LIBS) $(HEPMC3_LIBS) $(ZLIB_LIBS)

BENCHMARKS += tests/bench/bench_files
tests_bench_bench_files_SOURCES = tests/bench/bench_files.c $(BENCH_INPUTS)
tests_bench_bench_files_CPPFLAGS = $(BENCH_CPPFLAGS) $(HEPMC3_CFLAGS)
tests_bench_bench_files_LDADD = $(BENCH_LIBS) $(HEPMC3_LIBS) $(ZLIB_LIBS)
endif
EXTRA_LTLIBRARIES += tests/bench/libfilling.la
FILLING_CPPFLAGS = $(BENCH_CPPFLAGS) -I$(srcdir)/tests/support
FILLING_LIBS = tests/bench/libfilling.la $(BENCH_LIBS) $(BLAS_LIBS)
tests_bench_libfilling_la_CPPFLAGS = $(FILLING_CPPFLAGS)
tests_bench_libfilling_la_SOURCES = tests/bench/filling.c tests/bench/filling.h
tests_bench_libfilling_la_SOURCES += tests/support/decays.c tests/support/decays.h

BENCHMARKS += tests/bench/bench_filling
tests_bench_bench_filling_CPPFLAGS = $(FILLING_CPPFLAGS)
tests_bench_bench_filling_LDADD = $(FILLING_LIBS)

BENCHMARKS += tests/bench/bench_squares
tests_bench_bench_squares_CPPFLAGS = $(FILLING_CPPFLAGS)
tests_bench_bench_squares_LDADD = $(FILLING_LIBS)

BENCHMARKS += tests/bench/bench_templates
tests_bench_bench_templates_CPPFLAGS = $(FILLING_CPPFLAGS)
tests_bench_bench_templates_LDADD = $(FILLING_LIBS)

if HAVE_CXX
BENCHMARKS += tests/bench/bench_hammer
tests_bench_bench_hammer_SOURCES = tests/bench/bench_hammer.cc tests/hammer/sample.hh
tests_bench_bench_hammer_CPPFLAGS = $(BENCH_CPPFLAGS)
tests_bench_bench_hammer_LDADD = $(BENCH_LIBS)
endif
EXTRA_DIST += tests/bench/bench_ntuples.py
EXTRA_DIST += tests/bench/bench_decay_files.py
