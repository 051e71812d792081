# shellcheck shell=bash
# Part of ./dev: the tarball, the wheel and the conda package, which end up in build-dev/packages/.

# The compiler's sysroot sets the oldest glibc that the packages run on.
PACKAGING_TOOLS=(sysroot_linux-64=2.17 python=3.13 pip setuptools wheel auditwheel patchelf
    rattler-build)

dev_package() {
    local packages dir=$WORK/package
    prepare
    mapfile -t packages < <(environment_packages packaging/environment-build.yml)
    conda_environment packaging "${packages[@]}" "${PACKAGING_TOOLS[@]}"
    rm -rf "$dir" "$WORK/packages"
    mkdir -p "$dir" "$WORK/packages"
    gather_cjson "$dir/cjson"
    make_tarball
    make_wheel "$dir"
    make_conda_package "$dir"
    cp packaging/environment.yml "$WORK/packages"
    say "These are in $WORK/packages:"
    (cd "$WORK/packages" && ls -1 swage-* conda/*/swage-* environment.yml) >&2
}

# gather_cjson FOLDER: conda-forge has no cJSON, so the packages carry their own. It is compiled
# from the cJSON.c in $CJSON_DIR, or else it is the system's library.
gather_cjson() {
    mkdir "$1"
    if [ -n "${CJSON_DIR:-}" ]; then
        cp "$CJSON_DIR"/cJSON.{c,h} "$1"
    else
        cp "$(pkg-config --variable=includedir libcjson)/cjson/cJSON.h" \
            "$(pkg-config --variable=libdir libcjson)/libcjson.so.1" "$1"
        ln -s libcjson.so.1 "$1/libcjson.so"
    fi
    # The header starts with the licence.
    sed -n '1d; /^\*\//q; s/^  //; p' "$1/cJSON.h" >"$1/LICENSE"
}

make_tarball() {
    say "Making the tarball..."
    configure_build dist
    rm -f "$WORK"/dist/swage-*.tar.gz
    quietly "$WORK/dist/dist.log" make -C "$WORK/dist" dist
    cp "$WORK"/dist/swage-*.tar.gz "$WORK/packages"
}

# make_wheel FOLDER
make_wheel() (
    say "Making the wheel..."
    local tools=$WORK/conda/packaging
    mkdir "$1/sources"
    cd "$1/sources" || exit
    tar xf "$WORK"/packages/swage-*.tar.gz --strip-components=1
    quietly ../configure.log in_environment packaging ./configure --prefix="$1/prefix" \
        --with-cjson="$1/cjson" --disable-dependency-tracking CC=gcc CXX=no CFLAGS=-O2 \
        CPPFLAGS="-I$tools/include" LDFLAGS="-L$tools/lib -Wl,-rpath,$tools/lib"
    quietly ../make.log in_environment packaging make -j"$JOBS" install
    quietly ../wheel.log in_environment packaging python packaging/make_wheel.py . ../prefix \
        ../cjson "$WORK/packages"
)

# make_conda_package FOLDER: its output is a channel, which a conda client can install from.
make_conda_package() {
    say "Making the conda package..."
    SWAGE_TARBALL=$(echo "$WORK"/packages/swage-*.tar.gz) SWAGE_CJSON=$1/cjson \
        SWAGE_VERSION=$("$1/prefix/bin/swage" config --version) \
        quietly "$1/conda.log" in_environment packaging rattler-build build \
        --recipe packaging/conda/recipe.yaml --channel conda-forge --output-dir "$1/conda"
    mkdir "$WORK/packages/conda"
    cp -r "$1"/conda/{linux-64,noarch} "$WORK/packages/conda"
    chmod -R a+rX "$WORK/packages"
}
