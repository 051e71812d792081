plugin_LTLIBRARIES += plugins/pions.la
plugins_pions_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_pions_la_SOURCES = \
	plugins/formfactors/pions/cleo.c \
	plugins/formfactors/pions/novosibirsk.c \
	plugins/formfactors/pions/pions.h \
	plugins/formfactors/pions/plugin.c \
	plugins/formfactors/pions/tauhadnu.c
EXTRA_DIST += plugins/formfactors/pions/README.md plugins/common/resonance.h
