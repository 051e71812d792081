# One line for each module.
include plugins/amplitudes/mesons/module.mk
include plugins/amplitudes/tau/module.mk
