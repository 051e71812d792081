plugin_LTLIBRARIES += plugins/breitwigner.la
plugins_breitwigner_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_breitwigner_la_SOURCES = \
	plugins/corrections/breitwigner/breitwigner.c \
	plugins/corrections/breitwigner/shape.c \
	plugins/corrections/breitwigner/shape.h
EXTRA_DIST += plugins/corrections/breitwigner/README.md
