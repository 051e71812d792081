/* Belle II's EvtGen model LLSW. It is the class LLSW with a relative slope, with the two Ds1
 * interchanged, and with the other sign of k_V for the D2*. */
#include <string.h>

#include "../../common/arguments.h"
#include "excited.h"

enum { K_V = 4 };

typedef struct generated {
    excited llsw;
    swage_reals arguments;
    bool reverses_k_v;
} generated;

/* The transition of the class LLSW whose formulas a daughter gets. */
typedef struct formulas {
    const char *prefix;
    bool reverses_k_v;
} formulas;

static const void *data_of(const swage_ff_type *type, const char *prefix) {
    for (size_t k = 0; k < type->n_rows; k++)
        if (strcmp(type->rows[k].prefix, prefix) == 0)
            return type->rows[k].data;
    return NULL;
}

/* The masses and Lambda-bars are the defaults of `type`, whose options are all real numbers. */
static const char *prepare(generated *p, swage_ff_setup *setup, const swage_ff_type *type) {
    const formulas *row = setup->data;
    for (const swage_option *option = type->options; option < type->options + type->n_options;
         option++)
        memcpy((char *)&p->llsw + option->offset, option->defaults, sizeof(double));
    for (size_t k = 0; k < I_PARAMETERS + 2; k++)
        p->llsw.hqet.p[k] = argument(p->arguments, k);
    p->llsw.hqet.p[I_SLOPE] *= p->llsw.hqet.p[I_VALUE];
    p->reverses_k_v = row->reverses_k_v;
    setup->data = data_of(type, row->prefix);
    return type->prepare(&p->llsw, setup);
}

static const char *prepare_broad(void *parameters, swage_ff_setup *setup) {
    generated *p = parameters;
    if (p->arguments.n < 2 || p->arguments.n > 3)
        return "LLSW takes 2 or 3 arguments for a D0*, D1* or Ds1(2536): zeta(1) zeta' [zeta_1]";
    return prepare(p, setup, &llsw_broad_type);
}

static const char *prepare_narrow(void *parameters, swage_ff_setup *setup) {
    generated *p = parameters;
    if (p->arguments.n < 2 || p->arguments.n > 4)
        return "LLSW takes 2 to 4 arguments for a D1, D2* or Ds1(2460): tau(1) tau' [tau_1 "
               "[tau_2]]";
    return prepare(p, setup, &llsw_narrow_type);
}

static void evaluate(const void *parameters, const swage_recoil *in, swage_row *out) {
    const generated *p = parameters;
    llsw_evaluate(&p->llsw, in, out);
    for (size_t i = 0; p->reverses_k_v && i < (in->n + 3) / 4 * 4; i++)
        out[K_V][i] = -out[K_V][i];
}

static const formulas d0_star = {"BtoD**0*", false}, d1_star = {"BtoD**1*", false},
                      d1 = {"BtoD**1", false}, d2_star = {"BtoD**2*", true};

static const swage_ff_row broad_rows[] = {{"BtoD**0*", &d0_star},
                                          {"BstoDs**0*", &d0_star},
                                          {"BtoD**1*", &d1_star},
                                          {"BstoDs**1", &d1_star}};
static const swage_ff_row narrow_rows[] = {
    {"BtoD**1", &d1}, {"BstoDs**1*", &d1}, {"BtoD**2*", &d2_star}, {"BstoDs**2*", &d2_star}};

static const swage_option broad_options[] = {ARGUMENTS_OPTION(
    generated, arguments, "zeta(1), its relative slope, and zeta_1", 0.68, -0.2, 0.3)};
static const swage_option narrow_options[] = {ARGUMENTS_OPTION(
    generated, arguments, "tau(1), its relative slope, tau_1 and tau_2", 0.71, -1.6, -0.5, 2.9)};

#define TYPE(doublet)                                                                              \
    {                                                                                              \
        HQET_TABLES(generated, doublet##_rows, doublet##_options),                                 \
            .name = "EvtGenLLSW", .help = "Belle II's LLSW, with its arguments and its signs",     \
            .cite = "Leibovich:1997tu Leibovich:1997em", .prepare = prepare_##doublet,             \
            .evaluate = evaluate                                                                   \
    }

const swage_ff_type evtgen_broad_type = TYPE(broad);
const swage_ff_type evtgen_narrow_type = TYPE(narrow);
