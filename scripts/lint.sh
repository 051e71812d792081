# shellcheck shell=bash
# Part of ./dev: the linters.

dev_lint() {
    prepare "${LINT_PACKAGES[@]}"
    local files=("$@") status=0
    [ $# -gt 0 ] || mapfile -t files < <(source_files)
    lint_with '\.(c|h|cc|cpp|hh|hpp)$' clang-format --dry-run -Werror || status=1
    lint_with '\.py$' "$PYTHON" -m flake8 || status=1
    lint_with '^dev$|/completion/|/run(\.in)?$|\.(sh|bash)$' shellcheck -x || status=1
    if printf '%s\n' "${files[@]}" | grep '^python/.*\.py$' >/dev/null; then
        say "mypy"
        MYPYPATH=python "$PYTHON" -m mypy python || status=1
    fi
    lint_with '^(core|cli|plugins|include)/.*\.(c|h|hh)$' awk -f scripts/includes.awk || status=1
    export -f tidy
    lint_with '\.(c|cc|cpp)$' tidy_all || status=1
    [ $status -eq 0 ] || die "lint failed"
    say "Lint is clean."
}

# The largest come first, so that no long job is left for the end.
source_files() {
    find . \( -path './build*' -o -path ./.git -o -path ./m4 -o -path ./autom4te.cache \) -prune \
        -o -type f -printf '%s %P\n' | sort -rn | cut -d ' ' -f 2-
}

# lint_with PATTERN COMMAND...: runs the command on those of the caller's `files` that match.
lint_with() {
    local matching
    mapfile -t matching < <(printf '%s\n' "${files[@]}" | grep -E "$1")
    [ ${#matching[@]} -gt 0 ] || return 0
    say "${*:2}: ${#matching[@]} files"
    "${@:2}" "${matching[@]}"
}

tidy_all() {
    local flags
    flags="-D_GNU_SOURCE -DSWG_ASSERTIONS -Wall -Wextra -Wno-psabi -Iinclude -I. -Icore -Itests/support"
    flags+=" -Itests/bench $(pkg-config --cflags yaml-0.1 libcjson openblas cmocka)"
    flags+=" -I$WORK/lint -DPACKAGE_VERSION=\"0\""
    export ROOT_HEADERS=
    if conda_client >/dev/null; then
        test_environments
        ROOT_HEADERS=$WORK/conda/analysis/include
    fi
    install -D -m 644 packaging/layout.h.in "$WORK/lint/packaging/layout.h"
    # shellcheck disable=SC2016
    printf '%s\n' "$@" | TIDY_FLAGS=$flags xargs -d '\n' -n 1 -P "$JOBS" bash -c 'tidy "$1"' tidy
}

# Prints a file's findings in one piece, and nothing if it has none.
tidy() {
    local standard=c++17 output
    [[ $1 != *.c ]] || standard=c11
    if [[ $1 = tests/conda/* ]] || grep -q '^#include <swage/root/' "$1"; then
        if [ -z "$ROOT_HEADERS" ]; then
            echo "$1 is not checked: ROOT's headers need micromamba, mamba or conda on the PATH"
            [ -z "${CI:-}" ]
            return
        fi
        standard="c++20 -isystem $ROOT_HEADERS"
    fi
    # shellcheck disable=SC2086
    output=$(clang-tidy --quiet "$1" -- -std=$standard $TIDY_FLAGS 2>&1) && return
    echo "$output"
    return 1
}
