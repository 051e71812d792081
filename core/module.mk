# The core is one convenience library, which the unit tests link too. libswage exports its API.
noinst_LTLIBRARIES += core/libcore.la
CORE_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/core $(YAML_CFLAGS) $(CJSON_CFLAGS) $(ZLIB_CFLAGS) \
	$(ISAL_CFLAGS) $(BLAS_CFLAGS)
core_libcore_la_CPPFLAGS = $(CORE_CPPFLAGS)
core_libcore_la_CFLAGS = $(AM_CFLAGS) -fno-semantic-interposition
core_libcore_la_LIBADD = $(YAML_LIBS) $(CJSON_LIBS) $(ZLIB_LIBS) $(ISAL_LIBS) $(BLAS_LIBS) \
	$(LTDL_LIBS) -lm
core_libcore_la_SOURCES =

lib_LTLIBRARIES = libswage.la
libswage_la_SOURCES =
libswage_la_LIBADD = core/libcore.la
libswage_la_LDFLAGS = -version-info $(SWAGE_LIBRARY_VERSION) -export-symbols-regex '^swage_'

include core/base/module.mk
include core/event/module.mk
include core/tensor/module.mk
include core/registry/module.mk
include core/settings/module.mk
include core/engine/module.mk
include core/histogram/module.mk
include core/template/module.mk
include core/run/module.mk
include core/io/module.mk
include core/io/card/module.mk
include core/io/repair/module.mk
include core/io/hepmc/module.mk
include core/io/table/module.mk
include core/io/sheet/module.mk
include core/io/saved/module.mk
include core/io/hammer/module.mk
EXTRA_DIST += core/README.md
