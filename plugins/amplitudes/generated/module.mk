plugin_LTLIBRARIES += plugins/generated.la
plugins_generated_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_generated_la_SOURCES = \
	plugins/amplitudes/generated/flatq2.c \
	plugins/amplitudes/generated/vectors.c
