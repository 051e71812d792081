# shellcheck shell=bash
# Part of ./dev: the manual as a site. A warning, which a broken link is, fails the build.

DOCS_PACKAGES=(python3-sphinx python3-myst-parser furo libjs-katex fonts-katex)

dev_docs() {
    prepare "${PYTHON_PACKAGES[@]}" "${DOCS_PACKAGES[@]}"
    install_build release
    build_site
    say "Open $WORK/site/html/index.html in a browser."
}

# The Python reference is made from the installed package.
build_site() {
    local command=$WORK/release/prefix/bin/swage
    rm -rf "$WORK/site"
    "$PYTHON" docs/site/gather.py . "$WORK/site/sources"
    PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=$("$command" config --pythondir) \
        SWAGE_VERSION=$("$command" config --version) \
        "$PYTHON" -m sphinx -q -W --keep-going "$WORK/site/sources" "$WORK/site/html"
}
