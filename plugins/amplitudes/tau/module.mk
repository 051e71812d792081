plugin_LTLIBRARIES += plugins/tau.la
plugins_tau_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_tau_la_SOURCES = \
	plugins/amplitudes/tau/tau.c
EXTRA_DIST += plugins/amplitudes/tau/README.md
