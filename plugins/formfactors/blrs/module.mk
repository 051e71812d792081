plugin_LTLIBRARIES += plugins/blrs.la
plugins_blrs_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_blrs_la_LIBADD = plugins/common/libhqet.la
plugins_blrs_la_SOURCES = \
	plugins/formfactors/blrs/baryons.c \
	plugins/formfactors/blrs/baryons.h \
	plugins/formfactors/blrs/blrs.c \
	plugins/formfactors/blrs/blrsxp.c \
	plugins/formfactors/blrs/plugin.c
EXTRA_DIST += plugins/formfactors/blrs/README.md plugins/formfactors/blrs/blrsxp.md
