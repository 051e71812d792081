plugin_LTLIBRARIES += plugins/msbar.la
plugins_msbar_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_msbar_la_SOURCES = \
	plugins/formfactors/msbar/msbar.c
EXTRA_DIST += plugins/formfactors/msbar/README.md
