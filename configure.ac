AC_INIT([Swage], [1.0.0], [], [swage])
AC_CONFIG_SRCDIR([include/swage/plugin.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])

dnl Autoconf clears away core dumps with `rm -f core`, and here core is a folder.
rm () {
    for rm_argument; do
        shift
        test "$rm_argument" = core || set -- "$@" "$rm_argument"
    done
    command rm "$@"
}

AM_INIT_AUTOMAKE([foreign subdir-objects tar-pax -Wall -Wno-portability])
AM_SILENT_RULES([yes])

dnl libtool's current:revision:age for libswage.
AC_SUBST([SWAGE_LIBRARY_VERSION], [1:0:0])

AC_PROG_CC
AC_PROG_CXX
AM_PROG_AR
LT_INIT([dlopen disable-static pic-only])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

PKG_CHECK_MODULES([YAML], [yaml-0.1])

dnl Few systems have cJSON installed, so a folder may stand in: with its two source files, with its
dnl header and library side by side, or as the prefix of an installation.
AC_ARG_WITH([cjson], [AS_HELP_STRING([--with-cjson=FOLDER],
    [take cJSON from this folder, which has cJSON.c and cJSON.h, or a built library])])
AS_CASE([$with_cjson], [''|yes],
    [PKG_CHECK_MODULES([CJSON], [libcjson], [],
        [AC_MSG_ERROR([cJSON not found: install libcjson-dev, or put cJSON.c and cJSON.h into a folder and give --with-cjson=FOLDER])])],
    [cjson=`cd "$with_cjson" 2>/dev/null && pwd` || AC_MSG_ERROR([--with-cjson: no folder $with_cjson])
    CJSON_CFLAGS= CJSON_LIBS=
    for folder in "$cjson" "$cjson/include/cjson"; do
        test ! -f "$folder/cJSON.h" || CJSON_CFLAGS=-I$folder
    done
    for folder in "$cjson" "$cjson/lib" "$cjson/lib64"; do
        test ! -f "$folder/libcjson.so" || CJSON_LIBS="-L$folder -Wl,-rpath,$folder -lcjson"
    done
    test ! -f "$cjson/cJSON.c" || CJSON_SOURCE=$cjson/cJSON.c CJSON_LIBS=packaging/libcjson.la
    AS_IF([test -z "$CJSON_CFLAGS" || test -z "$CJSON_LIBS"],
        [AC_MSG_ERROR([--with-cjson: $cjson must have cJSON.h, and cJSON.c or libcjson.so])])])
AC_SUBST([CJSON_SOURCE])
AM_CONDITIONAL([BUILD_CJSON], [test -n "$CJSON_SOURCE"])

PKG_CHECK_MODULES([ZLIB], [zlib])

dnl ISA-L inflates gzip several times faster than zlib.
AC_ARG_WITH([isal], [AS_HELP_STRING([--without-isal], [read gzip with zlib, even if ISA-L is there])])
have_isal=no
AS_IF([test "$with_isal" != no],
    [AC_CHECK_HEADER([isa-l/igzip_lib.h], [AC_CHECK_LIB([isal], [isal_inflate], [have_isal=yes])])])
AS_IF([test "$have_isal" = yes], [ISAL_CFLAGS=-DSWG_HAVE_ISAL ISAL_LIBS=-lisal],
    [test "$with_isal" = yes], [AC_MSG_ERROR([ISA-L not found: install libisal-dev])])
AC_SUBST([ISAL_CFLAGS])
AC_SUBST([ISAL_LIBS])

dnl Any CBLAS will do. BLAS_CFLAGS and BLAS_LIBS name one that pkg-config does not know.
AC_ARG_VAR([BLAS_CFLAGS], [compiler flags that find cblas.h])
AC_ARG_VAR([BLAS_LIBS], [linker flags for a library with the CBLAS interface])
swage_try_blas () {
    saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS
    CPPFLAGS="$CPPFLAGS $[]1" LIBS="$[]2 $LIBS"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <cblas.h>]],
            [[cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, 0, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1);]])],
        [have_blas=yes BLAS_CFLAGS=$[]1 BLAS_LIBS=$[]2])
    CPPFLAGS=$saved_CPPFLAGS LIBS=$saved_LIBS
    test "$have_blas" = yes
}
AC_MSG_CHECKING([for CBLAS])
have_blas=no
if test -n "$BLAS_LIBS"; then
    swage_try_blas "$BLAS_CFLAGS" "$BLAS_LIBS"
else
    for name in openblas flexiblas blis cblas blas; do
        if $PKG_CONFIG --exists $name 2>/dev/null; then
            swage_try_blas "$BLAS_CFLAGS `$PKG_CONFIG --cflags $name`" "`$PKG_CONFIG --libs $name`" &&
                break
        fi
        swage_try_blas "$BLAS_CFLAGS" -l$name && break
    done
fi
AS_IF([test "$have_blas" = yes], [AC_MSG_RESULT([$BLAS_LIBS])],
    [AC_MSG_RESULT([no])
    AC_MSG_ERROR([no CBLAS found: install libopenblas-dev, or set BLAS_CFLAGS and BLAS_LIBS])])

