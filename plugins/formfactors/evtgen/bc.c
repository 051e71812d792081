/* BC_SMN, BC_VMN and BC_TMN, whose one argument is the number of a fit. All masses are those of the
 * generator's table. */
#include "evtgen.h"

enum { UNIT_FIT, SUM_RULES, QUARK_MODEL, CHI_FIT };
enum { D_STAR = 423, PSI_2S = 100443 };

#define J_PSI_MASS 3.0969

typedef struct point {
    double M, m;
    swage_vec q2, u; /* u = q2 / M^2 */
} point;

SWAGE_INLINE point point_at(double M, double m, const swage_recoil *in, size_t i) {
    const swage_vec q2 = swage_load(in->q2 + i);
    return (point){M, m, q2, q2 / (M * M)};
}

SWAGE_INLINE swage_vec exponential(point x, double F, double a, double b) {
    return F * swage_exp(x.u * (a + b * x.u));
}

SWAGE_INLINE swage_vec quadratic(point x, double F, double a, double b) {
    return F / (1 - x.u * (a + b * x.u));
}

SWAGE_INLINE swage_vec rational(point x, const double c[4]) {
    return (c[0] + x.q2 * (c[1] + x.q2 * c[2])) / (1 - c[3] * x.q2);
}

static int fit_of(const evtgen *p) { return (int)p->a[0]; }

SWAGE_INLINE void store_scalar(swage_row *out, size_t i, point x, int fit) {
    if (fit == SUM_RULES) {
        const swage_vec pole = z_pole(x.q2, 5);
        store_two(out, i, 0.32 * pole, (0.32 - 0.34 * x.q2 / (x.M * x.M - x.m * x.m)) * pole);
    } else if (fit == QUARK_MODEL) {
        store_two(out, i, quadratic(x, 0.143, 0.7, 2.13), quadratic(x, 0.136, 1.63, -0.139));
    } else if (fit == CHI_FIT) {
        store_two(out, i, exponential(x, 0.47, 2.03, 0.43), exponential(x, 0.47, -0.45, -1.31));
    } else {
        store_two(out, i, swage_splat(1), swage_splat(0));
    }
}

SWAGE_FF_KERNEL(spin_0, parameters, in, out) {
    const double M = table_mass(parameters, in, 0), m = table_mass(parameters, in, 1);
    SWAGE_EACH(i, in->n) {
        store_scalar(out, i, point_at(M, m, in, i), fit_of(parameters));
    }
}

SWAGE_INLINE void store_sum_rules(swage_row *out, size_t i, point x, int32_t daughter) {
    swage_vec pole = z_pole(x.q2, 4.5);
    swage_vec f = 5.9 * pole, g = 0.11 * pole, a_plus = -0.074 * pole, a_minus = 0.12 * pole;
    if (daughter == PSI_2S) {
        const double ratio = J_PSI_MASS / x.m;
        f *= ratio / 3.5;
        g *= ratio / 3.1;
        a_plus *= ratio / 4.9;
        a_minus *= ratio / 2.3;
    } else if (daughter == D_STAR) {
        pole = z_pole(x.q2, 6.2);
        f = swage_splat(3.6);
        g = 0.20 * pole;
        a_plus = -0.062 * pole;
        a_minus = 0.11 * pole;
    }
    const double sum = x.M + x.m;
    store_four(out, i, f / sum, -sum * a_plus, sum * g,
               (f + sum * (x.M - x.m) * a_plus + x.q2 * a_minus) / (2 * x.m));
}

SWAGE_INLINE void store_quark_model(swage_row *out, size_t i, point x, int32_t daughter) {
    static const double j_psi[MOST_FORM_FACTORS][4] = {
        [A_1] = {0.4970212860605933, -0.0067519730024654745, 0, 0.050487026667172176},
        [A_2] = {0.7315284919705497, 0.0014263826220727142, -0.0006946090066269195,
                 0.04885587273651653},
        [V] = {0.49077824756158533, -0.0012925655191347828, 0, 0.06292520325875656},
        [A_0] = {0.4160345034630221, -0.0024720095310225023, 0, 0.061603451915567785}};
    static const double psi_2s[MOST_FORM_FACTORS][4] = {
        [A_1] = {0.17418379258849329, 0, -0.004129699022085851, -0.06607665248402918},
        [A_2] = {0.1352376939112041, -0.040361722565209444, 0.003343515369431853,
                 0.1463698128333418},
        [V] = {0.24177223968739653, -0.053589051007278135, 0, 0.0977848994260899},
        [A_0] = {0.23996026570086615, -0.03530198514007337, 0, 0.09371162519983989}};
    if (daughter == D_STAR) {
        store_four(out, i, quadratic(x, 0.174, 1.69, -0.219), quadratic(x, 0.22, 2.44, -1.21),
                   quadratic(x, 0.202, 1.38, 1.31), quadratic(x, 0.144, 1.18, 1.39));
        return;
    }
    for (size_t k = 0; k < MOST_FORM_FACTORS; k++)
        swage_store(out[k] + i, rational(x, daughter == PSI_2S ? psi_2s[k] : j_psi[k]));
}

