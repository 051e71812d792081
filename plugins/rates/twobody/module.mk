plugin_LTLIBRARIES += plugins/twobody.la
plugins_twobody_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_twobody_la_SOURCES = \
	plugins/rates/twobody/twobody.c
EXTRA_DIST += plugins/rates/twobody/README.md
