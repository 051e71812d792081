# What other build systems read to find the library, and the tidying of an installation.
pkgconfig_DATA = packaging/swage.pc

EXTRA_DIST += packaging/environment.yml packaging/environment-build.yml
EXTRA_DIST += packaging/make_wheel.py packaging/wheel-command.py
EXTRA_DIST += packaging/conda/recipe.yaml packaging/conda/build.sh

# With --with-cjson and a folder of sources, cJSON is compiled into whatever uses it.
if BUILD_CJSON
noinst_LTLIBRARIES += packaging/libcjson.la
BUILT_SOURCES = packaging/libcjson.la
CLEANFILES += packaging/cJSON.c
nodist_packaging_libcjson_la_SOURCES = packaging/cJSON.c
packaging_libcjson_la_CFLAGS = $(CJSON_CFLAGS) -w
packaging/cJSON.c: $(CJSON_SOURCE)
	$(AM_V_GEN)cp '$(CJSON_SOURCE)' $@
endif

# With this, an installed program finds the library wherever the prefix is moved.
RELATIVE_RPATH = -Wl,-rpath,'$$ORIGIN/$(BIN_TO_LIB)'

cmakedir = $(libdir)/cmake/Swage
cmake_DATA = packaging/SwageConfig.cmake packaging/SwageConfigVersion.cmake

# Off every search path, so that it stands in for Hammer only when asked to.
hammerpackagedir = $(pkglibdir)/hammer
hammerpackage_DATA = packaging/Hammer.pc
dist_hammerpackage_DATA = packaging/HammerConfig.cmake packaging/HammerConfigVersion.cmake

# Makefiles for Hammer name six libraries, and one folder of headers.
hammerlibrariesdir = $(pkglibdir)/hammer/lib
dist_hammerlibraries_DATA =
dist_hammerlibraries_DATA += packaging/hammer-libraries/libAmplitudes.so
dist_hammerlibraries_DATA += packaging/hammer-libraries/libFormFactors.so
dist_hammerlibraries_DATA += packaging/hammer-libraries/libHammerBase.so
dist_hammerlibraries_DATA += packaging/hammer-libraries/libHammerCore.so
dist_hammerlibraries_DATA += packaging/hammer-libraries/libHammerTools.so
dist_hammerlibraries_DATA += packaging/hammer-libraries/libRates.so
hammerswagedir = $(pkgincludedir)/compat/swage
hammerswage_HEADERS = $(pkginclude_HEADERS)

# Libtool's .la files hold absolute paths, and nothing reads them. Without them, though, libtool
# cannot uninstall the shared objects.
install-exec-hook:
	rm -f '$(DESTDIR)$(libdir)/libswage.la'

install-data-hook:
	for plugin in $(notdir $(plugin_LTLIBRARIES)); do rm -f '$(DESTDIR)$(plugindir)'/$$plugin; done

# Plugins of others stay, and so do the folders that hold them.
uninstall-hook:
	for plugin in $(notdir $(plugin_LTLIBRARIES:.la=.so)); do \
		rm -f '$(DESTDIR)$(plugindir)'/$$plugin; \
	done
	rm -f '$(DESTDIR)$(libdir)'/libswage.so '$(DESTDIR)$(libdir)'/libswage.so.*
	for folder in '$(DESTDIR)$(pkglibdir)' '$(DESTDIR)$(pkgincludedir)' '$(DESTDIR)$(pkgdatadir)' \
			'$(DESTDIR)$(cmakedir)' '$(DESTDIR)$(docdir)'; do \
		test ! -d "$$folder" || \
			find "$$folder" -depth \( -path '*/__pycache__/*.pyc' -o -type d -empty \) -delete; \
	done
