plugin_LTLIBRARIES += plugins/mesons.la
plugins_mesons_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_mesons_la_SOURCES = \
	plugins/amplitudes/mesons/light.c \
	plugins/amplitudes/mesons/mesons.h \
	plugins/amplitudes/mesons/module.c \
	plugins/amplitudes/mesons/pseudoscalar.c \
	plugins/amplitudes/mesons/vector.c \
	plugins/amplitudes/mesons/vector_decays.c
EXTRA_DIST += plugins/amplitudes/mesons/README.md
