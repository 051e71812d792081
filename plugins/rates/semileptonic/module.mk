plugin_LTLIBRARIES += plugins/semileptonic.la
plugins_semileptonic_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_semileptonic_la_SOURCES = \
	plugins/rates/semileptonic/semileptonic.c
EXTRA_DIST += plugins/rates/semileptonic/README.md
