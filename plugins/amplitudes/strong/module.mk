plugin_LTLIBRARIES += plugins/strong.la
plugins_strong_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_strong_la_SOURCES = \
	plugins/amplitudes/strong/strong.c
EXTRA_DIST += plugins/amplitudes/strong/README.md
