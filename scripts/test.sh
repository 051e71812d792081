# shellcheck shell=bash
# Part of ./dev: the tests. Each part leaves "PASSED FAILED SKIPPED" in build-dev/PART.count.

dev_test() {
    local parts=("$@") part pids=() i status=0
    [ $# -gt 0 ] || parts=(address thread installed conda docs)
    for part in "${parts[@]}"; do
        [[ $part =~ ^(address|thread|installed|conda|docs)$ ]] || bad_usage
    done
    prepare "${TEST_PACKAGES[@]}" "${DOCS_PACKAGES[@]}"
    if [[ ${parts[*]} = *conda* ]] && conda_client >/dev/null; then test_environments; fi
    rm -f "$WORK/release/installed"
    unset SWAGE_PLUGIN_PATH
    [ -z "${SWAGE_EXTRA_DATA:-}" ] || [[ $SWAGE_EXTRA_DATA = /* ]] ||
        export SWAGE_EXTRA_DATA=$OLDPWD/$SWAGE_EXTRA_DATA

    # Side by side, because configure, the linker and pytest each use one processor only.
    say "Building and testing: ${parts[*]}. The output of each follows when it ends."
    trap 'kill -- "${pids[@]/#/-}" 2>/dev/null; exit 130' INT TERM
    set -m
    for part in "${parts[@]}"; do
        rm -f "$WORK/$part.count"
        "test_$part" >"$WORK/$part.log" 2>&1 </dev/null &
        pids+=($!)
    done
    set +m
    for i in "${!parts[@]}"; do
        part=${parts[i]}
        wait "${pids[i]}" || status=1
        printf '\n== %s ==\n' "$part"
        cat "$WORK/$part.log"
        # A part that ended before it could count, as with a failed build, is one failure.
        [ -s "$WORK/$part.count" ] || echo 0 1 0 >"$WORK/$part.count"
    done
    echo
    for part in "${parts[@]}"; do cat "$WORK/$part.count"; done |
        awk '{ p += $1; f += $2; s += $3 }
             END { print p " passed, " f " failed, " s " skipped"; exit f > 0 }' || status=1
    return $status
}

test_address() { run_c_tests address check; }

test_thread() { run_c_tests thread check-threads; }

# run_c_tests BUILD TARGET
run_c_tests() {
    local dir=$WORK/$1 status=0
    build "$1" all
    find "$dir/tests" -name '*.trs' -delete
    rm -f "$dir/test-suite.log"
    UBSAN_OPTIONS=print_stacktrace=1 make -s -C "$dir" -j"$JOBS" "$2" V=0 >"$dir/check.log" 2>&1 ||
        status=1
    if [ ! -f "$dir/test-suite.log" ]; then
        tail -n 60 "$dir/check.log"
        die "the tests did not build; the output is in $dir/check.log"
    fi
    grep -E '^(PASS|FAIL|SKIP|ERROR|XPASS|XFAIL): ' "$dir/check.log" || true
    [ $status -eq 0 ] || cat "$dir/test-suite.log"
    find "$dir/tests" -name '*.trs' | while read -r result; do
        count_cases "$(sed -n 's/^:global-test-result: //p' "$result")" "${result%.trs}.log"
    done >"$WORK/$1.count"
    [ -s "$WORK/$1.count" ] || die "no test ran in $dir"
    return $status
}

# count_cases RESULT LOG: a cmocka program counts by its cases, and any other as one.
count_cases() {
    awk -v result="$1" '
        /^\[       OK \]/ { passed++ }
        /^\[  FAILED  \] [0-9]+ test/ { failed += $4 }
        /^\[  SKIPPED \] [0-9]+ test/ { skipped += $4 }
        END {
            if (result == "PASS" && !passed && !skipped) passed = 1
            if (result == "SKIP" && !skipped) skipped = 1
            if (result != "PASS" && result != "SKIP" && !failed) failed = 1
            print passed + 0, failed + 0, skipped + 0
        }' "$2"
}

# Several parts use the installed build. The first to come makes it, while the others wait.
install_release_once() (
    flock 9
    [ -f "$WORK/release/installed" ] || install_build release
    touch "$WORK/release/installed"
) 9>"$WORK/release.lock"

test_installed() {
    install_release_once
    run_pytest installed "$PYTHON"
}

test_conda() {
    if ! conda_client >/dev/null; then
        [ -z "${CI:-}" ] || die "CI needs micromamba, mamba or conda on the PATH"
        say "Skipped: these tests need micromamba, mamba or conda on the PATH."
        echo 0 0 "$(cat tests/conda/test_*.py | grep -c '^def test_')" >"$WORK/conda.count"
        return
    fi
    install_release_once
    SWAGE_TEST_BUILD_TOOLS=$WORK/conda/build in_environment analysis run_pytest conda python tests/conda
    # Without the extra data, the tests that need them do skip.
    [ -z "${CI:-}" ] || [ -z "${SWAGE_EXTRA_DATA:-}" ] || grep -q ' 0$' "$WORK/conda.count" ||
        die "in CI, no conda test may skip"
}

test_docs() {
    install_release_once
    build_site
    echo 1 0 0 >"$WORK/docs.count"
}

# run_pytest PART PYTHON [FOLDER]
run_pytest() {
    local report=$WORK/release/$1.xml status=0
    rm -f "$report"
    SWAGE_TEST_PREFIX=$WORK/release/prefix PYTHONDONTWRITEBYTECODE=1 "$2" -m pytest -q -ra \
        --durations=10 --junitxml="$report" -o cache_dir="$WORK/pytest/$1" "${@:3}" || status=1
    "$PYTHON" - "$report" >"$WORK/$1.count" <<'EOF'
import sys
from xml.etree import ElementTree

suite = ElementTree.parse(sys.argv[1]).find("testsuite")
total, failures, errors, skipped = (
    int(suite.get(key)) for key in ("tests", "failures", "errors", "skipped"))
print(total - failures - errors - skipped, failures + errors, skipped)
EOF
    return $status
}
