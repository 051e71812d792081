plugin_LTLIBRARIES += plugins/lspr.la
plugins_lspr_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_lspr_la_LIBADD = plugins/common/libhqet.la
plugins_lspr_la_SOURCES = \
	plugins/formfactors/lspr/lspr.c
EXTRA_DIST += plugins/formfactors/lspr/README.md
