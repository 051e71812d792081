/* What the plugins for EvtGen's models share. */
#ifndef SWAGE_COMMON_ARGUMENTS_H
#define SWAGE_COMMON_ARGUMENTS_H

#include <swage/plugin.h>

#define CITE_EVTGEN "Lange:2001uf"
#define EVTGEN_CITATION                                                                            \
    { CITE_EVTGEN, NULL, "Nucl. Instrum. Meth. A462, 152" }

/* The option that receives the numbers of a decay file's line. They are always in GeV. */
#define ARGUMENTS_OPTION(type, member, help, ...)                                                  \
    SWAGE_LIST(type, member, "Arguments", help, __VA_ARGS__)

/* Argument `index` of a line, counted from 0; or 0 if the line has left it out. */
static inline double argument(swage_reals arguments, size_t index) {
    return index < arguments.n ? arguments.values[index] : 0;
}

#endif
