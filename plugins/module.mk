# Each folder below builds one module, plugins/NAME.la, from include/swage/ and plugins/common/.
plugindir = $(pkglibdir)/plugins
plugin_LTLIBRARIES =
# File by file: naming the folder would also pack what has been built in it.
EXTRA_DIST += plugins/common/hqet-alpha-s.md plugins/common/fourvector.h \
	plugins/common/lepton_current.h plugins/common/mesons.h plugins/common/polarization.h \
	plugins/common/quadrature.h plugins/common/spinor.h plugins/common/tables.h \
	plugins/common/wilson.h plugins/common/zexpansion.h

include plugins/amplitudes/module.mk
include plugins/bibliography/module.mk
include plugins/formfactors/module.mk
include plugins/rates/module.mk
include plugins/corrections/module.mk
