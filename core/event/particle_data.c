/* The particle data of Hammer 2.0.0. */
#include "event/particle_data.h"

#include <string.h>

#include "event/codes.h"

#define HBAR 6.582e-25 /* GeV s */
#define NONE (-1.0)

static const struct entry {
    uint32_t code;
    double mass, width;
} entries[] = {
    {11, 0.000511, NONE},             /* e- */
    {12, 0.0, NONE},                  /* nu_e */
    {13, 0.1056583745, NONE},         /* mu- */
    {14, 0.0, NONE},                  /* nu_mu */
    {15, 1.77686, HBAR / 2.903e-13},  /* tau- */
    {16, 0.0, NONE},                  /* nu_tau */
    {22, 0.0, NONE},                  /* gamma */
    {111, 0.134977, NONE},            /* pi0 */
    {113, 0.77526, 0.147},            /* rho0 */
    {130, 0.497611, NONE},            /* K_L */
    {211, 0.13957061, NONE},          /* pi+ */
    {213, 0.77511, 0.149},            /* rho+ */
    {223, 0.78265, 0.00849},          /* omega */
    {310, 0.497611, NONE},            /* K_S */
    {311, 0.497611, NONE},            /* K0 */
    {321, 0.493677, NONE},            /* K+ */
    {411, 1.86959, HBAR / 1.04e-12},  /* D+ */
    {413, 2.01026, 8.34e-05},         /* D*+ */
    {415, 2.465, 0.0467},             /* D2*(2460)+ */
    {421, 1.86483, HBAR / 4.101e-13}, /* D0 */
    {423, 2.00685, 0.0021},           /* D*0 */
    {425, 2.461, 0.0475},             /* D2*(2460)0 */
    {431, 1.96828, HBAR / 5.04e-13},  /* Ds+ */
    {433, 2.1122, 0.0019},            /* Ds*+ */
    {435, 2.5691, 0.0169},            /* Ds2*(2573)+ */
    {443, 3.0969, 9.29e-05},          /* J/psi */
    {511, 5.27963, HBAR / 1.52e-12},  /* B0 */
    {521, 5.27932, HBAR / 1.638e-12}, /* B+ */
    {531, 5.36689, HBAR / 1.527e-12}, /* Bs0 */
    {541, 6.275, HBAR / 5.1e-13},     /* Bc+ */
    {2112, 0.939565413, NONE},        /* n */
    {2212, 0.938272081, NONE},        /* p */
    {4122, 2.286, HBAR / 2e-13},      /* Lambda_c+ */
    {4124, 2.628, 0.001},             /* Lambda_c(2625)+ */
    {5122, 5.62, HBAR / 1.47e-12},    /* Lambda_b0 */
    {10411, 2.349, 0.221},            /* D0*(2300)+ */
    {10413, 2.423, 0.025},            /* D1(2420)+ */
    {10421, 2.3, 0.274},              /* D0*(2300)0 */
    {10423, 2.421, 0.0317},           /* D1(2420)0 */
    {10431, 2.3178, 0.0038},          /* Ds0*(2317)+ */
    {10433, 2.5351, 0.00092},         /* Ds1(2536)+ */
    {14122, 2.592, 0.0026},           /* Lambda_c(2595)+ */
    {20413, 2.427, 0.384},            /* D1*(2430)+ */
    {20423, 2.427, 0.384},            /* D1*(2430)0 */
    {20433, 2.4595, 0.0035},          /* Ds1*(2460)+ */
};

/* The states of a stem, from the codes of its neutral and its positive one. */
/* clang-format off */
#define CHARGED(stem, plus) {stem "+", {plus}}, {stem "-", {-(plus)}}
#define NEUTRAL(stem, zero) {stem "0", {zero}}, {stem "0bar", {-(zero)}}
#define SINGLET(stem, plus) CHARGED(stem, plus), {stem "+-", {plus, -(plus)}}
#define DOUBLET(stem, zero, plus) NEUTRAL(stem, zero), SINGLET(stem, plus), {stem "abar", {zero, -(zero)}}
#define TRIPLET(stem, zero, plus) {stem, {zero, plus, -(plus)}}, {stem "0", {zero}}, SINGLET(stem, plus)
#define NEUTRINO(stem, code) {stem, {code}}, {stem "bar", {-(code)}}
#define D_CODES(zero, plus) zero, -(plus), plus, -(zero)
#define EXCITED_D(stem, zero, plus) {stem, {D_CODES(zero, plus)}}, DOUBLET(stem, zero, plus)
#define EXCITED_DS(stem, plus) {stem, {-(plus), plus}}, SINGLET(stem, plus)

