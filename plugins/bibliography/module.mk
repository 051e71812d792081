plugin_LTLIBRARIES += plugins/bibliography.la
plugins_bibliography_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_bibliography_la_SOURCES = plugins/bibliography/bibliography.c
EXTRA_DIST += plugins/bibliography/README.md
