# One line for each module.
include plugins/rates/semileptonic/module.mk
include plugins/rates/twobody/module.mk
include plugins/rates/threepion/module.mk
include plugins/rates/branching/module.mk
include plugins/rates/phasespace/module.mk
EXTRA_DIST += plugins/rates/README.md
