plugin_LTLIBRARIES += plugins/kiselev.la
plugins_kiselev_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_kiselev_la_SOURCES = plugins/formfactors/kiselev/kiselev.c
EXTRA_DIST += plugins/formfactors/kiselev/README.md
