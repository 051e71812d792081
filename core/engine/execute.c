/* Running a program on a block of events. */
#include <float.h>
#include <swage/vector.h>

#include "base/assertion.h"
#include "engine/program.h"

typedef struct machine {
    const swg_program *program;
    swg_lane *lanes;
    size_t n;
    swage_row *rows;
} machine;

static swage_row *momentum(const machine *m, size_t which) {
    SWG_ASSERT(which < m->program->n_momenta);
    return m->rows + SWG_ROW_MOMENTA + 4 * which;
}

static double *mass(const machine *m, size_t which) {
    SWG_ASSERT(which < m->program->n_momenta);
    return m->rows[SWG_ROW_MOMENTA + 4 * m->program->n_momenta + which];
}

/* Fails the events of a vector where `good` is false. */
SWAGE_INLINE void expect(const machine *m, size_t i, swage_mask good, const char *reason) {
    if (!swage_any(~good))
        return;
    for (size_t k = 0; k < SWAGE_LANES && i + k < m->n; k++)
        if (!good[k] && !m->lanes[i + k].failure)
            m->lanes[i + k].failure = reason;
}

#if SWAGE_LANES == 4
#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (swage_bits){__VA_ARGS__})
#endif

SWAGE_INLINE void transpose(swage_vec v[4]) {
    const swage_vec a = SHUFFLE(v[0], v[1], 0, 4, 2, 6), b = SHUFFLE(v[0], v[1], 1, 5, 3, 7);
    const swage_vec c = SHUFFLE(v[2], v[3], 0, 4, 2, 6), d = SHUFFLE(v[2], v[3], 1, 5, 3, 7);
    v[0] = SHUFFLE(a, c, 0, 1, 4, 5);
    v[1] = SHUFFLE(b, d, 0, 1, 4, 5);
    v[2] = SHUFFLE(a, c, 2, 3, 6, 7);
    v[3] = SHUFFLE(b, d, 2, 3, 6, 7);
}
#endif

#define UNROLLED _Pragma("GCC unroll 4")

/* One momentum of the events from i on; the last event stands in for those that are not there. */
SWAGE_INLINE void fetch(const machine *m, size_t i, size_t which, swage_vec p[4]) {
    UNROLLED
    for (size_t k = 0; k < SWAGE_LANES; k++) {
        const swg_lane *lane = &m->lanes[i + k < m->n ? i + k : m->n - 1];
        const double *from = lane->particles[lane->order[which]].p;
#if SWAGE_LANES == 4
        p[k] = swage_load(from);
#else
        for (int mu = 0; mu < 4; mu++)
            p[mu][k] = from[mu];
#endif
    }
#if SWAGE_LANES == 4
    transpose(p);
#endif
}

