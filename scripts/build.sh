# shellcheck shell=bash
# Part of ./dev: packages, and the builds in build-dev/.

# Much of a build's time goes to libtool, a shell script that dash runs faster than bash.
export CONFIG_SHELL=${CONFIG_SHELL:-/bin/sh}

say() { echo "$*" >&2; }

die() {
    say "dev: $*"
    exit 1
}

# quietly LOG COMMAND...: shows the command's output only if it fails.
quietly() {
    local log=$1
    shift
    "$@" >"$log" 2>&1 </dev/null && return
    tail -n 60 "$log" >&2
    die "'$*' failed; its output is in $log"
}

# without_root PACKAGE...
without_root() {
    die "these Debian packages, or their like, are missing: $*

Root can install them with apt-get. Without root, take the tools from conda-forge instead:

    micromamba create -n swage-build -f packaging/environment-build.yml

and go on as \"Without root\" in docs/install.md says. That page also has the wheel and the conda
package, which need no compiler."
}

install_packages() {
    if ! command -v dpkg-query >/dev/null; then
        if ! pkg-config --exists yaml-0.1 libcjson zlib 2>/dev/null || ! type autoreconf &>/dev/null; then
            without_root "${BUILD_PACKAGES[@]}"
        fi
        say "This is not Debian. Going on as if the like of these were installed: $*"
        return
    fi
    local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300)
    mapfile -t missing < <(comm -23 <(printf '%s\n' "$@" | sort -u) <(installed_packages))
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" -ne 0 ]; then
        sudo true 2>/dev/null || without_root "${missing[@]}"
        apt=(sudo "${apt[@]}")
    fi
    say "Installing ${missing[*]}..."
    # One unreachable source fails the update, yet the others may have all that is needed.
    "${apt[@]}" update >"$WORK/apt-update.log" 2>&1 </dev/null ||
        say "apt-get update failed ($WORK/apt-update.log); trying with the lists as they are."
    quietly "$WORK/apt.log" "${apt[@]}" install -y --no-install-recommends "${missing[@]}"
}

installed_packages() {
    dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p' | sort -u
}

# prepare PACKAGE...: installs these and what every build needs, and makes ./configure.
prepare() {
    [[ $TOP != *[[:space:]]* ]] || die "libtool cannot build in a path with spaces: $TOP"
    mkdir -p "$WORK"
    install_packages "${BUILD_PACKAGES[@]}" "$@"
    # Renewed here, or else builds that run side by side would each start to renew them.
    if [ ! -x configure ] || [ ! -f Makefile.in ] || [ -n "$(changed_build_files)" ]; then
        say "Generating the build system..."
        quietly "$WORK/autoreconf.log" autoreconf -i
        touch aclocal.m4 configure Makefile.in
    fi
}

changed_build_files() {
    find . -path './build*' -prune -o \( -name configure.ac -o -name Makefile.am -o -name '*.mk' \) \
        -newer Makefile.in -print
}

# configure_build NAME: configures build-dev/NAME, unless it has these very settings already.
configure_build() {
    local dir=$WORK/$1 cc=${CC:-gcc} cxx=${CXX:-g++} flags='-O2 -g1' options=()
    local sanitize='-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer'
    case $1 in
    scalar) options=(--disable-vector) ;;
    address) flags="-O1 -g1 $sanitize" ;;
    thread) flags='-O1 -g1 -fsanitize=thread -DSWG_PORTABLE' ;;
    fuzz) cc=clang cxx=clang++ flags="-O1 -g1 $sanitize -fsanitize=fuzzer-no-link" ;;
    esac
    [[ ! $1 =~ ^(address|thread|fuzz)$ ]] || options+=(--enable-assertions)
    options+=(--prefix="$dir/prefix" --enable-werror CC="$cc" CXX="$cxx")
    options+=(CFLAGS="$flags" CXXFLAGS="$flags")
    # The optional libraries count too: ./dev demo configures before ./dev test has installed them.
    local settings optional
    optional=$(ls -d /usr/include/{cmocka.h,HepMC3,c++} 2>/dev/null || true)
    settings="${options[*]}"$'\n'$optional
    [ ! -f "$dir/settings" ] || [ "$(cat "$dir/settings")" != "$settings" ] || return 0
    [ ! -f "$dir/settings" ] || [ "$(head -n 1 "$dir/settings")" = "${options[*]}" ] ||
        quietly "$dir/clean.log" make -C "$dir" clean
    mkdir -p "$dir"
    (cd "$dir" && quietly "$dir/configure.log" ../../configure "${options[@]}") || exit
    echo "$settings" >"$dir/settings"
}

# build NAME [MAKE ARGUMENT...]
build() {
    say "Building in build-dev/$1..."
    configure_build "$1"
    quietly "$WORK/$1/make.log" make -C "$WORK/$1" -j"$JOBS" "${@:2}"
}

# install_build NAME [TARGET...]: builds, and installs afresh in build-dev/NAME/prefix.
install_build() {
    build "$1" all "${@:2}"
    rm -rf "${WORK:?}/$1/prefix"
    quietly "$WORK/$1/install.log" make -C "$WORK/$1" install
}
