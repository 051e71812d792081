plugin_LTLIBRARIES += plugins/leptonic.la
plugins_leptonic_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_leptonic_la_SOURCES = \
	plugins/amplitudes/leptonic/leptonic.c
EXTRA_DIST += plugins/amplitudes/leptonic/README.md