SWAGE_INLINE void store_unit(swage_row *out, size_t i) {
    store_four(out, i, swage_splat(1), swage_splat(0), swage_splat(0), swage_splat(0));
}

SWAGE_FF_KERNEL(spin_1, parameters, in, out) {
    const double M = table_mass(parameters, in, 0), m = table_mass(parameters, in, 1);
    const double s = (M + m) / (M - m);
    const int fit = fit_of(parameters);
    SWAGE_EACH(i, in->n) {
        const point x = point_at(M, m, in, i);
        if (fit == SUM_RULES)
            store_sum_rules(out, i, x, abs(in->pdg[1]));
        else if (fit == QUARK_MODEL)
            store_quark_model(out, i, x, abs(in->pdg[1]));
        else if (fit == CHI_FIT)
            store_four(out, i, exponential(x, 0.85, -0.51, -1.38) / s,
                       s * exponential(x, 0.15, 1.22, -0.08), s * exponential(x, 0.36, 1.98, 0.43),
                       exponential(x, 0.13, 2.99, 0.023));
        else
            store_unit(out, i);
    }
}

SWAGE_FF_KERNEL(spin_2, parameters, in, out) {
    const double M = table_mass(parameters, in, 0), m = table_mass(parameters, in, 1);
    SWAGE_EACH(i, in->n) {
        const point x = point_at(M, m, in, i);
        store_four(out, i, exponential(x, 0.022, 2.58, 0.61), exponential(x, 1.27, 1.61, 0.24),
                   exponential(x, -0.011, 2.27, 0.46), exponential(x, 0.020, 2.48, 0.56));
    }
}

static const char *prepare_s_wave(evtgen *p, swage_ff_setup *setup, ff_kernel *kernel) {
    static const char usage[] = "the one argument is the number of the fit: 0, 1 or 2";
    const double fit = argument(p->arguments, 0);
    if (fit != UNIT_FIT && fit != SUM_RULES && fit != QUARK_MODEL)
        return usage;
    return evtgen_prepare(p, setup, kernel, 1, 1, usage);
}

static const char *prepare_p_wave(evtgen *p, swage_ff_setup *setup, ff_kernel *kernel) {
    static const char usage[] = "the one argument is the number of the fit, which is 3 for a chi_c";
    const double fit = argument(p->arguments, 0);
    if (fit != CHI_FIT && (fit != UNIT_FIT || kernel == spin_2))
        return usage;
    return evtgen_prepare(p, setup, kernel, 1, 1, usage);
}

#define BC_TYPE(name, model, wave, kernel, fit, ...)                                               \
    static const char *prepare_##name(void *parameters, swage_ff_setup *setup) {                   \
        return prepare_##wave(parameters, setup, kernel);                                          \
    }                                                                                              \
    static const swage_ff_row name##_rows[] = {__VA_ARGS__};                                       \
    static const swage_option name##_options[] = {EVTGEN_ARGUMENTS("the number of the fit", fit),  \
                                                  EVTGEN_TABLE_MASSES};                            \
    EVTGEN_TYPE(name, model, name##_rows, "EvtGen's numbered fits for the Bc")

BC_TYPE(bc_0, "BCSMN", s_wave, spin_0, SUM_RULES, {"BctoD", &to_pseudoscalar});
BC_TYPE(bc_1, "BCVMN", s_wave, spin_1, SUM_RULES, {"BctoJpsi", &to_vector},
        {"BctoPsi2s", &to_vector}, {"BctoD*", &to_vector});

/* A chi_c has no transition of its own. A card can declare one like that of the D** of its spin. */
BC_TYPE(chi_0, "BCSMN", p_wave, spin_0, CHI_FIT, {"BtoD**0*", &to_scalar});
BC_TYPE(chi_1, "BCVMN", p_wave, spin_1, CHI_FIT, {"BtoD**1", &to_axial});
BC_TYPE(chi_2, "BCTMN", p_wave, spin_2, CHI_FIT, {"BtoD**2*", &to_tensor});
