AC_INIT([Swage], [1.0.0], [], [swage])
AC_CONFIG_SRCDIR([include/swage/plugin.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-pax -Wall -Wno-portability])
AM_SILENT_RULES([yes])

dnl libtool's current:revision:age for libswage.
AC_SUBST([SWAGE_LIBRARY_VERSION], [1:0:0])

AC_PROG_CC
AM_PROG_AR
LT_INIT([dlopen disable-static pic-only])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

PKG_CHECK_MODULES([YAML], [yaml-0.1])
PKG_CHECK_MODULES([CJSON], [libcjson])
PKG_CHECK_MODULES([ZLIB], [zlib])
PKG_CHECK_MODULES([BLAS], [openblas])
AC_CHECK_HEADER([ltdl.h], [], [AC_MSG_ERROR([ltdl.h not found: install libltdl-dev])])
AC_CHECK_LIB([ltdl], [lt_dlopenadvise], [AC_SUBST([LTDL_LIBS], [-lltdl])],
    [AC_MSG_ERROR([libltdl not found: install libltdl-dev])])
AC_SEARCH_LIBS([dladdr], [dl])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes],
    [have_cmocka=no; AC_MSG_WARN([cmocka not found: 'make check' will run no C tests])])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])

SWAGE_CFLAGS="-std=c11 -Wall -Wextra -Wno-psabi -ffp-contract=fast -fno-math-errno -pthread"

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [SWAGE_CFLAGS="$SWAGE_CFLAGS -Werror"])

AC_ARG_ENABLE([vector],
    [AS_HELP_STRING([--disable-vector], [build the kernels scalar, to measure what vectors gain])])
AS_IF([test "$enable_vector" = no],
    [SWAGE_CFLAGS="$SWAGE_CFLAGS -DSWAGE_LANES=1 -fno-tree-vectorize"])
AC_SUBST([SWAGE_CFLAGS])

AC_CONFIG_FILES([Makefile swage.pc])
AC_OUTPUT
