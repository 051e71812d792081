#include "io/table/rounding.h"

#include "event/codes.h"
#include "io/table/row.h"

enum { PT, ETA, PHI, MASS_SQUARED, VARIABLES };
enum {
    MAX_ROWS = 4 * SWG_MAX_FITTED,
    MAX_LEGS = 64,
    FULL_STEPS = 6,
    MAX_STEPS = 200,
    NO_DECAY = -1
};

/* In GeV. */
static const double TABLE_ERROR = 3e-4; /* between the table's masses and a generator's */
static const double SLACK = 2e-5;       /* the imbalance that the fit need not remove */
static const double SETTLED = 0.01;     /* the last step, in standard deviations */

int swg_bits_of(double x) {
    int exponent = 0;
    const double scaled = ldexp(frexp(fabs(x), &exponent), SWG_FEW_BITS + 1);
    if (x == 0)
        return 0;
    if (!(fabs(scaled - round(scaled)) < 5.5e-6 * scaled))
        return SWG_MANY_BITS;
    const int bits = SWG_FEW_BITS - __builtin_ctz((unsigned)round(scaled));
    return bits > 0 ? bits : 0;
}

/* ---- One particle ---- */

/* Each variable is `given` plus its `pull` times its `error`. */
typedef struct leg {
    double given[VARIABLES], error[VARIABLES], pull[VARIABLES];
    swg_four p, by_pull[VARIABLES];
    size_t index;           /* in the tree */
    int made_in, decays_in; /* among the fitted decays, or NO_DECAY */
} leg;

/* The standard deviation of a flat distribution over one step of the last bit. */
static double rounding_error(double x, int bits) {
    return x == 0 ? 0 : ldexp(1 / sqrt(12), ilogb(x) - bits);
}

/* A broad hadron that has the table's mass had none in the record, and may be a width off. */
static double mass_squared_error(const swage_run *run, int32_t pdg, double m2, int bits) {
    if (!swg_is_hadron(pdg))
        return 0;
    const double mass = sqrt(m2), table = swage_mass(run, pdg);
    if (table < 0 && mass < TABLE_ERROR)
        return 10; /* in GeV^2: nothing is known */
    if (fabs(mass - table) > 1e-6 * table)
        return 2 * mass * rounding_error(mass, bits);
    return swg_narrow_mass(run, pdg, 1) >= 0 ? 0 : 2 * mass * swage_width(run, pdg);
}

static void evaluate(leg *l) {
    double x[VARIABLES];
    for (int k = 0; k < VARIABLES; k++)
        x[k] = l->given[k] + l->pull[k] * l->error[k];
    const double pt = x[PT], cosine = cos(x[PHI]), sine = sin(x[PHI]);
    const double forward = sinh(x[ETA]), whole = sqrt(1 + forward * forward);
    const double e = sqrt(pt * pt * whole * whole + fmax(x[MASS_SQUARED], 0));
    l->p = (swg_four){e, pt * cosine, pt * sine, pt * forward};
    const swg_four derivatives[VARIABLES] = {
        [PT] = {pt * whole * whole / e, cosine, sine, forward},
        [ETA] = {pt * pt * whole * forward / e, 0, 0, pt * whole},
        [PHI] = {0, -l->p.y, l->p.x, 0},
        [MASS_SQUARED] = {1 / (2 * e), 0, 0, 0}};
    for (int k = 0; k < VARIABLES; k++)
        l->by_pull[k] = swg_four_add((swg_four){0}, l->error[k], derivatives[k]);
}

/* A particle along the beam has no eta, and stays as it is. */
static bool can_move(const leg *l) { return l->given[PT] > 0; }

static leg make_leg(const swage_run *run, swg_draft tree, size_t index, int bits) {
    const swg_four p = swg_momentum(&tree.particles[index]);
    const double pt = hypot(p.x, p.y), m2 = fmax(swg_four_dot(p, p), 0);
    leg l = {.p = p, .index = index, .made_in = NO_DECAY, .decays_in = NO_DECAY};
    if (pt == 0)
        return l;
    l.given[PT] = pt;
    l.given[ETA] = asinh(p.z / pt);
    l.given[PHI] = atan2(p.y, p.x);
    l.given[MASS_SQUARED] = m2;
    for (int k = 0; k < MASS_SQUARED; k++)
        l.error[k] = rounding_error(l.given[k] * (1 + 1e-9), bits);
    l.error[MASS_SQUARED] = mass_squared_error(run, tree.particles[index].pdg, m2, bits);
    evaluate(&l);
    return l;
}

