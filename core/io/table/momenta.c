/* One particle's momentum from its cells, with its repairs. */
#include "io/table/row.h"

#include "event/codes.h"
#include "io/table/rounding.h"

/* Each as a share of the energy, or of its square for a mass squared. */
static const double EXACT = 1e-12;          /* what double precision leaves */
static const double ROUNDING = 1e-5;        /* what six digits leave */
static const double SLIGHTLY = 1e-3;        /* the most negative mass squared that is repaired */
static const double LARGEST_ENERGY = 1e100; /* not a share: its square must stay finite */
static const double LAST_DIGIT = 0.002;     /* nor this: what rounding to 1 MeV leaves, in GeV */

bool swg_is_single(double x) {
    static const double tens[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    if (!(x > 1e-6 && x < 1e18) || (float)x == x)
        return true;
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    /* 1233 / 4096 is log10(2), and 20 more in the binary exponent are 6 more in the decimal one. */
    const int shift = 14 - (((int)(bits >> 52) - 1023 + 20) * 1233 >> 12);
    const double digits = shift >= 0 ? x * tens[shift] : x / tens[-shift];
    const double whole = (digits + 0x1p52) - 0x1p52;
    return fabs(digits - whole) < 1e-15 * digits;
}

/* Puts the momentum on its mass shell, if it is off by no more than rounding. */
static void take_mass(swg_rows *rows, enum swg_switch which, double wanted_square, double p[4]) {
    const double square = p[0] * p[0], miss = fabs(wanted_square - square) / 2;
    if (miss > EXACT * square && miss < ROUNDING * square && p[0] > 0 &&
        swg_repair_row(rows, which))
        p[0] = sqrt(wanted_square);
}

/* For a momentum that is not plainly physical. */
static const char *mend(swg_rows *rows, const swg_leg *leg, const double *cells, double p[4]) {
    const int *at = leg->columns.at;
    for (int k = 0; k < SWG_COMPONENTS; k++)
        if (at[k] != SWG_ABSENT && !isfinite(cells[at[k]]))
            return swg_blame(rows, "the column %.80s is empty or not finite",
                             swg_need_name(rows, at[k]));
    const bool is_cartesian = at[SWG_PX] != SWG_ABSENT;
    const double first = cells[at[is_cartesian ? SWG_PX : SWG_PT]];
    if (first < 0 && first == cells[at[is_cartesian ? SWG_PZ : SWG_PHI]])
        return swg_blame(
            rows,
            "the momentum of %.80s is filled with %g: if that marks an empty slot then "
            "list the slot's code under Empty",
            leg->name, first);
    const double length = sqrt(p[1] * p[1] + p[2] * p[2] + p[3] * p[3]);
    if (at[SWG_E] == SWG_ABSENT && at[SWG_M] == SWG_ABSENT && leg->mass < 0)
        return swg_blame(rows, "the particle %.80s has no fixed mass: it needs E or m", leg->name);
    if (!(length < LARGEST_ENERGY && p[0] < LARGEST_ENERGY))
        return swg_blame(rows, "the momentum of %.80s is too large", leg->name);
    if (leg->pdg == SWG_PHOTON && p[0] >= 0) { /* a soft one can be all rounding */
        if (p[0] < length && swg_repair_row(rows, SWG_NEGATIVE_MASSES))
            p[0] = length;
        return NULL;
    }
    if (!(p[0] > 0))
        return swg_blame(rows, "the particle %.80s has no positive energy", leg->name);
    if (length * length - p[0] * p[0] > SLIGHTLY * p[0] * p[0] &&
        (length - p[0]) * rows->unit > LAST_DIGIT)
        return swg_blame(rows, "the particle %.80s has a negative mass squared", leg->name);
    if (swg_repair_row(rows, SWG_NEGATIVE_MASSES))
        p[0] = length;
    return NULL;
}

/* NanoAOD has 0 for a mass that its reader is to know, and rounds the others to 8 bits, which is
 * more than a narrow particle's width. */
static double mend_mass(swg_rows *rows, const swg_leg *leg, double mass) {
    enum { BITS_OF_MASS = 8 };
    if (mass == 0) {
        const double table =
            leg->mass >= 0 ? leg->mass : swage_mass(rows->run, leg->pdg) / rows->unit;
        return table > 0 && swg_repair_row(rows, SWG_TABLE_MASSES) ? table : 0;
    }
    /* That is half a step of the last bit at the most, and a little for the generator's table. */
    const bool is_rounded = fabs(mass - leg->mass) < 3e-3 * leg->mass && mass != leg->mass &&
                            swg_bits_of(mass) <= BITS_OF_MASS;
    return is_rounded && swg_repair_row(rows, SWG_TABLE_MASSES) ? leg->mass : mass;
}

/* In the table's unit. */
static const char *read_any_form(swg_rows *rows, const swg_leg *leg, const double *cells,
                                 bool single, double p[4]) {
    const int *at = leg->columns.at;
    if (at[SWG_PX] != SWG_ABSENT) {
        p[1] = cells[at[SWG_PX]];
        p[2] = cells[at[SWG_PY]];
        p[3] = cells[at[SWG_PZ]];
    } else {
        const double pt = cells[at[SWG_PT]], phi = cells[at[SWG_PHI]];
        p[1] = pt * cos(phi);
        p[2] = pt * sin(phi);
        p[3] = pt * sinh(cells[at[SWG_ETA]]);
    }
    const double p2 = p[1] * p[1] + p[2] * p[2] + p[3] * p[3];
    if (at[SWG_E] == SWG_ABSENT && at[SWG_M] == SWG_ABSENT) {
        p[0] = leg->mass >= 0 ? sqrt(p2 + leg->mass * leg->mass) : NAN;
    } else if (at[SWG_M] == SWG_ABSENT) {
        p[0] = cells[at[SWG_E]];
        if (single && leg->mass >= 0)
            take_mass(rows, SWG_TABLE_MASSES, p2 + leg->mass * leg->mass, p);
    } else { /* a negative mass stands for a negative square */
        const double given = cells[at[SWG_M]];
        const double mass = at[SWG_E] == SWG_ABSENT ? mend_mass(rows, leg, given) : given;
        const double square = p2 + mass * fabs(mass);
        p[0] = at[SWG_E] == SWG_ABSENT ? sqrt(square < 0 ? 0 : square) : cells[at[SWG_E]];
        if (at[SWG_E] != SWG_ABSENT && (mass != 0 || leg->mass == 0))
            take_mass(rows, SWG_ENERGY_FROM_MASS, square, p);
    }
    return swg_is_plain(p[0], p2) ? NULL : mend(rows, leg, cells, p);
}

const char *swg_read_momentum(swg_rows *rows, const swg_leg *leg, const double *cells, bool single,
                              double p[4]) {
    const char *failure = read_any_form(rows, leg, cells, single, p);
    for (int mu = 0; mu < 4; mu++)
        p[mu] *= rows->unit;
    return failure;
}

void swg_take_entry(swg_rows *rows, const swg_components *columns, size_t index) {
    for (int k = 0; k < SWG_COMPONENTS; k++)
        if (columns->at[k] != SWG_ABSENT)
            rows->entry[columns->at[k]] = rows->arrays[columns->at[k]].at[index];
}

const char *swg_check_lengths(swg_rows *rows, const swg_components *columns, int like) {
    for (int k = 0; k < SWG_COMPONENTS; k++)
        if (columns->at[k] != SWG_ABSENT && rows->arrays[columns->at[k]].n != rows->arrays[like].n)
            return swg_blame(rows, "the array %.80s is not as long as %.80s",
                             swg_need_name(rows, columns->at[k]), swg_need_name(rows, like));
    return NULL;
}
