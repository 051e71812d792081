/* Checks that a compiled program keeps within its memory.
 *
 * All steps share one scratch area, so a wrong row is no fault that AddressSanitizer could see. It
 * would be a wrong weight. */
#include "engine/program.h"

static bool rows_fit(const swg_program *program, size_t first, size_t n) {
    return first <= program->rows && n <= program->rows - first;
}

static bool span_fits(const swg_program *program, const swg_span *span, size_t states) {
    const size_t last = (span->columns - 1) * span->column_step + (states - 1) * span->state_step +
                        span->imaginary_step;
    return span->columns > 0 && states > 0 && rows_fit(program, span->at, last + 1);
}

static bool momenta_fit(const swg_program *program, const uint8_t *momenta, size_t n) {
    for (size_t i = 0; i < n; i++)
        if (momenta[i] >= program->n_momenta)
            return false;
    return true;
}

static bool amplitude_fits(const swg_program *program, const swg_step *step) {
    const swage_amplitude_type *type = step->amplitude.node.amplitude;
    size_t rows = 2 * type->n_terms * type->hidden;
    for (size_t leg = 0; leg < SWAGE_MAX_LEGS; leg++)
        rows *= type->states[leg];
    return momenta_fit(program, step->amplitude.node.legs, step->amplitude.n_legs) &&
           rows_fit(program, step->amplitude.out, rows);
}

static bool contraction_fits(const swg_program *program, const swg_contraction *step) {
    const size_t last_state = (step->states - 1) * step->in.state_step + step->in.imaginary_step;
    const size_t last_column =
        (step->form_factor_columns - 1) * step->form_factor_step + (step->imaginary_sign != 0);
    for (uint32_t i = 0; i < step->starts[step->coefficient_columns]; i++)
        if (!rows_fit(program, step->pairs[i].term, last_state + 1) ||
            !rows_fit(program, step->pairs[i].form_factor, last_column + 1))
            return false;
    return step->out.columns == step->coefficient_columns * step->form_factor_columns &&
           span_fits(program, &step->out, step->states);
}

static bool join_fits(const swg_program *program, const swg_join *step) {
    return span_fits(program, &step->a, step->before * step->shared * step->after) &&
           span_fits(program, &step->b, step->shared * step->rows) &&
           span_fits(program, &step->out, step->before * step->rows * step->after) &&
           step->out.columns == step->a.columns * step->b.columns;
}

static bool step_fits(const swg_program *program, const swg_step *step) {
    switch (step->kind) {
    case SWG_STEP_BALANCE:
        return momenta_fit(program, &step->balance.parent, 1) &&
               momenta_fit(program, step->balance.daughters, step->balance.n);
    case SWG_STEP_AMPLITUDE:
        return amplitude_fits(program, step);
    case SWG_STEP_RECOIL:
        return momenta_fit(program, step->recoil->hadrons, step->recoil->n_hadrons) &&
               rows_fit(program, step->recoil->at, 2 + 2 * step->recoil->n_hadrons);
    case SWG_STEP_FORM_FACTORS:
        return rows_fit(program, step->form_factors.out,
                        swg_class_rows(step->form_factors.class, step->form_factors.variations));
    case SWG_STEP_CONTRACT:
        return contraction_fits(program, &step->contraction);
    case SWG_STEP_JOIN:
        return join_fits(program, &step->join);
    case SWG_STEP_FLAT:
        return step->flat.momentum < program->n_momenta;
    case SWG_STEP_SQUARE:
        return span_fits(program, &step->square.in, step->square.states) &&
               step->square.probe.shape->n_columns == step->square.in.columns;
    case SWG_STEP_STORE:
        return rows_fit(program, step->store.at, step->store.n) &&
               step->store.offset + step->store.n <= program->doubles;
    default:
        return true;
    }
}

bool swg_program_fits(const swg_program *program) {
    for (size_t i = 0; i < program->n_steps; i++)
        if (!step_fits(program, &program->steps[i]))
            return false;
    return rows_fit(program, SWG_ROW_MOMENTA, 5 * program->n_momenta);
}
