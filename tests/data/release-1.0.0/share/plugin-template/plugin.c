/* MyModel: form factors for B -> D*. As it stands, the heavy-quark limit with a pole-like
 * Isgur-Wise function. Put your own formulas in `evaluate`. */
#include <math.h>
#include <swage/plugin.h>

struct parameters {
    double norm, rho2;
};

static const swage_option options[] = {
    SWAGE_REAL(struct parameters, norm, "Norm", 0.91, "xi at zero recoil"),
    SWAGE_REAL(struct parameters, rho2, "RhoSq", 1.3, "slope of xi at zero recoil"),
};

/* The transitions that it serves; `swage list` shows the prefixes that there are. */
static const swage_ff_row rows[] = {{"BtoD*", NULL}, {"BstoDs*", NULL}};

/* Their components, in the order that `swage ff` shows. */
enum { A_0, F, G, A_MINUS, A_PLUS, A_T0, A_TMINUS, A_TPLUS };

static void evaluate(const void *parameters, const swage_recoil *in, swage_row *out) {
    const struct parameters *p = parameters;
    for (size_t i = 0; i < in->n; i++) {
        const double M = in->M[i], w = in->w[i], r = in->m[i] / M, s = sqrt(r);
        const double xi = p->norm * pow(2 / (w + 1), 2 * p->rho2);

        out[A_0][i] = -s * xi;
        out[F][i] = s * (w + 1) * M * xi;
        out[G][i] = xi / (2 * s * M);
        out[A_MINUS][i] = xi / (2 * s * M);
        out[A_PLUS][i] = -xi / (2 * s * M);
        out[A_T0][i] = 0;
        out[A_TMINUS][i] = (1 - r) * xi / (2 * s);
        out[A_TPLUS][i] = -(1 + r) * xi / (2 * s);
    }
}

static const swage_ff_type type = {
    .name = "MyModel",
    .help = "heavy-quark limit with a pole-like Isgur-Wise function",
    .rows = rows,
    .n_rows = SWAGE_COUNT(rows),
    .options = options,
    .n_options = SWAGE_COUNT(options),
    .parameters_size = sizeof(struct parameters),
    .evaluate = evaluate,
};

static const swage_ff_type *const types[] = {&type, NULL};

SWAGE_PLUGIN(.name = "MyModel", .version = "0.1", .form_factors = types);
