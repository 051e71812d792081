plugin_LTLIBRARIES += plugins/baryons.la
plugins_baryons_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_baryons_la_SOURCES = \
	plugins/amplitudes/baryons/baryons.c
EXTRA_DIST += plugins/amplitudes/baryons/README.md
