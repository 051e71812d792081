plugin_LTLIBRARIES += plugins/bsz.la
plugins_bsz_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_bsz_la_SOURCES = plugins/formfactors/bsz/bsz.c
EXTRA_DIST += plugins/formfactors/bsz/README.md
