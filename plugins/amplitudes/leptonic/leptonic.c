/* B -> l nu and Bc -> l nu, with all operators. */
#include "../../common/lepton_current.h"
#include "../../common/tables.h"

static const char *const components[] = {"f_P", "f_A"};
static const int dimensions[] = {2, 1};
static const swage_term terms[] = {SCALAR_TERMS(0), VECTOR_TERMS(1)};

/* A^m = f_A p^m and P = -f_P. The Dirac equation turns p times the vector current into m_l times
 * the scalar one, which keeps the helicity suppression free of a cancellation. */
SWAGE_AMPLITUDE_KERNEL(evaluate, in, out) {
    SWAGE_EACH(i, in->n) {
        lepton_current current[2];
        lepton_currents(in, i, current);
        for (size_t spin = 0; spin < 2; spin++) {
            term_writer to = write_meson(out, i, spin, 0, 1);
            put_odd(&to, c_neg(current[spin].scalar));
            put_odd(&to, c_scale(leg_mass(in, LEPTON, i), current[spin].scalar));
        }
    }
}

static const swage_transition *const transitions[] = {
    TRANSITION("BtoVacuum", MODES({521}), COMPONENTS(components), .dimensions = dimensions),
    TRANSITION("BctoVacuum", MODES({541}), COMPONENTS(components), .dimensions = dimensions), NULL};

static const swage_signature b_decays[] = {LEPTON_VERTICES("BtoU", -521, 0, "BtoVacuum", 1)};
static const swage_signature bc_decays[] = {LEPTON_VERTICES("BtoC", -541, 0, "BctoVacuum", 1)};

#define AMPLITUDE(meson, decays)                                                                   \
    &(const swage_amplitude_type) {                                                                \
        .name = meson "toEllNu", .help = meson " -> l nu", .flags = SWAGE_AMPLITUDE_EXTRA,         \
        SIGNATURES(decays), .states[LEPTON] = 2, TERMS(terms), .evaluate = evaluate                \
    }

static const swage_amplitude_type *const amplitudes[] = {AMPLITUDE("B", b_decays),
                                                         AMPLITUDE("Bc", bc_decays), NULL};

SWAGE_PLUGIN(.name = "leptonic", .version = "1.0", .spaces = wilson_spaces,
             .transitions = transitions, .amplitudes = amplitudes);
