plugin_LTLIBRARIES += plugins/threepion.la
plugins_threepion_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_threepion_la_SOURCES = \
	plugins/rates/threepion/threepion.c
EXTRA_DIST += plugins/rates/threepion/README.md
