/* From EvtGen's form factors to Swage's components, with the masses of each event. */
#include "../../common/mesons.h"
#include "evtgen.h"

#define BASIS_KERNEL(name)                                                                         \
    SWAGE_KERNEL(name, in->isa,                                                                    \
                 (const swage_recoil *in, swage_row *from, swage_row *restrict out),               \
                 (in, from, out))

BASIS_KERNEL(pseudoscalar) {
    SWAGE_EACH(i, in->n) {
        swage_store(out[FF_F0] + i, swage_load(from[F_ZERO] + i));
        swage_store(out[FF_FPLUS] + i, swage_load(from[F_PLUS] + i));
    }
}

/* g_+ + g_- = (f_+ + f_-) / sqrt(r) and g_+ - g_- = (f_+ - f_-) sqrt(r). */
BASIS_KERNEL(scalar) {
    SWAGE_EACH(i, in->n) {
        const recoil x = recoil_at(in, i);
        const swage_vec f_plus = swage_load(from[F_PLUS] + i), root_r = swage_sqrt(x.m / x.M);
        const swage_vec f_minus =
            (swage_load(from[F_ZERO] + i) - f_plus) * (x.M * x.M - x.m * x.m) / x.q2;
        const swage_vec sum = (f_plus + f_minus) / root_r, difference = (f_plus - f_minus) * root_r;
        swage_store(out[1] + i, (sum + difference) / 2);
        swage_store(out[2] + i, (sum - difference) / 2);
    }
}

typedef struct spin_1 {
    swage_vec f, g, a_plus, a_minus;
} spin_1;

SWAGE_INLINE spin_1 spin_1_at(recoil x, swage_row *from, size_t i) {
    const swage_vec f = (x.M + x.m) * swage_load(from[A_1] + i), A2 = swage_load(from[A_2] + i);
    const swage_vec over_sum = 1 / (x.M + x.m);
    return (spin_1){f, swage_load(from[V] + i) * over_sum, -A2 * over_sum,
                    (2 * x.m * swage_load(from[A_0] + i) - f + (x.M - x.m) * A2) / x.q2};
}

BASIS_KERNEL(heavy_vector) {
    SWAGE_EACH(i, in->n) {
        const spin_1 v = spin_1_at(recoil_at(in, i), from, i);
        swage_store(out[FF_F] + i, v.f);
        swage_store(out[FF_G] + i, v.g);
        swage_store(out[FF_AMINUS] + i, v.a_minus);
        swage_store(out[FF_APLUS] + i, v.a_plus);
    }
}

BASIS_KERNEL(light_vector) {
    SWAGE_EACH(i, in->n) {
        const recoil x = recoil_at(in, i);
        const swage_vec A1 = swage_load(from[A_1] + i), A2 = swage_load(from[A_2] + i);
        const swage_vec sum = x.M + x.m, gap = x.M - x.m;
        const swage_vec lambda = (sum * sum - x.q2) * (gap * gap - x.q2);
        swage_store(out[FF_LIGHT_V] + i, swage_load(from[V] + i));
        swage_store(out[FF_LIGHT_A0] + i, swage_load(from[A_0] + i));
        swage_store(out[FF_LIGHT_A1] + i, A1);
        swage_store(out[FF_LIGHT_A12] + i,
                    (sum * (sum * gap - x.q2) * A1 - lambda * A2 / sum) / (16 * x.M * x.m * x.m));
    }
}

/* The components 1 to 4 of a D** with spin. Those of spin 2 are M times those of spin 1. */
SWAGE_INLINE void store_excited(swage_row *out, size_t i, recoil x, swage_vec scale, spin_1 v) {
    const swage_vec R = swage_sqrt(x.M * x.m);
    store_four(out + 1, i, scale * v.f / R, scale * x.M * x.M * (v.a_plus + v.a_minus) / R,
               scale * R * (v.a_plus - v.a_minus), scale * 2 * R * v.g);
}

