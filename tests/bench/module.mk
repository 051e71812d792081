# `./dev bench` builds these with `make bench-programs`, and runs each program bench_* and each
# script bench_*.py of this folder in the environment that bench.h describes.
BENCH_CPPFLAGS = $(CORE_CPPFLAGS) -I$(srcdir)/tests/bench
BENCH_LIBS = tests/bench/libbench.la libswage.la -lm

EXTRA_LTLIBRARIES = tests/bench/libbench.la
tests_bench_libbench_la_SOURCES = tests/bench/bench.c tests/bench/bench.h

BENCHMARKS =
EXTRA_PROGRAMS = $(BENCHMARKS)
CLEANFILES += $(BENCHMARKS) $(EXTRA_LTLIBRARIES)

.PHONY: bench-programs
bench-programs: $(EXTRA_LTLIBRARIES) $(BENCHMARKS)

# Programs for BENCHMARKS, with $(BENCH_CPPFLAGS) and $(BENCH_LIBS). Those in C++ go under HAVE_CXX,
# or under HAVE_HEPMC3 with $(HEPMC3_CFLAGS) and $(HEPMC3_LIBS).
