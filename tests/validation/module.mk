# Programs for C_TESTS, with $(TEST_CPPFLAGS) and $(VALIDATION_LIBS).

C_TESTS += tests/validation/test_hqet
tests_validation_test_hqet_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_hqet_LDADD = $(VALIDATION_LIBS)
include tests/validation/amplitudes.mk
C_TESTS += tests/validation/test_end_to_end
tests_validation_test_end_to_end_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_end_to_end_LDADD = $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_placement
tests_validation_test_placement_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_placement_LDADD = $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_run
tests_validation_test_run_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_run_LDADD = $(VALIDATION_LIBS)
C_TESTS += tests/validation/test_form_factors
tests_validation_test_form_factors_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_form_factors_LDADD = $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_form_factor_options
tests_validation_test_form_factor_options_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_form_factor_options_LDADD = $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_variations
tests_validation_test_variations_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_variations_LDADD = $(VALIDATION_LIBS)

EXTRA_DIST += tests/validation/form_factors.h
FILE_WEIGHTS = tests/validation/file_weights.c tests/validation/file_weights.h

C_TESTS += tests/validation/test_samples
tests_validation_test_samples_SOURCES = tests/validation/test_samples.c $(FILE_WEIGHTS)
tests_validation_test_samples_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_samples_LDADD = $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_reweight
tests_validation_test_reweight_SOURCES = tests/validation/test_reweight.c $(FILE_WEIGHTS)
tests_validation_test_reweight_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_reweight_LDADD = $(VALIDATION_LIBS) $(ZLIB_LIBS)

if HAVE_HEPMC3
C_TESTS += tests/validation/test_hepmc_writers
tests_validation_test_hepmc_writers_SOURCES = tests/validation/test_hepmc_writers.cc $(FILE_WEIGHTS)
tests_validation_test_hepmc_writers_CPPFLAGS = $(TEST_CPPFLAGS) $(HEPMC3_CFLAGS)
tests_validation_test_hepmc_writers_LDADD = libswage.la $(HEPMC3_LIBS)
endif
check_LTLIBRARIES += tests/libfilled.la
tests_libfilled_la_CPPFLAGS = $(TEST_CPPFLAGS)
tests_libfilled_la_SOURCES = tests/support/filled.c tests/support/filled.h
tests_libfilled_la_SOURCES += tests/support/decays.c tests/support/decays.h

C_TESTS += tests/validation/test_binning
tests_validation_test_binning_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_binning_LDADD = tests/libfilled.la $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_histograms
tests_validation_test_histograms_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_histograms_LDADD = tests/libfilled.la $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_histogram_threads
tests_validation_test_histogram_threads_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_histogram_threads_LDADD = tests/libfilled.la $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_templates
tests_validation_test_templates_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_templates_LDADD = tests/libfilled.la $(VALIDATION_LIBS) $(ZLIB_LIBS)
C_TESTS += tests/validation/test_run_files
tests_validation_test_run_files_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_run_files_LDADD = $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_merge
tests_validation_test_merge_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_merge_LDADD = $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_damage
tests_validation_test_damage_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_damage_LDADD = $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_hammer_files
tests_validation_test_hammer_files_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_hammer_files_LDADD = $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_tables
tests_validation_test_tables_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_tables_LDADD = $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_changed_settings
tests_validation_test_changed_settings_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_changed_settings_LDADD = $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_struct_sizes
tests_validation_test_struct_sizes_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_struct_sizes_LDADD = $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_reader_threads
tests_validation_test_reader_threads_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_reader_threads_LDADD = $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_sets
tests_validation_test_sets_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_sets_LDADD = $(VALIDATION_LIBS)

C_TESTS += tests/validation/test_decay_file_threads
tests_validation_test_decay_file_threads_CPPFLAGS = $(TEST_CPPFLAGS)
tests_validation_test_decay_file_threads_LDADD = $(VALIDATION_LIBS)
