/* B and Bc to the vacuum: a decay constant, and the pseudoscalar density from MS-bar masses. */
#include <swage/plugin.h>

typedef struct msbar {
    double f, mb, mq;
} msbar;

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    const msbar *p = parameters;
    (void)setup;
    return p->mb + p->mq > 0 ? NULL : "the sum of the two quark masses must be positive";
}

static void evaluate(const void *parameters, const swage_recoil *in, swage_row *out) {
    const msbar *p = parameters;
    for (size_t i = 0; i < in->n; i++) {
        out[0][i] = p->f * in->M[i] * in->M[i] / (p->mb + p->mq);
        out[1][i] = p->f;
    }
}

/* The masses are to be those at the scale mb(mb). With another mb, the user has chosen another. */
#define MB_AT_MB 4.18

static double scale(const void *parameters) {
    return ((const msbar *)parameters)->mb == MB_AT_MB ? MB_AT_MB : 0;
}

#define BOTTOM_MASS                                                                                \
    SWAGE_REAL_GEV(msbar, mb, "mb", MB_AT_MB, 1, "MS-bar mass of the b quark, at mb")

static const swage_option b_options[] = {
    SWAGE_REAL_GEV(msbar, f, "f", 0.190, 1, "decay constant of the B"), BOTTOM_MASS,
    SWAGE_REAL_GEV(msbar, mq, "mu", 0.0018, 1, "MS-bar mass of the u quark, at mb")};

static const swage_option bc_options[] = {
    SWAGE_REAL_GEV(msbar, f, "f", 0.427, 1, "decay constant of the Bc"), BOTTOM_MASS,
    SWAGE_REAL_GEV(msbar, mq, "mc", 0.92, 1, "MS-bar mass of the c quark, at mb")};

#define CITE_B "FlavourLatticeAveragingGroupFLAG:2021npn"
#define CITE_BC "McNeile:2012qf"

#define TYPE(prefix, key, table)                                                                   \
    &(const swage_ff_type) {                                                                       \
        .name = "MSbar", .help = "a decay constant and MS-bar quark masses", .cite = key,          \
        .rows = &(const swage_ff_row){prefix, NULL}, .n_rows = 1, .options = table,                \
        .n_options = SWAGE_COUNT(table), .parameters_size = sizeof(msbar), .prepare = prepare,     \
        .evaluate = evaluate, .scale = scale                                                       \
    }

static const swage_ff_type *const types[] = {TYPE("BtoVacuum", CITE_B, b_options),
                                             TYPE("BctoVacuum", CITE_BC, bc_options), NULL};

static const swage_citation citations[] = {{CITE_B, "2111.09849", NULL},
                                           {CITE_BC, "1207.0994", NULL}};

SWAGE_PLUGIN(.name = "msbar", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
