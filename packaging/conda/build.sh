#!/bin/bash
# The build step of recipe.yaml.
set -euo pipefail

# A library of cJSON goes along, in a folder where it meets no other package's.
cjson=$PWD/cjson
if [ ! -f cjson/cJSON.c ]; then
    cjson=$PREFIX/lib/swage/cjson
    mkdir -p "$PREFIX/lib/swage"
    cp -a cjson "$cjson"
fi

CONFIG_SHELL=/bin/sh ./configure --prefix="$PREFIX" --with-cjson="$cjson" \
    --disable-dependency-tracking BLAS_LIBS=-lcblas CXX=no
make -j"$CPU_COUNT" install
rm -f "$PREFIX"/lib/swage/cjson/{cJSON.h,libcjson.so}
"$PYTHON" -m pip install --no-deps --no-build-isolation --no-index ./python
