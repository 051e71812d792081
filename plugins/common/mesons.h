/* The components of a meson's form factors, in the order of docs/conventions.md. */
#ifndef SWAGE_COMMON_MESONS_H
#define SWAGE_COMMON_MESONS_H

#include <stdint.h>

/* To a pseudoscalar: B -> D, B -> pi. */
enum { FF_FS, FF_F0, FF_FPLUS, FF_FT, FF_PSEUDOSCALAR_COUNT };

/* To a heavy vector: B -> D*, Bc -> J/psi. */
enum { FF_A0, FF_F, FF_G, FF_AMINUS, FF_APLUS, FF_AT0, FF_ATMINUS, FF_ATPLUS, FF_VECTOR_COUNT };

/* To a light vector: B -> rho, B -> omega. */
enum {
    FF_LIGHT_AP,
    FF_LIGHT_V,
    FF_LIGHT_A0,
    FF_LIGHT_A1,
    FF_LIGHT_A12,
    FF_LIGHT_T1,
    FF_LIGHT_T2,
    FF_LIGHT_T23,
    FF_LIGHT_COUNT
};

/* For swage_ff_setup.zeros. The tensor components are the last three of both vector bases. */
#define FF_BIT(component) (UINT64_C(1) << (component))
#define FF_VECTOR_TENSORS (FF_BIT(FF_AT0) | FF_BIT(FF_ATMINUS) | FF_BIT(FF_ATPLUS))

#endif
