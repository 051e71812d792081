plugin_LTLIBRARIES += plugins/pcr.la
plugins_pcr_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_pcr_la_SOURCES = plugins/formfactors/pcr/pcr.c
EXTRA_DIST += plugins/formfactors/pcr/README.md
