plugin_LTLIBRARIES += plugins/dlm.la
plugins_dlm_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_dlm_la_SOURCES = plugins/formfactors/dlm/dlm.c
EXTRA_DIST += plugins/formfactors/dlm/README.md
