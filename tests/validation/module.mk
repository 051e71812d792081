# Programs for C_TESTS, with $(TEST_CPPFLAGS) and $(VALIDATION_LIBS).
