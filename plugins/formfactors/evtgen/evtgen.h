/* What EvtGen's form factors for mesons share. A model has one kernel for each spin of the
 * daughter, whatever its parity, and the results are then turned into the transition's components.
 */
#ifndef SWAGE_EVTGEN_H
#define SWAGE_EVTGEN_H

#include <math.h>
#include <stdlib.h>

#include "../../common/arguments.h"
#include "../../common/zexpansion.h"

/* The rows that a kernel writes, for the spins 0, 1 and 2. */
enum { F_PLUS, F_ZERO };
enum { A_1, A_2, V, A_0 };
enum { H, K, B_PLUS, B_MINUS, MOST_FORM_FACTORS };

enum { MOST_ARGUMENTS = 17 };

typedef void ff_kernel(const void *parameters, const swage_recoil *in, swage_row *out);

/* The step from a kernel's rows to the components of one kind of daughter. */
typedef struct evtgen_basis {
    void (*convert)(const swage_recoil *in, swage_row *from, swage_row *out);
    uint64_t zeros;
} evtgen_basis;

typedef struct evtgen {
    swage_reals arguments, table_masses;
    bool r_star; /* the option of HQET2 for spin 0 */

    double a[MOST_ARGUMENTS]; /* the arguments, and 0 for those that are left out */
    ff_kernel *kernel;
    const evtgen_basis *basis;
} evtgen;

/* The transitions of each spin. Their `data` is an evtgen_basis. */
enum { SPIN_0_ROWS = 7, SPIN_1_ROWS = 11, SPIN_2_ROWS = 2 };
extern const swage_ff_row spin_0_rows[SPIN_0_ROWS], spin_1_rows[SPIN_1_ROWS],
    spin_2_rows[SPIN_2_ROWS];
extern const evtgen_basis to_pseudoscalar, to_scalar, to_vector, to_axial, to_tensor;

/* The end of each type's `prepare`. It returns `usage` unless the number of arguments lies between
 * `least` and `most`. */
const char *evtgen_prepare(evtgen *p, swage_ff_setup *setup, ff_kernel *kernel, size_t least,
                           size_t most, const char *usage);

/* Each type's `evaluate`. */
void evtgen_evaluate(const void *parameters, const swage_recoil *in, swage_row *out);

/* The mass in the generator's table of the parent (0) or the daughter (1). */
double table_mass(const evtgen *p, const swage_recoil *in, size_t which);

/* Defines a type's `prepare`, which is called `prepare_KERNEL`. */
#define EVTGEN_PREPARE(kernel, least, most, usage)                                                 \
    static const char *prepare_##kernel(void *parameters, swage_ff_setup *setup) {                 \
        return evtgen_prepare(parameters, setup, kernel, least, most, usage);                      \
    }

#define EVTGEN_ARGUMENTS(help, ...) ARGUMENTS_OPTION(evtgen, arguments, help, __VA_ARGS__)
#define EVTGEN_TABLE_MASSES                                                                        \
    {                                                                                              \
        .name = "TableMasses", .type = SWAGE_OPTION_LIST,                                          \
        .offset = offsetof(evtgen, table_masses), .dimension = 1, .rows = 1,                       \
        .help = "of the parent and the daughter in the generator's table; empty for EvtGen's own"  \
    }

/* Defines the type `KERNEL_type`, from `KERNEL_options` and `prepare_KERNEL`. */
#define EVTGEN_TYPE(kernel, model, row_table, text)                                                \
    const swage_ff_type kernel##_type = {.name = "EvtGen" model,                                   \
                                         .help = text,                                             \
                                         .cite = CITE_EVTGEN,                                      \
                                         .rows = row_table,                                        \
                                         .n_rows = SWAGE_COUNT(row_table),                         \
                                         .options = kernel##_options,                              \
                                         .n_options = SWAGE_COUNT(kernel##_options),               \
                                         .parameters_size = sizeof(evtgen),                        \
                                         .prepare = prepare_##kernel,                              \
                                         .evaluate = evtgen_evaluate}

extern const swage_ff_type hqet_0_type, hqet_1_type, hqet2_0_type, hqet2_1_type, hqet3_0_type,
    hqet3_1_type, bgl_0_type, bgl_1_type, bcl_0_type, bcl_1_type, slpole_0_type, slpole_1_type,
    slpole_2_type, bc_0_type, bc_1_type, chi_0_type, chi_1_type, chi_2_type, lattice_proton_type,
    sum_rule_proton_type;

/* A vector of events. */
typedef struct recoil {
    swage_vec M, m, q2, w;
} recoil;

SWAGE_INLINE recoil recoil_at(const swage_recoil *in, size_t i) {
    return (recoil){swage_load(in->M + i), swage_load(in->m + i), swage_load(in->q2 + i),
                    swage_load(in->w + i)};
}

SWAGE_INLINE void store_two(swage_row *out, size_t i, swage_vec f_plus, swage_vec f_zero) {
    swage_store(out[F_PLUS] + i, f_plus);
    swage_store(out[F_ZERO] + i, f_zero);
}

/* In the order of the rows. */
SWAGE_INLINE void store_four(swage_row *out, size_t i, swage_vec first, swage_vec second,
                             swage_vec third, swage_vec fourth) {
    swage_store(out[0] + i, first);
    swage_store(out[1] + i, second);
    swage_store(out[2] + i, third);
    swage_store(out[3] + i, fourth);
}

#endif
