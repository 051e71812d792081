/* The parametrization `Fixed`, for every built-in transition: form factors that are constants. The
 * test must give all of them, a complex one as two numbers. */
#include <swage/plugin.h>

typedef struct fixed {
    swage_reals values;
} fixed;

static void evaluate(const void *parameters, const swage_recoil *in, swage_row *out) {
    const fixed *p = parameters;
    for (size_t row = 0; row < p->values.n; row++)
        for (size_t i = 0; i < in->n; i++)
            out[row][i] = p->values.values[row];
}

// clang-format off
#define ROW(prefix) {prefix, NULL}
// clang-format on
#define EXCITED(state) ROW("BtoD**" state), ROW("BstoDs**" state)
#define STRONG(state, star)                                                                        \
    ROW("D**" state "toD" star "Pi"), ROW("Ds**" state "toDs" star "Pi"),                          \
        ROW("Ds**" state "toD" star "K")

static const swage_ff_row rows[] = {
    ROW("BtoD"),        ROW("BstoDs"),      ROW("BtoPi"),     ROW("BstoK"),     ROW("BtoD*"),
    ROW("BstoDs*"),     ROW("BctoJpsi"),    ROW("BtoRho"),    ROW("BtoOmega"),  ROW("LbtoLc"),
    ROW("LbtoLc*2595"), ROW("LbtoLc*2625"), ROW("Tauto3Pi"),  ROW("BtoVacuum"), ROW("BctoVacuum"),
    EXCITED("0*"),      EXCITED("1*"),      EXCITED("1"),     EXCITED("2*"),    STRONG("1", "*"),
    STRONG("1*", "*"),  STRONG("2*", "*"),  STRONG("2*", ""), ROW("LbtoP"),     ROW("BctoPsi2s"),
    ROW("BctoD"),       ROW("BctoD*"),      ROW("Tauto4Pi")};

static const swage_option options[] = {SWAGE_LIST(fixed, values, "values", "the form factors", 1)};

static const swage_ff_type type = {
    .name = "Fixed",
    .help = "constant form factors",
    .rows = rows,
    .n_rows = SWAGE_COUNT(rows),
    .options = options,
    .n_options = SWAGE_COUNT(options),
    .parameters_size = sizeof(fixed),
    .evaluate = evaluate,
};

static const swage_ff_type *const types[] = {&type, NULL};

SWAGE_PLUGIN(.name = "fixed", .version = "1.0", .form_factors = types);
