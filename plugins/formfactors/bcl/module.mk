plugin_LTLIBRARIES += plugins/bcl.la
plugins_bcl_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_bcl_la_SOURCES = plugins/formfactors/bcl/bcl.c
EXTRA_DIST += plugins/formfactors/bcl/README.md
