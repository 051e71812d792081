# One line for each module.
include plugins/amplitudes/mesons/module.mk
include plugins/amplitudes/tau/module.mk
include plugins/amplitudes/excited/module.mk
include plugins/amplitudes/baryons/module.mk
include plugins/amplitudes/strong/module.mk
include plugins/amplitudes/leptonic/module.mk
EXTRA_DIST += plugins/amplitudes/README.md
