/* HQET, which is linear in w, and HQET2 and HQET3, which are the form of Caprini, Lellouch and
 * Neubert with two orders of arguments. */
#include "evtgen.h"

/* R* = 2 sqrt(M m) / (M + m) */
SWAGE_INLINE swage_vec r_star(recoil x) { return 2 * swage_sqrt(x.M * x.m) / (x.M + x.m); }

/* From h_A1 and the ratios R1, R2 and R0. */
SWAGE_INLINE void store_ratios(swage_row *out, size_t i, recoil x, swage_vec h, swage_vec R1,
                               swage_vec R2, swage_vec R0) {
    const swage_vec R = r_star(x), scaled = h / R;
    store_four(out, i, R * (x.w + 1) * h / 2, R2 * scaled, R1 * scaled, R0 * scaled);
}

SWAGE_FF_KERNEL(hqet_0, parameters, in, out) {
    const evtgen *p = parameters;
    SWAGE_EACH(i, in->n) {
        const swage_vec x = swage_load(in->w + i) - 1;
        store_two(out, i, 1 - p->a[0] * x + p->a[1] * x * x, swage_splat(0));
    }
}

/* EvtGen reads a curvature as the fourth argument, and does not use it. */
SWAGE_FF_KERNEL(hqet_1, parameters, in, out) {
    const evtgen *p = parameters;
    SWAGE_EACH(i, in->n) {
        const recoil x = recoil_at(in, i);
        store_ratios(out, i, x, 1 - p->a[0] * (x.w - 1), swage_splat(p->a[1]), swage_splat(p->a[2]),
                     swage_splat(0));
    }
}

SWAGE_INLINE swage_vec conformal(swage_vec w) {
    return z_of(swage_sqrt(w + 1), swage_splat(M_SQRT2));
}

/* Without `has_zero`, f_0 or A0 is 0. */
typedef struct cln {
    double rho2, at_1, R1, R2, zero; /* `zero` is Delta or R0 */
    bool has_zero;
} cln;

SWAGE_INLINE void cln_0(const evtgen *p, cln c, const swage_recoil *in, swage_row *out) {
    SWAGE_EACH(i, in->n) {
        const recoil x = recoil_at(in, i);
        const swage_vec z = conformal(x.w), y = x.w - 1, R = r_star(x);
        swage_vec G =
            c.at_1 * (1 + z * (-8 * c.rho2 + z * (51 * c.rho2 - 10 - z * (252 * c.rho2 - 84))));
        if (p->r_star)
            G *= R;
        const swage_vec S = 1 + c.zero * (-0.019 + y * (0.041 - 0.015 * y));
        store_two(out, i, G / R, c.has_zero ? G * S * (1 + x.w) * R / 2 : swage_splat(0));
    }
}

SWAGE_INLINE void cln_1(cln c, const swage_recoil *in, swage_row *out) {
    SWAGE_EACH(i, in->n) {
        const recoil x = recoil_at(in, i);
        const swage_vec z = conformal(x.w), y = x.w - 1;
        const swage_vec h =
            c.at_1 * (1 + z * (-8 * c.rho2 + z * (53 * c.rho2 - 15 - z * (231 * c.rho2 - 91))));
        store_ratios(out, i, x, h, c.R1 + y * (-0.12 + 0.05 * y), c.R2 + y * (0.11 - 0.06 * y),
                     c.has_zero ? c.zero + y * (-0.11 + 0.01 * y) : swage_splat(0));
    }
}

SWAGE_FF_KERNEL(hqet2_0, parameters, in, out) {
    const evtgen *p = parameters;
    const cln c = {
        .rho2 = p->a[0], .at_1 = p->a[1], .zero = p->a[2], .has_zero = p->arguments.n == 3};
    cln_0(p, c, in, out);
}

SWAGE_FF_KERNEL(hqet2_1, parameters, in, out) {
    const evtgen *p = parameters;
    cln_1((cln){p->a[0], p->a[1], p->a[2], p->a[3], p->a[4], p->arguments.n == 5}, in, out);
}

SWAGE_FF_KERNEL(hqet3_0, parameters, in, out) {
    const evtgen *p = parameters;
    cln_0(p, (cln){.rho2 = p->a[1], .at_1 = p->a[0], .zero = p->a[2], .has_zero = true}, in, out);
}

SWAGE_FF_KERNEL(hqet3_1, parameters, in, out) {
    const evtgen *p = parameters;
    cln_1((cln){p->a[1], p->a[0], p->a[3], p->a[4], p->a[2], true}, in, out);
}

EVTGEN_PREPARE(hqet_0, 1, 2, "HQET takes 1 or 2 arguments for a daughter of spin 0: rho^2 [c]")
EVTGEN_PREPARE(hqet_1, 3, 4,
               "HQET takes 3 or 4 arguments for a daughter of spin 1: rho^2 R1 R2 [c]")
EVTGEN_PREPARE(hqet2_0, 2, 3,
               "HQET2 takes 2 or 3 arguments for a daughter of spin 0: rho^2 G1 [Delta]")
EVTGEN_PREPARE(hqet2_1, 4, 5,
               "HQET2 takes 4 or 5 arguments for a daughter of spin 1: rho^2 F1 R1 R2 [R0]")
EVTGEN_PREPARE(hqet3_0, 3, 3, "HQET3 takes 3 arguments for a daughter of spin 0: G1 rho^2 Delta")
EVTGEN_PREPARE(hqet3_1, 5, 5, "HQET3 takes 5 arguments for a daughter of spin 1: F1 rho^2 R0 R1 R2")

static const swage_option hqet_0_options[] = {EVTGEN_ARGUMENTS("rho^2 [c]", 1.185)};
static const swage_option hqet_1_options[] = {
    EVTGEN_ARGUMENTS("rho^2 R1 R2 [c]", 0.77, 1.33, 0.92)};
static const swage_option hqet2_0_options[] = {
    EVTGEN_ARGUMENTS("rho^2 G1 [Delta]", 1.185, 1.081),
    SWAGE_FLAG(evtgen, r_star, "RStar", false,
               "multiply by 2 sqrt(M m) / (M + m), as EvtGen does without effect on its events")};
static const swage_option hqet2_1_options[] = {
    EVTGEN_ARGUMENTS("rho^2 F1 R1 R2 [R0]", 1.207, 0.920, 1.406, 0.853)};
static const swage_option hqet3_0_options[] = {
    EVTGEN_ARGUMENTS("G1 rho^2 Delta", 1.0541, 1.128, 1.0)};
static const swage_option hqet3_1_options[] = {
    EVTGEN_ARGUMENTS("F1 rho^2 R0 R1 R2", 0.912, 1.205, 1.15, 1.404, 0.854)};

EVTGEN_TYPE(hqet_0, "HQET", spin_0_rows, "EvtGen's HQET: a polynomial in w");
EVTGEN_TYPE(hqet_1, "HQET", spin_1_rows, "EvtGen's HQET: a polynomial in w");
EVTGEN_TYPE(hqet2_0, "HQET2", spin_0_rows, "EvtGen's HQET2: CLN, by default without f_0");
EVTGEN_TYPE(hqet2_1, "HQET2", spin_1_rows, "EvtGen's HQET2: CLN, by default without A0");
EVTGEN_TYPE(hqet3_0, "HQET3", spin_0_rows, "Belle II's HQET3: CLN");
EVTGEN_TYPE(hqet3_1, "HQET3", spin_1_rows, "Belle II's HQET3: CLN");
