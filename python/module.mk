# The Python packages. They are plain files, so the build needs no Python.
EXTRA_DIST += python/pyproject.toml python/setup.py

swagepythondir = $(pkglibdir)/python/swage
dist_swagepython_DATA = python/swage/py.typed python/swage/__init__.py python/swage/_classes.py
dist_swagepython_DATA += python/swage/_command.py python/swage/_common.py
dist_swagepython_DATA += python/swage/_event_template.py python/swage/_events.py
dist_swagepython_DATA += python/swage/_ffi.py python/swage/_figure.py python/swage/_flags.py
dist_swagepython_DATA += python/swage/_handle.py python/swage/_histogram.py
dist_swagepython_DATA += python/swage/_interpolation.py python/swage/_kept.py python/swage/_log.py
dist_swagepython_DATA += python/swage/_physics.py python/swage/_pickling.py python/swage/_plugins.py
dist_swagepython_DATA += python/swage/_polynomial.py python/swage/_pyhf_modifier.py
dist_swagepython_DATA += python/swage/_pyroot.py python/swage/_rates.py python/swage/_result.py
dist_swagepython_DATA += python/swage/_run.py python/swage/_serve.py python/swage/_summary.py
dist_swagepython_DATA += python/swage/_template.py python/swage/cluster.py python/swage/dataframe.py
dist_swagepython_DATA += python/swage/errors.py python/swage/plot.py python/swage/plot_theory.py
dist_swagepython_DATA += python/swage/pyhf.py python/swage/roofit.py python/swage/wcxf.py

swagepythontablesdir = $(swagepythondir)/_tables
dist_swagepythontables_DATA = python/swage/_tables/__init__.py python/swage/_tables/columns.py
dist_swagepythontables_DATA += python/swage/_tables/ntuples.py python/swage/_tables/reader.py
dist_swagepythontables_DATA += python/swage/_tables/sheet.py python/swage/_tables/weights_file.py

swagepythoncheckdir = $(swagepythondir)/denominator
dist_swagepythoncheck_DATA = python/swage/denominator/__init__.py python/swage/denominator/_check.py
dist_swagepythoncheck_DATA += python/swage/denominator/_kinematics.py
dist_swagepythoncheck_DATA += python/swage/denominator/_result.py
dist_swagepythoncheck_DATA += python/swage/denominator/_statistics.py

swagepythontheorydir = $(swagepythondir)/_theory
dist_swagepythontheory_DATA = python/swage/_theory/__init__.py python/swage/_theory/_bases.py
dist_swagepythontheory_DATA += python/swage/_theory/_command.py python/swage/_theory/_decay.py
dist_swagepythontheory_DATA += python/swage/_theory/_parametrization.py
dist_swagepythontheory_DATA += python/swage/_theory/_predict.py python/swage/_theory/_quadrature.py
dist_swagepythontheory_DATA += python/swage/_theory/_template.py

swagepythonfitdir = $(swagepythondir)/fit
dist_swagepythonfit_DATA = python/swage/fit/__init__.py python/swage/fit/_card.py
dist_swagepythonfit_DATA += python/swage/fit/_card_channels.py python/swage/fit/_channel.py
dist_swagepythonfit_DATA += python/swage/fit/_constraint.py python/swage/fit/_contents.py
dist_swagepythonfit_DATA += python/swage/fit/_data.py python/swage/fit/_drawing.py
dist_swagepythonfit_DATA += python/swage/fit/_formula.py python/swage/fit/_json_bins.py
dist_swagepythonfit_DATA += python/swage/fit/_likelihood.py python/swage/fit/_minimize.py
dist_swagepythonfit_DATA += python/swage/fit/_newton.py python/swage/fit/_poisson.py
dist_swagepythonfit_DATA += python/swage/fit/_result.py python/swage/fit/_sample.py
dist_swagepythonfit_DATA += python/swage/fit/_shapes.py python/swage/fit/_studies.py
dist_swagepythonfit_DATA += python/swage/fit/_study_results.py python/swage/fit/_table.py
dist_swagepythonfit_DATA += python/swage/fit/_text_bins.py python/swage/fit/_yaml.py

# The package reads its declarations from the headers, wherever it is moved or copied.
swagepythonheadersdir = $(swagepythondir)/include
swagepythonheaders_DATA = $(pkginclude_HEADERS)

# Hammer's interface: in a folder of its own, so that it shadows no real Hammer unasked.
hammerpythondir = $(pkglibdir)/hammer/python/hammer
dist_hammerpython_DATA = python/hammer/__init__.py python/hammer/_calls.py python/hammer/_errors.py
dist_hammerpython_DATA += python/hammer/_events.py python/hammer/_histograms.py python/hammer/_io.py
dist_hammerpython_DATA += python/hammer/_log.py python/hammer/_momentum.py
dist_hammerpython_DATA += python/hammer/_parameters.py python/hammer/_pid.py
dist_hammerpython_DATA += python/hammer/_process.py python/hammer/_rates.py
dist_hammerpython_DATA += python/hammer/_records.py python/hammer/_root.py python/hammer/_session.py
dist_hammerpython_DATA += python/hammer/_specializations.py python/hammer/_spelling.py
dist_hammerpython_DATA += python/hammer/hammerlib.py python/hammer/hepmc.py python/hammer/pdg.py
dist_hammerpython_DATA += python/hammer/_cython.py python/hammer/_version1.py python/hammer/py.typed

swagepythonlayoutsdir = $(swagepythondir)/_layouts
dist_swagepythonlayouts_DATA = python/swage/_layouts/__init__.py python/swage/_layouts/chains.py
dist_swagepythonlayouts_DATA += python/swage/_layouts/guess.py python/swage/_layouts/records.py
dist_swagepythonlayouts_DATA += python/swage/_layouts/slots.py