/* ---- Linear algebra ---- */

/* A decay's constraints are taken in its parent's frame, where a boost has cost them no digits. */
typedef struct frame {
    swg_four p;
    double mass;
} frame;

static frame frame_of(const swage_particle *particle) {
    const swg_four p = swg_momentum(particle);
    return (frame){p, sqrt(swg_four_dot(p, p))};
}

static void add_in_frame(double out[4], double sign, swg_four p, frame f) {
    p = swg_to_rest(p, f.p, f.mass);
    out[0] += sign * p.e;
    out[1] += sign * p.x;
    out[2] += sign * p.y;
    out[3] += sign * p.z;
}

/* Replaces b by the solution of a x = b, by Cholesky's method on the lower triangle of a, which it
 * destroys. A matrix that is not positive gives NaN. */
static void solve(double a[][MAX_ROWS], double *b, size_t n) {
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j <= i; j++) {
            double sum = a[i][j];
            for (size_t k = 0; k < j; k++)
                sum -= a[i][k] * a[j][k];
            a[i][j] = j < i ? sum / a[j][j] : sqrt(sum);
        }
        for (size_t k = 0; k < i; k++)
            b[i] -= a[i][k] * b[k];
        b[i] /= a[i][i];
    }
    for (size_t i = n; i-- > 0;) {
        for (size_t k = i + 1; k < n; k++)
            b[i] -= a[k][i] * b[k];
        b[i] /= a[i][i];
    }
}

/* ---- One decay ---- */

static void add_covariance(double covariance[][MAX_ROWS], leg l, frame f) {
    for (int k = 0; k < VARIABLES; k++) {
        double column[4] = {0};
        add_in_frame(column, 1, l.by_pull[k], f);
        for (int i = 0; i < 4; i++)
            for (int j = 0; j < 4; j++)
                covariance[i][j] += column[i] * column[j];
    }
}

swg_imbalance swg_weigh_imbalance(const swage_run *run, swg_draft tree, size_t parent, int bits) {
    const frame f = frame_of(&tree.particles[parent]);
    const swg_four missing = swg_to_rest(swg_missing_at(tree, parent), f.p, f.mass);
    swg_imbalance result = {.missing = missing};
    if (swg_size_squared(missing) < 25 * TABLE_ERROR * TABLE_ERROR)
        return result;
    double covariance[4][MAX_ROWS] = {{0}};
    add_covariance(covariance, make_leg(run, tree, parent, bits), f);
    SWG_EACH_DAUGHTER(i, tree, parent)
        add_covariance(covariance, make_leg(run, tree, i, bits), f);
    /* An error dp in a momentum also moves the energy in second order, by about dp^2 / 2m. */
    const double second = (covariance[1][1] + covariance[2][2] + covariance[3][3]) / f.mass;
    const double given[4] = {missing.e, missing.x, missing.y, missing.z};
    const double gradient[4] = {2 * missing.e, -2 * missing.x, -2 * missing.y, -2 * missing.z};
    double solution[4], variance = 0;
    for (int i = 0; i < 4; i++) {
        covariance[i][i] += TABLE_ERROR * TABLE_ERROR + second * second;
        solution[i] = given[i];
        for (int j = 0; j < 4; j++)
            variance += gradient[i] * covariance[i][j] * gradient[j];
    }
    solve(covariance, solution, 4);
    for (int i = 0; i < 4; i++)
        result.chi_squared += given[i] * solution[i];
    result.mass_squared_error = sqrt(variance);
    return result;
}

/* ---- The fit ---- */

typedef struct fit {
    leg legs[MAX_LEGS];
    frame frames[SWG_MAX_FITTED];
    size_t n_legs, n_rows;
} fit;

static leg *leg_of(fit *f, const swage_run *run, swg_draft tree, size_t index, int bits) {
    for (leg *l = f->legs; l < f->legs + f->n_legs; l++)
        if (l->index == index)
            return l;
    f->legs[f->n_legs] = make_leg(run, tree, index, bits);
    return &f->legs[f->n_legs++];
}

