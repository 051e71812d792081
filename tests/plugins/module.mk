# Modules for tests alone: check_LTLIBRARIES with $(TEST_PLUGIN_LDFLAGS).
