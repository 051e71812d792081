plugin_LTLIBRARIES += plugins/blr.la
plugins_blr_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_blr_la_LIBADD = plugins/common/libhqet.la
plugins_blr_la_SOURCES = \
	plugins/formfactors/blr/broad.c \
	plugins/formfactors/blr/evtgen.c \
	plugins/formfactors/blr/excited.c \
	plugins/formfactors/blr/excited.h \
	plugins/formfactors/blr/narrow.c \
	plugins/formfactors/blr/plugin.c
EXTRA_DIST += plugins/formfactors/blr/README.md plugins/formfactors/blr/llsw.md
