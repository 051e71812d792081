# Programs for C_TESTS, with $(TEST_CPPFLAGS) and $(UNIT_LIBS).

C_TESTS += tests/unit/test_number
tests_unit_test_number_CPPFLAGS = $(TEST_CPPFLAGS)
tests_unit_test_number_LDADD = $(UNIT_LIBS)

C_TESTS += tests/unit/test_particles
tests_unit_test_particles_CPPFLAGS = $(TEST_CPPFLAGS)
tests_unit_test_particles_LDADD = $(UNIT_LIBS)

C_TESTS += tests/unit/test_trees
tests_unit_test_trees_CPPFLAGS = $(TEST_CPPFLAGS)
tests_unit_test_trees_LDADD = $(UNIT_LIBS)

C_TESTS += tests/unit/test_hepmc
tests_unit_test_hepmc_CPPFLAGS = $(TEST_CPPFLAGS)
tests_unit_test_hepmc_LDADD = $(UNIT_LIBS)

C_TESTS += tests/unit/test_bins
tests_unit_test_bins_CPPFLAGS = $(TEST_CPPFLAGS)
tests_unit_test_bins_LDADD = $(UNIT_LIBS)
C_TESTS += tests/unit/test_hqet_alpha_s
tests_unit_test_hqet_alpha_s_CPPFLAGS = $(TEST_CPPFLAGS)
tests_unit_test_hqet_alpha_s_LDADD = plugins/common/libhqet.la $(UNIT_LIBS)
C_TESTS += tests/unit/test_cards
tests_unit_test_cards_CPPFLAGS = $(TEST_CPPFLAGS)
tests_unit_test_cards_LDADD = $(UNIT_LIBS)
C_TESTS += tests/unit/test_records
tests_unit_test_records_CPPFLAGS = $(TEST_CPPFLAGS)
tests_unit_test_records_LDADD = $(UNIT_LIBS)
C_TESTS += tests/unit/test_generator_models
tests_unit_test_generator_models_CPPFLAGS = $(TEST_CPPFLAGS)
tests_unit_test_generator_models_LDADD = $(UNIT_LIBS)
C_TESTS += tests/unit/test_gzip
tests_unit_test_gzip_CPPFLAGS = $(TEST_CPPFLAGS)
tests_unit_test_gzip_LDADD = $(UNIT_LIBS)
