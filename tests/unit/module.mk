# Programs for C_TESTS, with $(TEST_CPPFLAGS) and $(UNIT_LIBS).
