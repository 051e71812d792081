/* A parametrization with all the optional parts: constants for each transition, a check of the
 * options, components that are zero, exact derivatives, and a citation.
 *
 * The ansatz of Becirevic and Kaidalov, with x = q2 / (pole mass)^2:
 *
 *     f_+ = F0 / ((1 - x) (1 - alpha x))        f_0 = F0 / (1 - x / beta)
 *
 * The defaults are for illustration, and come from no fit. */
#include <swage/plugin.h>

struct parameters {
    double f0, alpha, beta;
    double pole2; /* not an option: `prepare` sets it */
};

static const swage_option options[] = {
    SWAGE_REAL(struct parameters, f0, "F0", 0.6, "f_+ and f_0 at q2 = 0"),
    SWAGE_REAL(struct parameters, alpha, "alpha", 0.5, "strength of the second pole of f_+"),
    SWAGE_REAL(struct parameters, beta, "beta", 1.2, "position of the pole of f_0"),
};

/* The masses of Bc* and B*. */
static const double charm_pole = 6.33, up_pole = 5.325;
static const swage_ff_row rows[] = {{"BtoD", &charm_pole}, {"BtoPi", &up_pole}};

enum { F_S, F_0, F_PLUS, F_T, COMPONENTS };

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    struct parameters *p = parameters;
    if (p->alpha > 1 || p->beta < 1)
        return "alpha must be at most 1 and beta at least 1, to keep the poles out of range";
    const double pole = *(const double *)setup->data;
    p->pole2 = pole * pole;
    setup->zeros = 1 << F_S | 1 << F_T;
    return NULL;
}

static void evaluate(const void *parameters, const swage_recoil *in, swage_row *out) {
    const struct parameters *p = parameters;
    for (size_t i = 0; i < in->n; i++) {
        const double x = in->q2[i] / p->pole2;
        out[F_0][i] = p->f0 / (1 - x / p->beta);
        out[F_PLUS][i] = p->f0 / ((1 - x) * (1 - p->alpha * x));
    }
}

static void differentiate(const void *parameters, const swage_recoil *in, swage_row *out) {
    const struct parameters *p = parameters;
    swage_row *by_f0 = out + COMPONENTS, *by_alpha = by_f0 + COMPONENTS,
              *by_beta = by_alpha + COMPONENTS;
    evaluate(parameters, in, out);
    for (size_t i = 0; i < in->n; i++) {
        const double x = in->q2[i] / p->pole2;
        by_f0[F_0][i] = 1 / (1 - x / p->beta);
        by_f0[F_PLUS][i] = 1 / ((1 - x) * (1 - p->alpha * x));
        by_alpha[F_0][i] = 0;
        by_alpha[F_PLUS][i] = out[F_PLUS][i] * x / (1 - p->alpha * x);
        by_beta[F_0][i] = -out[F_0][i] * x / (p->beta * (p->beta - x));
        by_beta[F_PLUS][i] = 0;
    }
}

static const char *const shifts[] = {"delta_F0", "delta_alpha", "delta_beta"};

static const swage_ff_variations variations = {
    .matrix = "errors",
    .names = shifts,
    .n_names = SWAGE_COUNT(shifts),
    .differentiate = differentiate,
};

static const swage_ff_type type = {
    .name = "BK",
    .help = "two poles in f_+ and one in f_0",
    .cite = "Becirevic:1999kt",
    .rows = rows,
    .n_rows = SWAGE_COUNT(rows),
    .options = options,
    .n_options = SWAGE_COUNT(options),
    .parameters_size = sizeof(struct parameters),
    .prepare = prepare,
    .evaluate = evaluate,
    .variations = &variations,
};

static const swage_ff_type *const types[] = {&type, NULL};
static const swage_citation citations[] = {{"Becirevic:1999kt", "hep-ph/9904490", NULL}};

SWAGE_PLUGIN(.name = "example-form-factor", .version = "1.0", .form_factors = types,
             .citations = citations, .n_citations = SWAGE_COUNT(citations));
