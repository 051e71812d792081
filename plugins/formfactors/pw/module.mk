plugin_LTLIBRARIES += plugins/pw.la
plugins_pw_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_pw_la_SOURCES = plugins/formfactors/pw/pw.c
EXTRA_DIST += plugins/formfactors/pw/README.md
