# The conda package, for rattler-build. `./dev package` sets the three variables.
package:
  name: swage
  version: ${{ env.get("SWAGE_VERSION") }}

source:
  - path: ${{ env.get("SWAGE_TARBALL") }}
  - path: ${{ env.get("SWAGE_CJSON") }}
    target_directory: cjson
    use_gitignore: false

build:
  number: 0
  script: build.sh
  # The Python package has no compiled part, so one build serves every Python.
  python:
    version_independent: true
    skip_pyc_compilation: ["lib/swage/**", "share/**"]

requirements:
  build:
    - gcc_linux-64
    - sysroot_linux-64 2.17.*
    - make
    - pkg-config
  host:
    - libtool
    - libltdl
    - yaml
    - zlib
    - isa-l
    # Built against the reference interface, so that the user chooses the BLAS.
    - libcblas * *netlib
    - python 3.13.*
    - pip
    - setuptools
  run:
    - __glibc >=2.17
    - libltdl
    - python >=3.9
    - cffi >=1.15
    - numpy >=1.21
  ignore_run_exports:
    by_name: [python, python_abi, libtool]

tests:
  - script:
      - '"$(swage config --demodir)/run"'
      - python -c "import swage; assert swage.load('demo.swage').histograms"

about:
  summary: Reweighting of simulated semileptonic b-hadron decays
  license: GPL-3.0-only AND MIT
  license_file: [COPYING, cjson/LICENSE]
