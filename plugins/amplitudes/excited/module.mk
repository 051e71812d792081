plugin_LTLIBRARIES += plugins/excited.la
plugins_excited_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_excited_la_SOURCES = \
	plugins/amplitudes/excited/excited.c
EXTRA_DIST += plugins/amplitudes/excited/README.md
