/* BGL for a vector daughter: one formula, which B -> D*, its BGLX and Bc -> J/psi configure. */
#ifndef SWAGE_BGL_VECTOR_H
#define SWAGE_BGL_VECTOR_H

#include "bgl.h"

/* The series, in the order of the matrix's rows, and their channels J^P. */
enum { BGL_G, BGL_F, BGL_F1, BGL_F2, BGL_T1, BGL_T2, BGL_T23, BGL_SERIES };
enum { BGL_1M, BGL_1P, BGL_0M, BGL_CHANNELS };

/* sqrt(t_+) = fixed + of_M M + of_m m. */
struct bgl_branch {
    double fixed, of_M, of_m;
};

struct bgl_vector {
    swage_reals c[BGL_SERIES], poles[BGL_CHANNELS];
    double chi[BGL_CHANNELS], chi_tensor[2]; /* the second for 1- and 1+ */
    double mb, mc, Vcb, n;
    bool optimal;

    /* Where each channel has a branch point of its own, and not M + m. */
    bool own_branches;
    struct bgl_branch branch[BGL_CHANNELS];

    bool tensors;
    double to_a0; /* 1 / (mb + mc) */
    double norm[BGL_SERIES];
};

/* The end of each class's `prepare`. All components are multiplied by `scale`. */
const char *bgl_vector_prepare(struct bgl_vector *p, double scale, swage_ff_setup *setup);

void bgl_vector_evaluate(const void *parameters, const swage_recoil *in, swage_row *out);
void bgl_vector_differentiate(const void *parameters, const swage_recoil *in, swage_row *out);

#endif
