# Programs for C_TESTS, with $(TEST_CPPFLAGS) and $(VALIDATION_LIBS).

C_TESTS += tests/validation/test_hqet
tests_validation_test_hqet_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_hqet_LDADD = $(VALIDATION_LIBS)
include tests/validation/amplitudes.mk
