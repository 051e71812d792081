plugin_LTLIBRARIES += plugins/efg.la
plugins_efg_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_efg_la_SOURCES = plugins/formfactors/efg/efg.c
EXTRA_DIST += plugins/formfactors/efg/README.md
