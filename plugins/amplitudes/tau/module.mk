plugin_LTLIBRARIES += plugins/tau.la
plugins_tau_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_tau_la_SOURCES = \
	plugins/amplitudes/tau/four_pions.c \
	plugins/amplitudes/tau/tau.c \
	plugins/amplitudes/tau/tau.h
EXTRA_DIST += plugins/amplitudes/tau/README.md
