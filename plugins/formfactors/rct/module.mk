plugin_LTLIBRARIES += plugins/rct.la
plugins_rct_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_rct_la_SOURCES = plugins/formfactors/rct/rct.c
EXTRA_DIST += plugins/formfactors/rct/README.md
