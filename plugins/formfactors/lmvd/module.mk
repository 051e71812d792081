plugin_LTLIBRARIES += plugins/lmvd.la
plugins_lmvd_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_lmvd_la_SOURCES = plugins/formfactors/lmvd/lmvd.c
EXTRA_DIST += plugins/formfactors/lmvd/README.md
