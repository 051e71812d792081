/* Semileptonic decays of B, Bs and Bc to ground-state mesons. */
#include "mesons.h"

static const char *const pseudoscalar[] = {"f_S", "f_0", "f_+", "f_T"};
static const int pseudoscalar_dimensions[] = {1, 0, 0, -1};
static const char *const vector[] = {"a_0", "f", "g", "a_-", "a_+", "a_T0", "a_T-", "a_T+"};
static const int vector_dimensions[] = {0, 1, -1, -1, -1, -2, 0, 0};
static const char *const light[] = {"A_P", "V", "A_0", "A_1", "A_12", "T_1", "T_2", "T_23"};

#define PSEUDOSCALAR COMPONENTS(pseudoscalar), .dimensions = pseudoscalar_dimensions
#define VECTOR COMPONENTS(vector), .dimensions = vector_dimensions

static const swage_transition *const transitions[] = {
    TRANSITION("BtoD", MODES({511, -411}, {521, -421}), PSEUDOSCALAR),
    TRANSITION("BstoDs", MODES({531, -431}), PSEUDOSCALAR),
    TRANSITION("BtoPi", MODES({511, -211}, {521, 111}), PSEUDOSCALAR),
    TRANSITION("BstoK", MODES({531, -321}), PSEUDOSCALAR),
    TRANSITION("BtoD*", MODES({511, -413}, {521, -423}), VECTOR),
    TRANSITION("BstoDs*", MODES({531, -433}), VECTOR),
    TRANSITION("BctoJpsi", MODES({541, 443}), VECTOR),
    TRANSITION("BtoRho", MODES({511, -213}, {521, 113}), COMPONENTS(light)),
    TRANSITION("BtoOmega", MODES({521, 223}), COMPONENTS(light)),
    TRANSITION("BctoPsi2s", MODES({541, 100443}), VECTOR),
    TRANSITION("BctoD", MODES({541, 421}), PSEUDOSCALAR),
    TRANSITION("BctoD*", MODES({541, 423}), VECTOR),
    NULL};

static const swage_amplitude_type *const amplitudes[] = {&b_to_d,
                                                         &b_to_dstar,
                                                         &b_to_dstar_d_pi,
                                                         &b_to_dstar_d_gamma,
                                                         &bc_to_jpsi_ll,
                                                         &b_to_rho_pi_pi,
                                                         &b_to_omega_pi_pi_pi,
                                                         &b_to_light_vector,
                                                         &bc_to_d,
                                                         &bc_to_vector,
                                                         &bc_to_dstar_d_pi,
                                                         &bc_to_dstar_d_gamma,
                                                         &bc_to_psi_2s_ll,
                                                         &bc_to_jpsi_massive_ll,
                                                         &bc_to_psi_2s_massive_ll,
                                                         &vector_decays[0],
                                                         &vector_decays[1],
                                                         &vector_decays[2],
                                                         &vector_decays[3],
                                                         &vector_decays[4],
                                                         &vector_decays[5],
                                                         NULL};

static const swage_citation citations[] = {{CITE_MESONS, "1610.02045", NULL}};

static const swage_particle_type psi_2s = {
    .name = "Psi2s", .pdg = 100443, .mass = 3.686097, .width = 0.000294};

SWAGE_PLUGIN(.name = "mesons", .version = "1.0", .spaces = wilson_spaces,
             .transitions = transitions, .amplitudes = amplitudes, CITATIONS(citations),
             .particles = &psi_2s, .n_particles = 1);
