plugin_LTLIBRARIES += plugins/blpr.la
plugins_blpr_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_blpr_la_LIBADD = plugins/common/libhqet.la
plugins_blpr_la_SOURCES = \
	plugins/formfactors/blpr/blpr.c \
	plugins/formfactors/blpr/blprxp.c \
	plugins/formfactors/blpr/mesons.c \
	plugins/formfactors/blpr/mesons.h \
	plugins/formfactors/blpr/plugin.c
EXTRA_DIST += plugins/formfactors/blpr/README.md plugins/formfactors/blpr/blprxp.md
