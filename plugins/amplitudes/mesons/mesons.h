/* What the files of this module share. */
#ifndef SWAGE_AMPLITUDES_MESONS_H
#define SWAGE_AMPLITUDES_MESONS_H

#include "../../common/lepton_current.h"
#include "../../common/polarization.h"
#include "../../common/tables.h"

#define CITE_MESONS "Ligeti:2016npd"

extern const swage_amplitude_type b_to_d;
extern const swage_amplitude_type b_to_dstar, b_to_dstar_d_pi, b_to_dstar_d_gamma, bc_to_jpsi_ll;
extern const swage_amplitude_type bc_to_d, bc_to_vector, bc_to_dstar_d_pi, bc_to_dstar_d_gamma,
    bc_to_psi_2s_ll;
extern const swage_amplitude_type bc_to_jpsi_massive_ll, bc_to_psi_2s_massive_ll;
extern const swage_amplitude_type b_to_light_vector, b_to_rho_pi_pi, b_to_omega_pi_pi_pi;
extern const swage_amplitude_type vector_decays[6];

/* The three states of the hadron itself. */
SWAGE_INLINE void undecayed_states(const swage_momenta *in, vector_rows rows[3]) {
    SWAGE_EACH(i, in->n) {
        vec4 e[3];
        vector_states(leg_velocity(in, HADRON, i), e);
        store_states(rows, i, e, 3);
    }
}

#endif
