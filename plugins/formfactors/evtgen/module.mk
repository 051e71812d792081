plugin_LTLIBRARIES += plugins/evtgen.la
plugins_evtgen_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_evtgen_la_SOURCES = \
	plugins/formfactors/evtgen/basis.c \
	plugins/formfactors/evtgen/bc.c \
	plugins/formfactors/evtgen/evtgen.h \
	plugins/formfactors/evtgen/flatq2.c \
	plugins/formfactors/evtgen/hqet.c \
	plugins/formfactors/evtgen/models.c \
	plugins/formfactors/evtgen/proton.c \
	plugins/formfactors/evtgen/series.c \
	plugins/formfactors/evtgen/slpole.c \
	plugins/formfactors/evtgen/vectors.c
EXTRA_DIST += plugins/formfactors/evtgen/README.md plugins/common/arguments.h
