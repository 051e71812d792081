/* A new transition that needs no amplitude of its own: Bc -> eta_c l nu, with form factors of one
 * pole. It declares the eta_c, and takes the amplitude and the components of B -> D. */
#include <swage/plugin.h>

static const swage_particle_type particles[] = {{.name = "Etac", .pdg = 441, .mass = 2.9841}};

static const swage_transition transition = {
    .prefix = "BctoEtac", .modes = {{541, 441}}, .like = "BtoD"};

enum { F_S, F_0, F_PLUS, F_T };

/* Says which components are always zero, so that Swage can warn of a coefficient without effect. */
static const char *prepare(void *parameters, swage_ff_setup *setup) {
    (void)parameters;
    setup->zeros = 1 << F_S | 1 << F_T;
    return NULL;
}

static void evaluate(const void *parameters, const swage_recoil *in, swage_row *out) {
    (void)parameters;
    for (size_t i = 0; i < in->n; i++) {
        out[F_0][i] = 0.6 / (1 - in->q2[i] / (6.7 * 6.7));
        out[F_PLUS][i] = 0.6 / (1 - in->q2[i] / (6.33 * 6.33));
    }
}

static const swage_ff_row rows[] = {{.prefix = "BctoEtac"}};
static const swage_ff_type type = {.name = "Pole",
                                   .help = "one pole",
                                   .rows = rows,
                                   .n_rows = 1,
                                   .prepare = prepare,
                                   .evaluate = evaluate};

static const swage_transition *const transitions[] = {&transition, NULL};
static const swage_ff_type *const types[] = {&type, NULL};

SWAGE_PLUGIN(.name = "etac", .version = "1.0", .particles = particles,
             .n_particles = SWAGE_COUNT(particles), .transitions = transitions,
             .form_factors = types);
