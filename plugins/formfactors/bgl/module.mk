plugin_LTLIBRARIES += plugins/bgl.la
plugins_bgl_la_LDFLAGS = $(PLUGIN_LDFLAGS)
plugins_bgl_la_SOURCES = \
	plugins/formfactors/bgl/bgl.c \
	plugins/formfactors/bgl/bgl.h \
	plugins/formfactors/bgl/dstar.c \
	plugins/formfactors/bgl/jpsi.c \
	plugins/formfactors/bgl/pseudoscalar.c \
	plugins/formfactors/bgl/vector.c \
	plugins/formfactors/bgl/vector.h
EXTRA_DIST += plugins/formfactors/bgl/README.md
