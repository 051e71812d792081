plugin_LTLIBRARIES += plugins/wpolynomial.la
plugins_wpolynomial_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_wpolynomial_la_SOURCES = plugins/formfactors/wpolynomial/wpolynomial.c
EXTRA_DIST += plugins/formfactors/wpolynomial/README.md
