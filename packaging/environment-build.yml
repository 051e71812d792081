# What building Swage from its sources takes, for an account without root. cJSON is not among
# these: configure takes it from a folder.
name: swage-build
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gcc
  - make
  - pkg-config
  - libtool
  - libltdl
  - yaml
  - zlib
  - isa-l
  - openblas
  # For a git clone; the tarball needs neither.
  - autoconf
  - automake