AC_CHECK_HEADER([ltdl.h], [], [AC_MSG_ERROR([ltdl.h not found: install libltdl-dev])])
AC_CHECK_LIB([ltdl], [lt_dlopenadvise], [AC_SUBST([LTDL_LIBS], [-lltdl])],
    [AC_MSG_ERROR([libltdl not found: install libltdl-dev])])
AC_SEARCH_LIBS([dladdr], [dl])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes],
    [have_cmocka=no; AC_MSG_WARN([cmocka not found: 'make check' will run no C tests])])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])

dnl Only tests and benchmarks need C++ and HepMC3. Debian's HepMC3 has no pkg-config file.
AC_ARG_VAR([HEPMC3_CFLAGS], [compiler flags for HepMC3, which tests and benchmarks compare with])
AC_ARG_VAR([HEPMC3_LIBS], [linker flags for HepMC3 (default: -lHepMC3)])
: "${HEPMC3_LIBS:=-lHepMC3}"
AC_LANG_PUSH([C++])
saved_CXXFLAGS=$CXXFLAGS saved_LIBS=$LIBS
CXXFLAGS="-std=c++17 $CXXFLAGS $HEPMC3_CFLAGS"
AC_CACHE_CHECK([for a C++17 compiler], [swage_cv_cxx17],
    [AC_LINK_IFELSE([AC_LANG_PROGRAM([], [[if constexpr (true) return 0;]])],
        [swage_cv_cxx17=yes], [swage_cv_cxx17=no])])
LIBS="$HEPMC3_LIBS $LIBS"
AC_CACHE_CHECK([for HepMC3], [swage_cv_hepmc3],
    [AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <HepMC3/Setup.h>]],
            [[return HepMC3::Setup::debug_level();]])],
        [swage_cv_hepmc3=yes], [swage_cv_hepmc3=no])])
CXXFLAGS=$saved_CXXFLAGS LIBS=$saved_LIBS
AC_LANG_POP([C++])
AM_CONDITIONAL([HAVE_CXX], [test "$swage_cv_cxx17" = yes])
AM_CONDITIONAL([HAVE_HEPMC3], [test "$swage_cv_hepmc3" = yes])

AM_CONDITIONAL([CAN_RUN], [test "$cross_compiling" != yes])

SWAGE_CFLAGS="-std=c11 -Wall -Wextra -Wno-psabi -ffp-contract=fast -fno-math-errno -pthread"
SWAGE_CXXFLAGS="-std=c++17 -Wall -Wextra -pthread"

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes],
    [SWAGE_CFLAGS="$SWAGE_CFLAGS -Werror" SWAGE_CXXFLAGS="$SWAGE_CXXFLAGS -Werror"])

AC_ARG_ENABLE([assertions],
    [AS_HELP_STRING([--enable-assertions], [abort at a wrong index inside the library; for tests])])
AS_IF([test "$enable_assertions" = yes], [SWAGE_CFLAGS="$SWAGE_CFLAGS -DSWG_ASSERTIONS"])

AC_ARG_ENABLE([vector],
    [AS_HELP_STRING([--disable-vector], [build the kernels scalar, to measure what vectors gain])])
AS_IF([test "$enable_vector" = no],
    [SWAGE_CFLAGS="$SWAGE_CFLAGS -DSWAGE_LANES=1 -fno-tree-vectorize"])
AC_SUBST([SWAGE_CFLAGS])
AC_SUBST([SWAGE_CXXFLAGS])

dnl Installed files find each other by relative paths, so that the prefix can be moved.
expand_folder () (
    test "$prefix" != NONE || prefix=$ac_default_prefix
    test "$exec_prefix" != NONE || exec_prefix=$prefix
    folder=$[]1
    for pass in 1 2 3; do eval "folder=\"$folder\""; done
    echo "$folder"
)
AC_DEFUN([SWAGE_RELATIVE_PATH],
    [$1=`$AWK -f "$srcdir/scripts/relative-path.awk" "$(expand_folder '$2')" "$(expand_folder '$3')"`
    AC_SUBST([$1])])
SWAGE_RELATIVE_PATH([BIN_TO_LIB], [$bindir], [$libdir])
SWAGE_RELATIVE_PATH([DATA_TO_BIN], [$datadir], [$bindir])
SWAGE_RELATIVE_PATH([LIB_TO_BIN], [$libdir], [$bindir])
SWAGE_RELATIVE_PATH([LIB_TO_DATA], [$libdir], [$datadir])
SWAGE_RELATIVE_PATH([LIB_TO_DOC], [$libdir], [$docdir])
SWAGE_RELATIVE_PATH([LIB_TO_INCLUDE], [$libdir], [$includedir])
SWAGE_RELATIVE_PATH([LIB_TO_PKGCONFIG], [$libdir], [$pkgconfigdir])
SWAGE_RELATIVE_PATH([LIB_TO_PREFIX], [$libdir], [$prefix])
SWAGE_RELATIVE_PATH([PKGCONFIG_TO_LIB], [$pkgconfigdir], [$libdir])

AC_CONFIG_FILES([Makefile
    packaging/layout.h packaging/Hammer.pc packaging/swage.pc
    packaging/SwageConfig.cmake packaging/SwageConfigVersion.cmake])
AC_CONFIG_FILES([share/demo/run], [chmod +x share/demo/run])
AC_OUTPUT
