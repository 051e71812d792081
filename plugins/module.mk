# Each folder below builds one module, plugins/NAME.la, from include/swage/ and plugins/common/.
plugindir = $(pkglibdir)/plugins
plugin_LTLIBRARIES =
EXTRA_DIST += plugins/common

include plugins/amplitudes/module.mk
include plugins/formfactors/module.mk
include plugins/rates/module.mk
