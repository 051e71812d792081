# Modules for tests alone: check_LTLIBRARIES with $(TEST_PLUGIN_LDFLAGS).
check_LTLIBRARIES += tests/plugins/fixed.la
tests_plugins_fixed_la_LDFLAGS = $(TEST_PLUGIN_LDFLAGS)
tests_plugins_fixed_la_SOURCES = tests/plugins/fixed.c

check_LTLIBRARIES += tests/plugins/toy_tree.la
tests_plugins_toy_tree_la_SOURCES = tests/plugins/toy_tree.c tests/plugins/toy_tree.h
tests_plugins_toy_tree_la_LDFLAGS = $(TEST_PLUGIN_LDFLAGS)
