/* The six spaces of Wilson coefficients for b -> q l nu, and the signatures that use them. */
#ifndef SWAGE_COMMON_WILSON_H
#define SWAGE_COMMON_WILSON_H

#include <swage/plugin.h>

#define G_FERMI 1.16638e-5 /* GeV^-2 */

enum { SM, S_qLlL, S_qRlL, V_qLlL, V_qRlL, T_qLlL, S_qLlR, S_qRlR, V_qLlR, V_qRlR, T_qRlR };

/* The blocks are the two neutrino helicities. */
static const swage_coefficient wilson_coefficients[] = {
    {"SM", 1, 0, NULL, "the Standard Model: (qbar g^m P_L b) (lbar g_m P_L nu)"},
    {"S_qLlL", 0, 0, NULL, "C_SL: (qbar P_L b) (lbar P_L nu)"},
    {"S_qRlL", 0, 0, NULL, "C_SR: (qbar P_R b) (lbar P_L nu)"},
    {"V_qLlL", 0, 0, "SM", "C_VL: (qbar g^m P_L b) (lbar g_m P_L nu)"},
    {"V_qRlL", 0, 0, NULL, "C_VR: (qbar g^m P_R b) (lbar g_m P_L nu)"},
    {"T_qLlL", 0, 0, NULL, "C_T: (qbar sigma^mn P_L b) (lbar sigma_mn P_L nu)"},
    {"S_qLlR", 0, 1, NULL, "(qbar P_L b) (lbar P_R nu)"},
    {"S_qRlR", 0, 1, NULL, "(qbar P_R b) (lbar P_R nu)"},
    {"V_qLlR", 0, 1, NULL, "(qbar g^m P_L b) (lbar g_m P_R nu)"},
    {"V_qRlR", 0, 1, NULL, "(qbar g^m P_R b) (lbar g_m P_R nu)"},
    {"T_qRlR", 0, 1, NULL, "(qbar sigma^mn P_R b) (lbar sigma_mn P_R nu)"},
};

#define WILSON_SPACE(name)                                                                         \
    &(const swage_space) { name, wilson_coefficients, SWAGE_COUNT(wilson_coefficients) }

__attribute__((unused)) static const swage_space *const wilson_spaces[] = {
    WILSON_SPACE("BtoCTauNu"),
    WILSON_SPACE("BtoCMuNu"),
    WILSON_SPACE("BtoCENu"),
    WILSON_SPACE("BtoUTauNu"),
    WILSON_SPACE("BtoUMuNu"),
    WILSON_SPACE("BtoUENu"),
    NULL};

/* The legs of every such signature. The hadron comes last, so that its states run fastest, whether
 * they are its own or the hidden ones of its decay. */
enum { PARENT, LEPTON, NEUTRINO, HADRON, PRODUCT_1, PRODUCT_2, PRODUCT_3 };

#define ONE_LEPTON_(lepton, space, parent, hadron, prefix, factor, through, ...)                   \
    { {parent, lepton, -(lepton)-1, hadron}, through, {__VA_ARGS__}, prefix, space, factor }
#define EACH_LEPTON_(quark, ...)                                                                   \
    ONE_LEPTON_(11, quark "ENu", __VA_ARGS__), ONE_LEPTON_(13, quark "MuNu", __VA_ARGS__),         \
        ONE_LEPTON_(15, quark "TauNu", __VA_ARGS__)

/* The three signatures parent -> hadron l- anti-nu. `quark` is "BtoC" or "BtoU", and `factor`
 * multiplies the amplitude. An edge ends with the hadron's decay products. */
#define LEPTON_VERTICES(quark, parent, hadron, prefix, factor)                                     \
    EACH_LEPTON_(quark, parent, hadron, prefix, factor, 0, 0)
#define LEPTON_EDGES(quark, parent, hadron, prefix, factor, ...)                                   \
    EACH_LEPTON_(quark, parent, hadron, prefix, factor, HADRON, __VA_ARGS__)

#endif
