plugin_LTLIBRARIES += plugins/cln.la
plugins_cln_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_cln_la_SOURCES = plugins/formfactors/cln/cln.c
EXTRA_DIST += plugins/formfactors/cln/README.md
