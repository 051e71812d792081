# One make for the whole tree. Each folder lists its own files, in its module.mk.
ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -I$(srcdir)/include -D_GNU_SOURCE
AM_CFLAGS = $(SWAGE_CFLAGS)
AM_CXXFLAGS = $(SWAGE_CXXFLAGS)
PLUGIN_LDFLAGS = -module -avoid-version -export-symbols-regex '^swage_plugin_descriptor$$' -lm

EXTRA_DIST = README.md CONTRIBUTING.md CITATION.cff NEWS docs dev scripts .ci/run
EXTRA_DIST += .clang-format .clang-tidy .flake8 .gitignore mypy.ini pytest.ini
CLEANFILES =
bin_PROGRAMS =
check_PROGRAMS =
check_LTLIBRARIES =
noinst_LTLIBRARIES =
TESTS =

include include/module.mk
include core/module.mk
include plugins/module.mk
include cli/module.mk
include python/module.mk
include share/module.mk
include packaging/module.mk
include tests/module.mk
