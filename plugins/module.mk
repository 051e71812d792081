# Each folder below builds one module, plugins/NAME.la, from include/swage/ and plugins/common/.
plugindir = $(pkglibdir)/plugins
plugin_LTLIBRARIES =
PLUGIN_LDFLAGS = -module -avoid-version -export-symbols-regex '^swage_plugin_descriptor$$' -lm
EXTRA_DIST += plugins/common

include plugins/amplitudes/module.mk
include plugins/formfactors/module.mk
include plugins/rates/module.mk
