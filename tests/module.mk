EXTRA_DIST += tests/data
EXTRA_DIST += tests/conftest.py tests/cli tests/conda tests/hammer

AM_TESTS_ENVIRONMENT = \
	export OPENBLAS_NUM_THREADS=1; \
	export SWAGE_TEST_DATA='$(abs_srcdir)/tests/data'; \
	export SWAGE_FUZZ_CORPUS='$(abs_srcdir)/tests/fuzz/corpus'; \
	export SWAGE_PLUGIN_PATH='$(abs_builddir)/plugins/.libs'; \
	export SWAGE_TEST_PLUGINS='$(abs_builddir)/tests/plugins/.libs';

# tests/validation links the public library; tests/unit links the core, to reach inside it.
TEST_CPPFLAGS = $(CORE_CPPFLAGS) -I$(srcdir)/tests/support $(CMOCKA_CFLAGS)
VALIDATION_LIBS = tests/libsupport.la libswage.la
UNIT_LIBS = tests/libsupport.la core/libcore.la
# -rpath makes libtool build a shared object that is not installed.
TEST_PLUGIN_LDFLAGS = $(PLUGIN_LDFLAGS) -rpath /nowhere

C_TESTS =
check_PROGRAMS += $(C_TESTS)
TESTS += $(C_TESTS)

if HAVE_CMOCKA
check_LTLIBRARIES += tests/libsupport.la
tests_libsupport_la_CPPFLAGS = $(TEST_CPPFLAGS)
tests_libsupport_la_LIBADD = $(CMOCKA_LIBS) $(CJSON_LIBS) -lm
tests_libsupport_la_SOURCES = tests/support/support.c tests/support/support.h
tests_libsupport_la_SOURCES += tests/support/flat.c tests/support/flat.h
tests_libsupport_la_SOURCES += tests/support/saved.c tests/support/saved.h

include tests/plugins/module.mk
include tests/unit/module.mk
include tests/validation/module.mk
endif

include tests/fuzz/module.mk
include tests/bench/module.mk
include tests/install/module.mk
include tests/python/module.mk

# The tests that `./dev test` repeats under ThreadSanitizer.
THREAD_TESTS = $(foreach test,$(C_TESTS),$(if $(findstring thread,$(test)),$(test)))

.PHONY: check-threads
check-threads:
	$(MAKE) $(AM_MAKEFLAGS) check check_PROGRAMS='$(THREAD_TESTS)' TESTS='$(THREAD_TESTS)'
