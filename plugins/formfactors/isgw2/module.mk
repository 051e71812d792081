plugin_LTLIBRARIES += plugins/isgw2.la
plugins_isgw2_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_isgw2_la_SOURCES = \
	plugins/formfactors/isgw2/ceiling.c \
	plugins/formfactors/isgw2/generated.c \
	plugins/formfactors/isgw2/isgw2.c \
	plugins/formfactors/isgw2/isgw2.h
EXTRA_DIST += plugins/formfactors/isgw2/README.md