/* The order of a name's codes is that of the vertices that it expands to. */
static const swg_name names[] = {
    {"B", {511, -521, 521, -511}}, DOUBLET("B", 511, 521),
    {"Bs", {531, -531}}, NEUTRAL("Bs", 531),
    {"Bc", {541, -541}}, CHARGED("Bc", 541),
    {"Lb", {5122, -5122}}, NEUTRAL("Lb", 5122),
    {"D", {411, -411, 421, -421}}, DOUBLET("D", 421, 411),
    EXCITED_D("D*", 423, 413),
    EXCITED_D("D**0*", 10421, 10411),
    EXCITED_D("D**1*", 20423, 20413),
    EXCITED_D("D**1", 10423, 10413),
    EXCITED_D("D**2*", 425, 415),
    {"D**", {D_CODES(10421, 10411), D_CODES(20423, 20413), D_CODES(10423, 10413),
             D_CODES(425, 415)}},
    {"Ds", {431, -431}}, SINGLET("Ds", 431),
    EXCITED_DS("Ds*", 433),
    EXCITED_DS("Ds**0*", 10431),
    EXCITED_DS("Ds**1*", 20433),
    EXCITED_DS("Ds**1", 10433),
    EXCITED_DS("Ds**2*", 435),
    {"Ds**", {-10431, 10431, -20433, 20433, -10433, 10433, -435, 435}},
    {"Lc", {4122, -4122}}, CHARGED("Lc", 4122),
    {"Lc*2595", {14122, -14122}}, CHARGED("Lc*2595", 14122),
    {"Lc*2625", {4124, -4124}}, CHARGED("Lc*2625", 4124),
    TRIPLET("Pi", 111, 211),
    TRIPLET("Rho", 113, 213),
    {"K", {321, -321, 130, 310, 311, -311}}, DOUBLET("K", 311, 321), {"K0S", {310}}, {"K0L", {130}},
    {"Omega", {223}}, {"Jpsi", {443}}, {"Gamma", {22}},
    {"W", {24, -24}}, CHARGED("W", 24),
    {"Tau", {15, -15}}, CHARGED("Tau", -15),
    {"Mu", {13, -13}}, CHARGED("Mu", -13),
    {"E", {-11, 11}}, CHARGED("E", -11),
    {"Ell", {13, -13, 11, -11}},
    {"Lep", {15, -15, 13, -13, 11, -11}},
    {"Nu", {12, -12, 14, -14, 16, -16}},
    NEUTRINO("Nue", 12), NEUTRINO("Num", 14), NEUTRINO("Nut", 16),
};
/* clang-format on */

enum { N_NAMES = sizeof names / sizeof names[0] };

static const struct entry *entry_of(int32_t pdg) {
    static const struct entry missing = {0, NONE, NONE};
    for (size_t i = 0; i < sizeof entries / sizeof entries[0]; i++)
        if (entries[i].code == swg_unsigned_code(pdg))
            return &entries[i];
    return &missing;
}

double swg_table_mass(int32_t pdg) { return entry_of(pdg)->mass; }

double swg_table_width(int32_t pdg) { return entry_of(pdg)->width; }

const char *swg_particle_name(size_t index) { return index < N_NAMES ? names[index].text : NULL; }

const swg_name *swg_find_name(const char *text, size_t length) {
    for (size_t i = 0; i < N_NAMES; i++)
        if (strlen(names[i].text) == length && memcmp(names[i].text, text, length) == 0)
            return &names[i];
    return NULL;
}

const char *swg_name_of(int32_t pdg) {
    for (size_t i = 0; i < N_NAMES; i++)
        if (names[i].codes[0] == pdg && names[i].codes[1] == 0)
            return names[i].text;
    return NULL;
}

size_t swage_particle_codes(const char *name, int32_t *codes, size_t capacity) {
    const swg_name *found = name ? swg_find_name(name, strlen(name)) : NULL;
    size_t n = 0;
    for (; found && found->codes[n]; n++)
        if (codes && n < capacity)
            codes[n] = found->codes[n];
    return n;
}