BASIS_KERNEL(axial) {
    SWAGE_EACH(i, in->n) {
        const recoil x = recoil_at(in, i);
        store_excited(out, i, x, swage_splat(1), spin_1_at(x, from, i));
    }
}

BASIS_KERNEL(tensor) {
    SWAGE_EACH(i, in->n) {
        const recoil x = recoil_at(in, i);
        const spin_1 v = {swage_load(from[K] + i), swage_load(from[H] + i),
                          swage_load(from[B_PLUS] + i), swage_load(from[B_MINUS] + i)};
        store_excited(out, i, x, x.M, v);
    }
}

/* The models have only the vector and axial currents: all but the first and the last components. */
#define SM_OF_4 (FF_BIT(0) | FF_BIT(3))
#define SM_OF_8 (FF_BIT(0) | FF_VECTOR_TENSORS)

const evtgen_basis to_pseudoscalar = {pseudoscalar, SM_OF_4}, to_scalar = {scalar, SM_OF_4},
                   to_vector = {heavy_vector, SM_OF_8}, to_axial = {axial, SM_OF_8},
                   to_tensor = {tensor, SM_OF_8};
static const evtgen_basis to_light_vector = {light_vector, SM_OF_8};

const swage_ff_row spin_0_rows[SPIN_0_ROWS] = {
    {"BtoD", &to_pseudoscalar},  {"BstoDs", &to_pseudoscalar}, {"BtoPi", &to_pseudoscalar},
    {"BstoK", &to_pseudoscalar}, {"BctoD", &to_pseudoscalar},  {"BtoD**0*", &to_scalar},
    {"BstoDs**0*", &to_scalar}};

const swage_ff_row spin_1_rows[SPIN_1_ROWS] = {
    {"BtoD*", &to_vector},          {"BstoDs*", &to_vector},  {"BctoJpsi", &to_vector},
    {"BctoPsi2s", &to_vector},      {"BctoD*", &to_vector},   {"BtoRho", &to_light_vector},
    {"BtoOmega", &to_light_vector}, {"BtoD**1", &to_axial},   {"BtoD**1*", &to_axial},
    {"BstoDs**1", &to_axial},       {"BstoDs**1*", &to_axial}};

const swage_ff_row spin_2_rows[SPIN_2_ROWS] = {{"BtoD**2*", &to_tensor},
                                               {"BstoDs**2*", &to_tensor}};

const char *evtgen_prepare(evtgen *p, swage_ff_setup *setup, ff_kernel *kernel, size_t least,
                           size_t most, const char *usage) {
    if (p->arguments.n < least || p->arguments.n > most)
        return usage;
    const swage_reals masses = p->table_masses;
    if (masses.n && !(masses.n == 2 && masses.values[0] > masses.values[1] && masses.values[1] > 0))
        return "TableMasses must be empty, or the masses of the parent and of its lighter daughter";
    for (size_t k = 0; k < MOST_ARGUMENTS; k++)
        p->a[k] = argument(p->arguments, k);
    p->kernel = kernel;
    p->basis = setup->data;
    setup->zeros = p->basis->zeros;
    return NULL;
}

void evtgen_evaluate(const void *parameters, const swage_recoil *in, swage_row *out) {
    const evtgen *p = parameters;
    _Alignas(64) swage_row own[MOST_FORM_FACTORS];
    p->kernel(p, in, own);
    p->basis->convert(in, own, out);
}

double table_mass(const evtgen *p, const swage_recoil *in, size_t which) {
    /* Those of EvtGen 2.2.3 that differ from Swage's, or that Swage lacks. */
    static const struct {
        int32_t code;
        double mass;
    } masses[] = {{213, 0.77526}, {411, 1.86965},   {431, 1.96834},   {541, 6.2737},
                  {445, 3.55617}, {10441, 3.41471}, {20443, 3.51067}, {100443, 3.686097}};
    if (p->table_masses.n)
        return p->table_masses.values[which];
    for (size_t k = 0; k < SWAGE_COUNT(masses); k++)
        if (masses[k].code == abs(in->pdg[which]))
            return masses[k].mass;
    return in->table_masses[which];
}
