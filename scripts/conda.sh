# shellcheck shell=bash
# Part of ./dev: environments from conda-forge, in build-dev/conda/.

conda_client() {
    local client
    for client in micromamba mamba conda; do
        type -P "$client" && return
    done
    return 1
}

# environment_packages FILE...: the packages that environment files list.
environment_packages() {
    sed -s -n '/^dependencies:/,$s/^  - //p' "$@"
}

# conda_environment NAME PACKAGE...: makes build-dev/conda/NAME, unless it has these very packages.
conda_environment() {
    local dir=$WORK/conda/$1 client
    [ "$(cat "$dir.packages" 2>/dev/null)" != "${*:2}" ] || return 0
    client=$(conda_client) || die "this needs micromamba, mamba or conda on the PATH"
    say "Installing build-dev/conda/$1 from conda-forge..."
    rm -rf "$dir" "$dir.packages"
    mkdir -p "$WORK/conda"
    quietly "$dir.log" "$client" create --yes --prefix "$dir" --override-channels \
        --channel conda-forge "${@:2}"
    echo "${*:2}" >"$dir.packages"
}

# in_environment NAME COMMAND...
in_environment() {
    CONDA_PREFIX=$WORK/conda/$1 PATH=$WORK/conda/$1/bin:$PATH "${@:2}"
}

# The environments of the tests: the analysis stack, the tools of a build without root, and EvtGen
# for its decay table. EvtGen needs an older Python than the analysis stack has.
test_environments() {
    local packages
    mapfile -t packages < <(environment_packages packaging/environment.yml)
    conda_environment analysis "${packages[@]}" pytest jsonschema
    mapfile -t packages < <(environment_packages packaging/environment-build.yml)
    conda_environment build "${packages[@]}"
    conda_environment evtgen --no-deps evtgen
    ln -sfn ../../evtgen/share/EvtGen "$WORK/conda/analysis/share/EvtGen"
}
