# The amplitude and rate modules.
check_LTLIBRARIES += tests/validation/libprobe.la
tests_validation_libprobe_la_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_libprobe_la_SOURCES = tests/validation/probe.c tests/validation/probe.h
PROBE_LIBS = tests/validation/libprobe.la $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_amplitudes
tests_validation_test_amplitudes_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_amplitudes_LDADD = $(PROBE_LIBS)

C_TESTS += tests/validation/test_amplitude_properties
tests_validation_test_amplitude_properties_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_amplitude_properties_LDADD = $(PROBE_LIBS)

C_TESTS += tests/validation/test_extra_amplitudes
tests_validation_test_extra_amplitudes_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_extra_amplitudes_LDADD = $(PROBE_LIBS)

C_TESTS += tests/validation/test_rate_plugins
tests_validation_test_rate_plugins_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_rate_plugins_LDADD = $(PROBE_LIBS)
