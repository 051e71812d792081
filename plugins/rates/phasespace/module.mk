plugin_LTLIBRARIES += plugins/phasespace.la
plugins_phasespace_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_phasespace_la_SOURCES = \
	plugins/rates/phasespace/phasespace.c
EXTRA_DIST += plugins/rates/phasespace/README.md