SWAGE_INLINE swage_vec dot3(const swage_vec a[4], const swage_vec b[4]) {
    return a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

SWAGE_INLINE swage_vec square(const swage_vec p[4]) { return p[0] * p[0] - dot3(p, p); }

/* Gathers the momenta, in the rest frame of the first, so that a TeV boost costs no more digits. */
SWAGE_INLINE void gather(const machine *m) {
    SWAGE_EACH(i, SWAGE_LANES == 4 ? m->n : (m->n + 3) / 4 * 4) {
        swage_vec frame[4] = {0}, p[4] = {0};
        fetch(m, i, 0, frame);
        const swage_vec M = swage_sqrt(square(frame)), over_M = 1 / M,
                        over_sum = 1 / (frame[0] + M);
        for (size_t which = 0; which < m->program->n_momenta; which++) {
            fetch(m, i, which, p);
            const swage_vec energy = (frame[0] * p[0] - dot3(frame, p)) * over_M;
            const swage_vec along = (p[0] + energy) * over_sum;
            p[0] = energy;
            UNROLLED
            for (int k = 1; k < 4; k++)
                p[k] -= along * frame[k];
            UNROLLED
            for (int mu = 0; mu < 4; mu++)
                swage_store(momentum(m, which)[mu] + i, p[mu]);
            swage_store(mass(m, which) + i, swage_sqrt(swage_max(square(p), swage_splat(0))));
        }
        swage_store(m->rows[SWG_ROW_ONE] + i, swage_splat(1));
        swage_store(m->rows[SWG_ROW_ZERO] + i, swage_splat(0));
        swage_store(m->rows[SWG_ROW_INVERSE] + i, swage_splat(1));
    }
}

/* sum += sign x a momentum */
SWAGE_INLINE void add_momentum(const machine *m, size_t i, size_t which, double sign,
                               swage_vec sum[4]) {
    UNROLLED
    for (int mu = 0; mu < 4; mu++)
        sum[mu] += sign * swage_load(momentum(m, which)[mu] + i);
}

SWAGE_INLINE void check_balance(const machine *m, const swg_step *step) {
    SWAGE_EACH(i, m->n) {
        swage_vec missing[4] = {0};
        add_momentum(m, i, step->balance.parent, 1, missing);
        const swage_vec allowed = step->balance.tolerance * missing[0];
        for (size_t d = 0; d < step->balance.n; d++)
            add_momentum(m, i, step->balance.daughters[d], -1, missing);
        expect(m, i, missing[0] * missing[0] + dot3(missing, missing) <= allowed * allowed,
               "four-momentum is not conserved at a vertex");
    }
}

SWAGE_INLINE void compute_recoil(const machine *m, const swg_recoil_step *step) {
    swage_row *out = m->rows + step->at;
    const size_t n = step->n_hadrons;
    SWAGE_EACH(i, SWAGE_LANES == 4 ? m->n : (m->n + 3) / 4 * 4) {
        swage_vec q[4] = {0}, w = swage_splat(1);
        if (n <= 1)
            add_momentum(m, i, step->parent, -1, q);
        for (size_t k = 0; k < n; k++) {
            add_momentum(m, i, step->hadrons[k], 1, q);
            swage_store(out[2 + k] + i, swage_load(mass(m, step->hadrons[k]) + i));
        }
        const swage_vec q2 = square(q);
        if (n == 1) {
            const swage_vec M = swage_load(mass(m, step->parent) + i), own = swage_load(out[2] + i);
            w = (M * M + own * own - q2) / (2 * M * own);
        }
        for (size_t k = 0; n > 1 && k < n; k++) {
            swage_vec others[4] = {q[0], q[1], q[2], q[3]};
            add_momentum(m, i, step->hadrons[k], -1, others);
            swage_store(out[2 + n + k] + i, square(others));
        }
        swage_store(out[0] + i, q2);
        swage_store(out[1] + i, w);
    }
}

static void call_amplitude(const machine *m, const swg_step *step) {
    const swg_placed *node = &step->amplitude.node;
    swage_momenta in = {.size = sizeof in,
                        .n = m->n,
                        .isa = m->program->isa,
                        .signature = node->signature,
                        .arguments = node->line ? node->line->arguments : (swage_reals){0},
                        .conjugate = node->conjugate};
    for (size_t leg = 0; leg < step->amplitude.n_legs; leg++) {
        in.p[leg] = (const swage_row *)momentum(m, node->legs[leg]);
        in.m[leg] = mass(m, node->legs[leg]);
    }
    node->amplitude->evaluate(&in, m->rows + step->amplitude.out);
}

static void call_form_factors(const machine *m, const swg_step *step) {
    const swg_recoil_step *recoil = step->form_factors.recoil;
    const swage_row *rows = (const swage_row *)m->rows + recoil->at;
    const swage_recoil in = {.size = sizeof in,
                             .n = m->n,
                             .isa = m->program->isa,
                             .M = mass(m, recoil->parent),
                             .m = recoil->n_hadrons ? rows[2] : m->rows[SWG_ROW_ZERO],
                             .q2 = rows[0],
                             .w = rows[1],
                             .n_hadrons = recoil->n_hadrons,
                             .masses = rows + 2,
                             .s = rows + 2 + recoil->n_hadrons,
                             .pdg = recoil->pdg,
                             .table_masses = recoil->table_masses};
    swg_class_evaluate(step->form_factors.class, &in, step->form_factors.variations,
                       m->rows + step->form_factors.out);
}

/* The next two take `width` vectors of events at a time, from event i on, to spread the cost of
 * their indices. They may so work on lanes past the last event, whose results nobody reads. */
enum { WIDE = 4 };

typedef struct sums {
    swage_vec re[WIDE], im[WIDE];
} sums;

/* sum += a b, where `sign` multiplies b's imaginary part, and 0 says that it has none. */
SWAGE_INLINE void accumulate(sums *sum, size_t width, const double *a, size_t a_step,
                             const double *b, size_t b_step, int sign) {
    UNROLLED
    for (size_t k = 0; k < width; k++, a += SWAGE_LANES, b += SWAGE_LANES) {
        const swage_vec re = swage_load(a), im = swage_load(a + a_step * SWAGE_BLOCK);
        sum->re[k] += re * swage_load(b);
        sum->im[k] += im * swage_load(b);
        if (sign) {
            const swage_vec other = (double)sign * swage_load(b + b_step * SWAGE_BLOCK);
            sum->re[k] -= im * other;
            sum->im[k] += re * other;
        }
    }
}

SWAGE_INLINE void clear(sums *sum, size_t width) {
    UNROLLED
    for (size_t k = 0; k < width; k++)
        sum->re[k] = sum->im[k] = swage_splat(0);
}

SWAGE_INLINE void deposit(const sums *sum, size_t width, double *to, size_t step) {
    UNROLLED
    for (size_t k = 0; k < width; k++, to += SWAGE_LANES) {
        swage_store(to, sum->re[k]);
        swage_store(to + step * SWAGE_BLOCK, sum->im[k]);
    }
}

SWAGE_INLINE void contract(double *base, const swg_contraction *given, size_t width, int sign) {
    const swg_contraction step = *given; /* stores could otherwise change it, for all C knows */
    for (size_t s = 0; s < step.states; s++) {
        const double *terms = base + s * step.in.state_step * SWAGE_BLOCK;
        double *out = base + (step.out.at + s * step.out.state_step) * SWAGE_BLOCK;
        for (size_t c = 0; c < step.coefficient_columns; c++) {
            const swg_pair *first = step.pairs + step.starts[c],
                           *end = step.pairs + step.starts[c + 1];
            for (size_t v = 0; v < step.form_factor_columns; v++, out += SWAGE_BLOCK) {
                const double *values = base + v * step.form_factor_step * SWAGE_BLOCK;
                sums sum;
                clear(&sum, width);
                for (const swg_pair *pair = first; pair < end; pair++)
                    accumulate(&sum, width, terms + (size_t)pair->term * SWAGE_BLOCK,
                               step.in.imaginary_step,
                               values + (size_t)pair->form_factor * SWAGE_BLOCK, 1, sign);
                deposit(&sum, width, out, step.out.imaginary_step);
            }
        }
    }
}

/* One state of the result, in all columns. */
SWAGE_INLINE void join_state(const swg_join *step, const double *a, const double *b, double *out,
                             size_t width) {
    const size_t a_shared = step->after * step->a.state_step * SWAGE_BLOCK;
    const size_t b_shared = step->rows * step->b.state_step * SWAGE_BLOCK;
    for (size_t j = 0; j < step->b.columns; j++, b += step->b.column_step * SWAGE_BLOCK) {
        for (size_t i = 0; i < step->a.columns; i++) {
            sums sum;
            clear(&sum, width);
            for (size_t s = 0; s < step->shared; s++)
                accumulate(&sum, width, a + i * step->a.column_step * SWAGE_BLOCK + s * a_shared,
                           step->a.imaginary_step, b + s * b_shared, step->b.imaginary_step, 1);
            deposit(&sum, width, out + (i * step->b.columns + j) * SWAGE_BLOCK,
                    step->out.imaginary_step);
        }
    }
}

SWAGE_INLINE double *state_of(double *base, const swg_span *span, size_t state) {
    return base + (span->at + state * span->state_step) * SWAGE_BLOCK;
}

SWAGE_INLINE void join(double *base, const swg_join *given, size_t width) {
    const swg_join step = *given;
    for (size_t before = 0, state = 0; before < step.before; before++)
        for (size_t row = 0; row < step.rows; row++)
            for (size_t after = 0; after < step.after; after++, state++)
                join_state(&step,
                           state_of(base, &step.a, before * step.shared * step.after + after),
                           state_of(base, &step.b, row), state_of(base, &step.out, state), width);
}

SWAGE_INLINE void multiply_in_width(const machine *m, const swg_step *step, size_t width) {
    for (size_t i = 0; i < m->n; i += width * SWAGE_LANES) {
        double *base = (double *)m->rows + i;
        if (step->kind == SWG_STEP_JOIN)
            join(base, &step->join, width);
        else if (step->contraction.imaginary_sign)
            contract(base, &step->contraction, width, step->contraction.imaginary_sign);
        else
            contract(base, &step->contraction, width, 0);
    }
}

SWAGE_KERNEL(multiply, m->program->isa, (const machine *m, const swg_step *step), (m, step)) {
    if (m->n > SWAGE_LANES)
        multiply_in_width(m, step, WIDE);
    else
        multiply_in_width(m, step, 1);
}

/* A flat vertex of n daughters has |M|^2 = m^(6 - 2n). */
SWAGE_INLINE swage_vec mass_factor(const machine *m, const swg_step *step, size_t i) {
    const swage_vec own = swage_load(mass(m, step->flat.momentum) + i), m2 = own * own;
    swage_vec factor = m2 * m2 * m2;
    for (size_t d = 0; d < step->flat.daughters; d++)
        factor /= m2;
    return factor;
}

SWAGE_INLINE swage_vec value_of(const machine *m, const swg_step *step, size_t i) {
    const swg_span *in = &step->square.in;
    const swg_probe *probe = &step->square.probe;
    swage_vec value = swage_splat(0), re = value, im = value;
    for (size_t s = 0; s < step->square.states; s++) {
        for (size_t e = 0; e < probe->n; e++) {
            const swg_probe_entry *entry = &probe->entries[e];
            const size_t row = in->at + s * in->state_step + entry->column * in->column_step;
            const swage_vec x = swage_load(m->rows[row] + i);
            const swage_vec y = swage_load(m->rows[row + in->imaginary_step] + i);
            re += x * entry->x.re - y * entry->x.im;
            im += x * entry->x.im + y * entry->x.re;
            if (e + 1 == probe->n || entry[1].block != entry->block) {
                value += re * re + im * im;
                re = im = swage_splat(0);
            }
        }
    }
    return value;
}

SWAGE_INLINE void update_scale(const machine *m, const swg_step *step) {
    SWAGE_EACH(i, m->n) {
        double *place = m->rows[SWG_ROW_SCALE] + i;
        const swage_vec scale = swage_load(place);
        if (step->kind == SWG_STEP_START) {
            swage_store(place, swage_splat(step->start));
        } else if (step->kind == SWG_STEP_FLAT) {
            swage_store(place, scale * mass_factor(m, step, i));
        } else if (step->kind == SWG_STEP_SQUARE) {
            swage_store(place, scale * value_of(m, step, i));
        } else {
            expect(m, i, scale <= DBL_MAX, "the denominator is not finite");
            expect(m, i, scale >= DBL_MIN, "the denominator is zero");
            swage_store(m->rows[SWG_ROW_INVERSE] + i, 1 / scale);
        }
    }
}

/* Writes rows to the events' own factors. Their number is even. */
SWAGE_INLINE void store(const machine *m, const swg_step *step) {
    const size_t n = step->store.n;
    SWAGE_EACH(i, m->n) {
        const double *from = m->rows[step->store.at] + i;
        const size_t events = m->n - i < SWAGE_LANES ? m->n - i : SWAGE_LANES;
        const swage_vec scale = swage_sqrt(swage_load(m->rows[SWG_ROW_SCALE] + i) *
                                           swage_load(m->rows[SWG_ROW_INVERSE] + i));
        /* Unused lanes point at the last event's buffer. Lanes are stored from high to low, so that
         * event overwrites them. */
        double *to[SWAGE_LANES];
        UNROLLED
        for (size_t k = 0; k < SWAGE_LANES; k++)
            to[k] = m->lanes[i + (k < events ? k : events - 1)].data + step->store.offset;
        swage_vec size = swage_splat(0);
        size_t e = 0;
#if SWAGE_LANES == 4
        for (; e + 4 <= n; e += 4) {
            swage_vec v[4];
            UNROLLED
            for (size_t k = 0; k < 4; k++)
                v[k] = scale * swage_load(from + (e + k) * SWAGE_BLOCK);
            size += (v[0] * v[0] + v[1] * v[1]) + (v[2] * v[2] + v[3] * v[3]);
            transpose(v);
            UNROLLED
            for (int k = 3; k >= 0; k--)
                swage_store(to[k] + e, v[k]);
        }
#endif
        for (; e < n; e++) {
            const swage_vec v = scale * swage_load(from + e * SWAGE_BLOCK);
            size += v * v;
            UNROLLED
            for (int k = SWAGE_LANES - 1; k >= 0; k--)
                to[k][e] = v[k];
        }
        /* The bound leaves room for the square of the weight, which histograms sum too. */
        expect(m, i, size <= 1e140, "the numerator is not finite");
    }
}

SWAGE_KERNEL(run_steps, m->program->isa, (const machine *m), (m)) {
    gather(m);
    const swg_step *end = m->program->steps + m->program->n_steps;
    for (const swg_step *step = m->program->steps; step < end; step++) {
        switch (step->kind) {
        case SWG_STEP_BALANCE:
            check_balance(m, step);
            break;
        case SWG_STEP_AMPLITUDE:
            call_amplitude(m, step);
            break;
        case SWG_STEP_RECOIL:
            compute_recoil(m, step->recoil);
            break;
        case SWG_STEP_FORM_FACTORS:
            call_form_factors(m, step);
            break;
        case SWG_STEP_CONTRACT:
        case SWG_STEP_JOIN:
            multiply(m, step);
            break;
        case SWG_STEP_STORE:
            store(m, step);
            break;
        default:
            update_scale(m, step);
        }
    }
}

void swg_execute(const swg_program *program, swg_lane *lanes, size_t n, swage_row *scratch) {
    SWG_ASSERT(n >= 1 && n <= SWAGE_BLOCK);
    SWG_ASSERT((uintptr_t)scratch % 32 == 0);
    run_steps(&(machine){program, lanes, n, scratch});
}
