/* Constant partial-wave couplings for the strong decays of the D** and Ds**. */
#include <swage/vector.h>

struct pw {
    double waves[2][2]; /* [component][re, im] */
    size_t n_waves;
};

SWAGE_FF_KERNEL(evaluate, parameters, in, out) {
    const struct pw *p = parameters;
    for (size_t row = 0; row < 2 * p->n_waves; row++)
        SWAGE_EACH(i, in->n) {
            swage_store(out[row] + i, swage_splat(p->waves[row / 2][row % 2]));
        }
}

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    struct pw *p = parameters;
    p->n_waves = *(const size_t *)setup->data;
    for (size_t k = 0; k < p->n_waves; k++)
        if (p->waves[k][0] == 0 && p->waves[k][1] == 0)
            setup->zeros |= UINT64_C(1) << k;
    return NULL;
}

static const size_t one = 1, two = 2;

static const swage_ff_row mixed_rows[] = {
    {"D**1toD*Pi", &two}, {"Ds**1toDs*Pi", &two}, {"Ds**1toD*K", &two}};

static const swage_ff_row s_wave_rows[] = {
    {"D**1*toD*Pi", &one}, {"Ds**1*toDs*Pi", &one}, {"Ds**1*toD*K", &one}};

static const swage_ff_row d_wave_rows[] = {
    {"D**2*toD*Pi", &one}, {"Ds**2*toDs*Pi", &one}, {"Ds**2*toD*K", &one},
    {"D**2*toDPi", &one},  {"Ds**2*toDsPi", &one},  {"Ds**2*toDK", &one},
};

#define S_WAVE(index, value)                                                                       \
    SWAGE_COMPLEX(struct pw, waves[index], "S", value, 0, "s-wave coupling")
#define D_WAVE(index, value)                                                                       \
    SWAGE_COMPLEX(struct pw, waves[index], "D", value, 0, "d-wave coupling")

static const swage_option mixed_options[] = {S_WAVE(0, 0), D_WAVE(1, 1)};
static const swage_option s_wave_options[] = {S_WAVE(0, 1)};
static const swage_option d_wave_options[] = {D_WAVE(0, 1)};

#define PW(kind)                                                                                   \
    &(const swage_ff_type) {                                                                       \
        .name = "PW", .help = "constant partial-wave couplings", .rows = kind##_rows,              \
        .n_rows = SWAGE_COUNT(kind##_rows), .options = kind##_options,                             \
        .n_options = SWAGE_COUNT(kind##_options), .parameters_size = sizeof(struct pw),            \
        .prepare = prepare, .evaluate = evaluate,                                                  \
    }

static const swage_ff_type *const types[] = {PW(mixed), PW(s_wave), PW(d_wave), NULL};

SWAGE_PLUGIN(.name = "pw", .version = "1.0", .form_factors = types);
