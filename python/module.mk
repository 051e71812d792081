# The Python packages. They are plain files, so the build needs no Python.
swagepythondir = $(pkglibdir)/python/swage
dist_swagepython_DATA = python/swage/py.typed python/swage/__init__.py python/swage/_ffi.py
dist_swagepython_DATA += python/swage/errors.py

# The package reads its declarations from the headers, wherever it is moved or copied.
swagepythonheadersdir = $(swagepythondir)/include
swagepythonheaders_DATA = $(pkginclude_HEADERS)
