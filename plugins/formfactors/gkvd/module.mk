plugin_LTLIBRARIES += plugins/gkvd.la
plugins_gkvd_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_gkvd_la_SOURCES = plugins/formfactors/gkvd/gkvd.c
EXTRA_DIST += plugins/formfactors/gkvd/README.md
