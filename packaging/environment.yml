# What an analysis uses with Swage: micromamba create -n swage -f environment.yml
# Swage itself is then installed into it, from its conda package, its wheel or its sources.
name: swage
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.13
  - cffi
  - numpy
  # ROOT and Parquet files
  - uproot
  - awkward
  - pyarrow
  - pandas
  # Fits and plots
  - iminuit
  - scipy
  - pyyaml
  - matplotlib-base
  - mplhep
  - hist
  - pyhf
  - jax
  - root_base
  # Many files
  - distributed