/* A decay for whose particles there is no room is left out. */
static void add_decay(fit *f, const swage_run *run, swg_draft tree, size_t parent, int bits) {
    size_t legs = 1;
    SWG_EACH_DAUGHTER(i, tree, parent)
        legs++;
    if (f->n_legs + legs > MAX_LEGS)
        return;
    const int decay = (int)(f->n_rows / 4);
    f->frames[decay] = frame_of(&tree.particles[parent]);
    f->n_rows += 4;
    leg_of(f, run, tree, parent, bits)->decays_in = decay;
    SWG_EACH_DAUGHTER(i, tree, parent)
        leg_of(f, run, tree, i, bits)->made_in = decay;
}

/* A vector of a leg, as it enters the imbalances of the two decays that the leg is part of. */
typedef struct share {
    double values[8];
    size_t rows[8], n;
} share;

static share share_of(const fit *f, const leg *l, swg_four p) {
    share s = {.n = 0};
    const int decays[] = {l->made_in, l->decays_in};
    for (int side = 0; side < 2; side++) {
        if (decays[side] == NO_DECAY)
            continue;
        add_in_frame(s.values + s.n, side ? 1 : -1, p, f->frames[decays[side]]);
        for (size_t mu = 0; mu < 4; mu++)
            s.rows[s.n++] = 4 * (size_t)decays[side] + mu;
    }
    return s;
}

/* With the imbalances g(u) of the pulls u, and J = dg/du, the least |u|^2 at which g vanishes to
 * first order is u' = J^T (J J^T)^-1 (J u - g). This goes a fraction of the way there, and returns
 * the largest distance of a pull. */
static double take_step(fit *f, double fraction) {
    double normal[MAX_ROWS][MAX_ROWS], target[MAX_ROWS] = {0}, largest = 0;
    for (size_t i = 0; i < f->n_rows; i++)
        for (size_t j = 0; j < f->n_rows; j++)
            normal[i][j] = i == j ? SLACK * SLACK : 0;
    for (const leg *l = f->legs; l < f->legs + f->n_legs; l++) {
        const share own = share_of(f, l, l->p);
        for (size_t i = 0; i < own.n; i++)
            target[own.rows[i]] -= own.values[i];
        for (int k = 0; k < VARIABLES; k++) {
            const share column = l->error[k] > 0 ? share_of(f, l, l->by_pull[k]) : (share){.n = 0};
            for (size_t i = 0; i < column.n; i++) {
                target[column.rows[i]] += column.values[i] * l->pull[k];
                for (size_t j = 0; j < column.n; j++)
                    normal[column.rows[i]][column.rows[j]] += column.values[i] * column.values[j];
            }
        }
    }
    solve(normal, target, f->n_rows);
    for (leg *l = f->legs; l < f->legs + f->n_legs; l++) {
        for (int k = 0; k < VARIABLES && can_move(l); k++) {
            const share column = l->error[k] > 0 ? share_of(f, l, l->by_pull[k]) : (share){.n = 0};
            double pull = 0;
            for (size_t i = 0; i < column.n; i++)
                pull += column.values[i] * target[column.rows[i]];
            largest = fabs(pull - l->pull[k]) <= largest ? largest : fabs(pull - l->pull[k]);
            l->pull[k] += fraction * (pull - l->pull[k]);
        }
        if (can_move(l))
            evaluate(l);
    }
    return largest;
}

void swg_fit_decays(const swage_run *run, swg_draft tree, const size_t *parents, size_t n,
                    int bits) {
    fit f;
    f.n_legs = f.n_rows = 0;
    for (size_t i = 0; i < n; i++)
        add_decay(&f, run, tree, parents[i], bits);
    /* Where rounding is larger than a decay's momenta, full steps can swing back and forth. */
    for (int step = 0; step < MAX_STEPS; step++)
        if (!(take_step(&f, step < FULL_STEPS ? 1 : 0.15) > SETTLED))
            break;
    for (const leg *l = f.legs; l < f.legs + f.n_legs; l++)
        if (!isfinite(swg_size_squared(l->p)))
            return;
    for (const leg *l = f.legs; l < f.legs + f.n_legs; l++) {
        swage_particle *particle = &tree.particles[l->index];
        *particle =
            (swage_particle){{l->p.e, l->p.x, l->p.y, l->p.z}, particle->pdg, particle->parent};
    }
}
