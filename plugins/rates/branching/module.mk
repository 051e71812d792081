plugin_LTLIBRARIES += plugins/branching.la
plugins_branching_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_branching_la_SOURCES = \
	plugins/rates/branching/branching.c
EXTRA_DIST += plugins/rates/branching/README.md
