#include "event/codes.h"

enum { NUCLEI = 1000000000 /* 10LZZZAAAI */, K_LONG = 130, K_SHORT = 310 };

/* The last four digits of a code. A meson has no q1, and a diquark no q3. */
typedef struct digits {
    unsigned q1, q2, q3, states;
} digits;

static digits digits_of(uint32_t code) {
    return (digits){code / 1000 % 10, code / 100 % 10, code / 10 % 10, code % 10};
}

static int with_sign(int32_t pdg, int value) { return pdg < 0 ? -value : value; }

static int quark_charge(unsigned quark) {
    if (quark == 0 || quark > 8)
        return 0;
    return quark % 2 ? -1 : 2;
}

static int elementary_charge(unsigned code) {
    if (code >= 11 && code <= 18)
        return code % 2 ? -3 : 0;
    return code == 24 || code == 34 || code == 37 ? 3 : quark_charge(code);
}

int32_t swage_conjugate(int32_t pdg) {
    const uint32_t code = swg_unsigned_code(pdg);
    const digits d = digits_of(code);
    const bool boson = code == 21 || code == SWG_PHOTON || code == 23 || code == 25;
    const bool quarkonium = code < NUCLEI && d.q1 == 0 && d.q2 != 0 && d.q2 == d.q3;
    if (boson || quarkonium || code == K_LONG || code == K_SHORT || pdg == INT32_MIN)
        return pdg;
    return -pdg;
}

int swage_three_charge(int32_t pdg) {
    const uint32_t code = swg_unsigned_code(pdg);
    const digits d = digits_of(code);
    if (code >= NUCLEI)
        return with_sign(pdg, 3 * (int)(code / 10000 % 1000));
    if (d.q1 == 0 && d.q2 == 0)
        return with_sign(pdg, elementary_charge(code % 100));
    if (d.states == 0) /* K_S, K_L, pomerons */
        return 0;
    if (d.q1 != 0)
        return with_sign(pdg, quark_charge(d.q1) + quark_charge(d.q2) + quark_charge(d.q3));
    /* A meson's code is positive if its heavier quark, or antiquark, has a positive charge. */
    const int difference = quark_charge(d.q2) - quark_charge(d.q3);
    return with_sign(pdg, d.q2 % 2 ? -difference : difference);
}

int swage_baryon_number(int32_t pdg) {
    const uint32_t code = swg_unsigned_code(pdg);
    const digits d = digits_of(code);
    if (code >= NUCLEI)
        return with_sign(pdg, (int)(code / 10 % 1000));
    return with_sign(pdg, d.q1 && d.q2 && d.q3 && d.states);
}

int swage_spin_states(int32_t pdg) {
    const uint32_t code = swg_unsigned_code(pdg);
    if (code >= 1 && code <= SWG_PHOTON)
        return 2;
    if (code == 23 || code == 24)
        return 3;
    return code >= 100 && code < NUCLEI && code % 10 ? (int)(code % 10) : 1;
}
