# One line for each module.
include plugins/formfactors/isgw2/module.mk
include plugins/formfactors/cln/module.mk
include plugins/formfactors/bgl/module.mk
include plugins/common/hqet.mk
include plugins/formfactors/blpr/module.mk
include plugins/formfactors/msbar/module.mk
include plugins/formfactors/blr/module.mk
include plugins/formfactors/blrs/module.mk
include plugins/formfactors/lspr/module.mk
include plugins/formfactors/bcl/module.mk
include plugins/formfactors/gkvd/module.mk
include plugins/formfactors/bsz/module.mk
include plugins/formfactors/pcr/module.mk
include plugins/formfactors/kiselev/module.mk
include plugins/formfactors/efg/module.mk
include plugins/formfactors/rct/module.mk
include plugins/formfactors/pw/module.mk
include plugins/formfactors/wpolynomial/module.mk
include plugins/formfactors/dlm/module.mk
include plugins/formfactors/lmvd/module.mk
include plugins/formfactors/sets/module.mk
include plugins/formfactors/evtgen/module.mk
include plugins/formfactors/pions/module.mk
EXTRA_DIST += plugins/formfactors/README.md
