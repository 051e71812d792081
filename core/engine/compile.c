/* From a blueprint to steps.
 *
 * What all schemes share comes first: the amplitudes, term by term, joined to the decays below them
 * that have no coefficient and no form factor. Each output then contracts the terms with its form
 * factors and joins what is left, in rows that the next output uses again. */
#include "base/assertion.h"
#include "engine/program.h"
#include "settings/credits.h"
#include "settings/keys.h"
#include "settings/point.h"
#include "settings/schemes.h"

enum { MAX_ROWS = 1 << 21 };

/* Amplitudes that are joined so far. Each leg is an index of the states, and the hidden states
 * are the last. A leg that has been joined has the final states of its decay instead. */
typedef struct tensor {
    swg_span span;
    size_t sizes[SWAGE_MAX_LEGS + 1];
    const swg_axis *axes[2 * SWG_MAX_NODES];
    size_t n_axes;
} tensor;

typedef struct shared_values {
    const swg_class *class;
    bool variations;
    size_t at;
} shared_values;

typedef struct node_plan {
    const swg_placed *node;
    size_t index; /* in its half */
    size_t n_legs;
    const swg_axis *space;
    const swage_transition *transition;
    int mode;
    struct node_plan *below[SWAGE_MAX_LEGS]; /* what is joined to each leg */
    bool is_below;
    bool is_constant; /* it and all below it are the same in every scheme */
    tensor terms;
    swg_recoil_step *recoil;
    const swg_class **classes; /* for each output */
    shared_values *values;     /* for each output: where its form factors are, if they are shared */
} node_plan;

typedef struct compiler {
    swage_run *run;
    const swg_blueprint *blueprint;
    swg_output *outputs; /* one that is left out has no scheme */
    size_t n_outputs;
    node_plan **plans; /* for each output; those with equal halves share them */
    SWG_ARRAY(swg_step) steps;
    size_t top;                        /* the first free row */
    size_t n_earlier_spots, last_spot; /* among the blind spots of the run */
    swg_arena *arena, scratch;
    swg_program *program;
} compiler;

#define EMIT(c, step_kind, ...)                                                                    \
    SWG_NEED(SWG_PUSH((c)->steps, (swg_step){.kind = SWG_STEP_##step_kind, __VA_ARGS__}))

static swage_status take_rows(compiler *c, double n, size_t *at) {
    if (n + (double)c->top > MAX_ROWS)
        return swg_fail(SWAGE_LIMIT, "a process has too many spin states and columns: vary fewer "
                                     "parameters");
    *at = c->top;
    c->top += (size_t)n;
    if (c->top > c->program->rows)
        c->program->rows = c->top;
    return SWAGE_OK;
}

static size_t product(const size_t *sizes, size_t from, size_t to) {
    size_t result = 1;
    while (from < to)
        result *= sizes[from++];
    return result;
}

static size_t states_of(const tensor *t) { return product(t->sizes, 0, SWAGE_MAX_LEGS + 1); }

/* Joins b's first `shared` states to a leg of a. With one shared state, that is their product. */
static swage_status join(compiler *c, tensor *a, size_t leg, const tensor *b, size_t shared) {
    swg_join step = {.a = a->span,
                     .b = b->span,
                     .before = product(a->sizes, 0, leg + 1) / shared,
                     .shared = shared,
                     .after = product(a->sizes, leg + 1, SWAGE_MAX_LEGS + 1),
                     .rows = states_of(b) / shared};
    a->sizes[leg] = a->sizes[leg] / shared * step.rows;
    size_t at;
    SWG_TRY(take_rows(c, 2.0 * (double)states_of(a) * (double)(a->span.columns * b->span.columns),
                      &at));
    a->span = step.out = swg_factor_span(at, a->span.columns * b->span.columns);
    for (size_t k = 0; k < b->n_axes; k++)
        a->axes[a->n_axes++] = b->axes[k];
    EMIT(c, JOIN, .join = step);
    return SWAGE_OK;
}

/* ---- What a node refers to ---- */

static swage_status find_mode(compiler *c, node_plan *plan) {
    const swage_signature *signature = plan->node->signature;
    int32_t codes[SWAGE_MAX_LEGS] = {signature->vertex[0]};
    size_t n = 1;
    for (size_t leg = 1; leg < swg_legs(signature->vertex); leg++)
        if (abs(signature->vertex[leg]) >= 100)
            codes[n++] = signature->vertex[leg];
    swg_vertex_sort(codes, n);
    const swg_transition *found = swg_registry_transition(c->run->registry, signature->transition);
    plan->mode = found ? swg_transition_mode(found->type, (swg_vertex){codes, n}) : -1;
    if (plan->mode < 0)
        return swg_fail(SWAGE_INVALID, "no plugin declares the transition %s with the mode %s",
                        signature->transition, swg_vertex_label((swg_vertex){codes, n}).text);
    plan->transition = found->type;
    return SWAGE_OK;
}

static swage_status resolve(compiler *c, node_plan *plan) {
    const swage_signature *signature = plan->node->signature;
    const swage_amplitude_type *type = plan->node->amplitude;
    plan->n_legs = swg_legs(signature->vertex) + swg_legs(signature->products);
    if (signature->space) {
        plan->space = swg_axes_find(c->run->axes, signature->space);
        if (!plan->space || !swg_registry_space(c->run->registry, signature->space))
            return swg_fail(SWAGE_INVALID, "no plugin declares the space %s", signature->space);
    }
    if (signature->transition)
        SWG_TRY(find_mode(c, plan));
    for (size_t t = 0; t < type->n_terms; t++)
        if (type->terms[t].coefficient >= (plan->space ? plan->space->n_parameters : 1) ||
            type->terms[t].component >= (plan->transition ? plan->transition->n_components : 1))
            return swg_fail(SWAGE_INVALID, "term %zu has no such coefficient or component", t);
    plan->classes = SWG_NEW(&c->scratch, const swg_class *, c->n_outputs);
    plan->values = SWG_NEW(&c->scratch, shared_values, c->n_outputs);
    SWG_NEED(plan->classes && plan->values);
    return swg_credit_module(c->run, plan->node->module, type->cite);
}

/* Finds the amplitude that makes a node's parent, among those before it. */
static swage_status link_up(node_plan *plans, node_plan *plan) {
    const size_t states = plan->node->amplitude->states[0];
    for (node_plan *above = plans; above < plan; above++) {
        for (size_t leg = 1; leg < above->n_legs; leg++) {
            const size_t made = above->node->amplitude->states[leg];
            if (above->node->legs[leg] != plan->node->legs[0] || made == 1 || above->node->is_cut ||
                plan->node->is_cut)
                continue;
            if (made != states)
                return swg_fail(SWAGE_INVALID, "its parent has %zu spin states, but %zu in %s",
                                states, made, above->node->amplitude->name);
            above->below[leg] = plan;
            plan->is_below = true;
        }
    }
    return SWAGE_OK;
}

static const swg_half *half_of(const compiler *c, size_t o) {
    const swg_blueprint *blueprint = c->blueprint;
    return blueprint->n_sides ? &blueprint->sides[o].half : &blueprint->halves[c->outputs[o].half];
}

/* Whether a node stays as it was generated, with the denominator's coefficients and no shifts. */
static bool is_fixed(const compiler *c, const node_plan *plan, size_t o) {
    return c->blueprint->n_sides && c->blueprint->sides[o].is_fixed[plan->index];
}

/* Returns the first output that has the same half as this one. */
static size_t first_with_half(const compiler *c, size_t o) {
    size_t first = 0;
    /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): blueprints have zero padding */
    while (memcmp(half_of(c, first), half_of(c, o), sizeof(swg_half)) != 0)
        first++;
    return first;
}

static swage_status plan_half(compiler *c, size_t o) {
    const swg_half *half = half_of(c, o);
    c->plans[o] = c->plans[first_with_half(c, o)];
    if (c->plans[o])
        return SWAGE_OK;
    node_plan *plans = c->plans[o] = SWG_NEW(&c->scratch, node_plan, half->n_nodes);
    SWG_NEED(plans);
    for (size_t i = 0; i < half->n_nodes; i++) {
        plans[i].node = &half->nodes[i];
        plans[i].index = i;
        SWG_TRY_AT(resolve(c, &plans[i]), "amplitude %s", plans[i].node->amplitude->name);
        SWG_TRY_AT(link_up(plans, &plans[i]), "amplitude %s", plans[i].node->amplitude->name);
    }
    return SWAGE_OK;
}

static swage_status find_class(const compiler *c, const node_plan *plan, size_t o,
                               swg_class **class) {
    *class =
        c->blueprint->n_sides ? (swg_class *)c->blueprint->sides[o].classes[plan->index] : NULL;
    if (*class)
        return SWAGE_OK;
    const int32_t *codes = plan->node->signature->vertex;
    return swg_lepton_class(c->run, c->outputs[o].scheme, plan->transition, plan->mode,
                            swg_leptons_of((swg_vertex){codes, swg_legs(codes)}), class);
}

static swage_status choose_classes(compiler *c, size_t o) {
    swg_output *output = &c->outputs[o];
    node_plan *plans = c->plans[o];
    for (node_plan *plan = plans; plan < plans + half_of(c, o)->n_nodes; plan++) {
        if (!plan->transition)
            continue;
        swg_class *class;
        const swage_status status = find_class(c, plan, o, &class);
        if (status != SWAGE_OK && output->optional) {
            output->scheme = NULL;
            c->program->problem = swg_arena_text(c->arena, swage_error());
            return SWAGE_OK;
        }
        SWG_TRY(status);
        plan->classes[o] = class;
        SWG_TRY(swg_class_prepare(c->run, class));
        SWG_TRY(swg_credit_module(c->run, class->parametrization->module,
                                  class->parametrization->type->cite));
    }
    return SWAGE_OK;
}

/* ---- What the outputs share ---- */

static swage_status emit_balances(compiler *c) {
    const swg_blueprint *blueprint = c->blueprint;
    for (size_t parent = 0; parent < blueprint->n_momenta; parent++) {
        swg_step step = {SWG_STEP_BALANCE, .balance.parent = (uint8_t)parent,
                         .balance.tolerance = c->run->switches[SWG_MAX_IMBALANCE]};
        for (size_t i = 0; i < blueprint->n_momenta; i++)
            if (blueprint->parents[i] == parent)
                step.balance.daughters[step.balance.n++] = (uint8_t)i;
        SWG_NEED(!step.balance.n || step.balance.tolerance == 0 || SWG_PUSH(c->steps, step));
    }
    return SWAGE_OK;
}

static swage_status emit_recoil(compiler *c, node_plan *plan) {
    const swage_signature *signature = plan->node->signature;
    const int32_t *mode = plan->transition->modes[plan->mode];
    swg_recoil_step *recoil = plan->recoil = SWG_NEW(c->arena, swg_recoil_step, 1);
    SWG_NEED(recoil);
    *recoil = (swg_recoil_step){plan->node->legs[0], .n_hadrons = swg_legs(mode) - 1, .pdg = mode};
    bool taken[SWAGE_MAX_LEGS] = {true};
    for (size_t k = 0; k <= recoil->n_hadrons; k++) {
        recoil->table_masses[k] = swage_mass(c->run, mode[k]);
        const int32_t code = mode[0] == signature->vertex[0] ? mode[k] : swage_conjugate(mode[k]);
        for (size_t leg = 1; k > 0 && leg < SWAGE_MAX_LEGS; leg++) {
            if (!taken[leg] && signature->vertex[leg] == code) {
                taken[leg] = true;
                recoil->hadrons[k - 1] = plan->node->legs[leg];
                break;
            }
        }
    }
    SWG_TRY(take_rows(c, 2.0 + 2.0 * (double)recoil->n_hadrons, &recoil->at));
    EMIT(c, RECOIL, .recoil = recoil);
    return SWAGE_OK;
}

/* The input scheme stays at zero shifts. */
static shared_values wanted_values(const compiler *c, const node_plan *plan, size_t o) {
    const swg_class *class = c->outputs[o].scheme ? plan->classes[o] : NULL;
    const bool is_free = c->outputs[o].scheme != &c->run->input_scheme;
    return (shared_values){class, class && class->axis && is_free && !is_fixed(c, plan, o), 0};
}

static swage_status emit_form_factors(compiler *c, const node_plan *plan, shared_values *values) {
    SWG_TRY(take_rows(c, (double)swg_class_rows(values->class, values->variations), &values->at));
    EMIT(c, FORM_FACTORS,
         .form_factors = {plan->recoil, values->class, values->variations, values->at});
    return SWAGE_OK;
}

/* `first_users` has, for each class with or without variations, the values of its first output. */
static swage_status share_form_factors(compiler *c, node_plan *plan, swg_map *first_users) {
    for (size_t o = 0; o < c->n_outputs; o++) {
        shared_values values = wanted_values(c, plan, o);
        const uintptr_t key[] = {(uintptr_t)values.class, values.variations};
        shared_values *first = swg_map_find(first_users, key, sizeof key);
        if (!values.class)
            continue;
        if (!first) {
            SWG_TRY(swg_map_put(first_users, key, sizeof key, &plan->values[o]));
            continue;
        }
        if (!first->class) {
            SWG_TRY(emit_form_factors(c, plan, &values));
            *first = values;
        }
        plan->values[o] = *first;
    }
    return SWAGE_OK;
}

static swage_status emit_shared_form_factors(compiler *c, node_plan *plan) {
    swg_map first_users = {0};
    const swage_status status = share_form_factors(c, plan, &first_users);
    swg_map_release(&first_users);
    return status;
}

static swage_status emit_terms(compiler *c, node_plan *plan) {
    const swage_amplitude_type *type = plan->node->amplitude;
    tensor *terms = &plan->terms;
    for (size_t leg = 0; leg < SWAGE_MAX_LEGS; leg++)
        terms->sizes[leg] = type->states[leg];
    terms->sizes[SWAGE_MAX_LEGS] = type->hidden;
    const size_t states = states_of(terms);
    terms->span = (swg_span){0, type->n_terms, 2 * states, 2, 1};
    SWG_TRY(take_rows(c, 2.0 * (double)(states * type->n_terms), &terms->span.at));
    EMIT(c, AMPLITUDE, .amplitude = {*plan->node, plan->n_legs, terms->span.at});
    plan->is_constant = !plan->space && !plan->transition && type->n_terms == 1;
    for (size_t leg = 1; leg < plan->n_legs; leg++) {
        if (plan->below[leg] && plan->below[leg]->is_constant) {
            SWG_TRY(join(c, terms, leg, &plan->below[leg]->terms, type->states[leg]));
            plan->below[leg] = NULL;
        }
        plan->is_constant = plan->is_constant && !plan->below[leg];
    }
    if (!plan->transition)
        return SWAGE_OK;
    SWG_TRY(emit_recoil(c, plan));
    return emit_shared_form_factors(c, plan);
}

/* ---- One output ---- */

static bool is_same_spot(swg_blind_spot a, swg_blind_spot b) {
    return a.scheme == b.scheme && a.class_key == b.class_key && a.axis == b.axis &&
           a.column == b.column;
}

/* Programs meet their spots in much the same order, so the search goes on from the last one. Of
 * this program's own spots, only the last ones can have the same scheme. */
static swage_status note_blind_spot(compiler *c, swg_blind_spot spot) {
    swage_run *run = c->run;
    for (size_t i = 0; i < c->n_earlier_spots; i++) {
        c->last_spot = (c->last_spot + 1) % c->n_earlier_spots;
        if (is_same_spot(run->blind_spots.at[c->last_spot], spot))
            return SWAGE_OK;
    }
    for (size_t i = run->blind_spots.n;
         i-- > c->n_earlier_spots && run->blind_spots.at[i].scheme == spot.scheme;)
        if (is_same_spot(run->blind_spots.at[i], spot))
            return SWAGE_OK;
    SWG_NEED(SWG_PUSH(run->blind_spots, spot));
    return SWAGE_OK;
}

/* A node that stays as it was generated has a single column of coefficients, the Standard Model's.
 */
static swage_status find_fixed_column(compiler *c, const swg_axis *space, size_t *column) {
    const swage_complex *x =
        swg_point_vector(c->run->points[SWG_SIDE_DENOMINATOR], "", space, &c->scratch);
    SWG_NEED(x);
    size_t n_used = 0;
    for (size_t k = 0; k < space->n_columns; k++) {
        n_used += !swg_is_zero(x[k]);
        *column = swg_is_zero(x[k]) ? *column : k;
    }
    if (n_used != 1 || x[*column].re != 1 || x[*column].im != 0)
        return swg_fail(
            SWAGE_INVALID,
            "decay files have only the Standard Model, but the denominator has other "
            "coefficients of %s. To move only the schemes', put them under Options: Numerator",
            space->name);
    return SWAGE_OK;
}

/* Lists the terms of each column of coefficients, but for those whose form factor is zero. */
static swage_status list_pairs(compiler *c, const node_plan *plan, size_t o, shared_values values,
                               swg_contraction *step) {
    const swg_output *output = &c->outputs[o];
    size_t first = 0;
    if (plan->space && is_fixed(c, plan, o))
        SWG_TRY(find_fixed_column(c, plan->space, &first));
    const swage_amplitude_type *type = plan->node->amplitude;
    swg_pair *pairs = SWG_NEW(c->arena, swg_pair, type->n_terms);
    uint32_t *starts = SWG_NEW(c->arena, uint32_t, step->coefficient_columns + 1), n = 0;
    SWG_NEED(pairs && starts);
    for (size_t column = 0; column < step->coefficient_columns; starts[++column] = n) {
        bool has_terms = false;
        for (size_t t = 0; t < type->n_terms; t++) {
            const swage_term term = type->terms[t];
            if (plan->space &&
                (size_t)plan->space->terms[term.coefficient].column != first + column)
                continue;
            has_terms = true;
            if (!values.class || !(values.class->prepared.zeros >> term.component & 1))
                pairs[n++] = (swg_pair){
                    (uint32_t)(step->in.at + t * step->in.column_step),
                    (uint32_t)(values.at + term.component * (step->imaginary_sign ? 2 : 1))};
        }
        if (has_terms && n == starts[column] && plan->space && values.class &&
            !is_fixed(c, plan, o) && output->scheme != &c->run->input_scheme)
            SWG_TRY(note_blind_spot(
                c, (swg_blind_spot){output->scheme->name, values.class->key, plan->space, column}));
    }
    step->pairs = pairs;
    step->starts = starts;
    return SWAGE_OK;
}

static swage_status contract(compiler *c, const node_plan *plan, size_t o, tensor *result) {
    shared_values values = {.at = SWG_ROW_ONE};
    const swg_axis *space = is_fixed(c, plan, o) ? NULL : plan->space;
    swg_contraction step = {.in = result->span,
                            .states = states_of(result),
                            .coefficient_columns = space ? space->n_columns : 1,
                            .form_factor_columns = 1};
    if (space)
        result->axes[result->n_axes++] = space;
    if (plan->transition)
        values = plan->values[o].class ? plan->values[o] : wanted_values(c, plan, o);
    if (values.class) {
        if (!values.at)
            SWG_TRY(emit_form_factors(c, plan, &values));
        step.form_factor_step = values.class->prepared.width;
        if (values.class->prepared.transition->is_complex)
            step.imaginary_sign = plan->node->conjugate ? -1 : 1;
        if (values.variations) {
            step.form_factor_columns = values.class->axis->n_columns;
            result->axes[result->n_axes++] = values.class->axis;
        }
    }
    SWG_TRY(list_pairs(c, plan, o, values, &step));
    const size_t columns = step.coefficient_columns * step.form_factor_columns;
    size_t at;
    SWG_TRY(take_rows(c, 2.0 * (double)step.states * (double)columns, &at));
    result->span = step.out = swg_factor_span(at, columns);
    EMIT(c, CONTRACT, .contraction = step);
    return SWAGE_OK;
}

/* A node with all that is joined below it. */
static swage_status build(compiler *c, const node_plan *plan, size_t o, tensor *result) {
    *result = plan->terms;
    if (plan->space || plan->transition || result->span.columns > 1)
        SWG_TRY(contract(c, plan, o, result));
    for (size_t leg = 1; leg < plan->n_legs; leg++) {
        if (plan->below[leg]) {
            tensor below;
            SWG_TRY(build(c, plan->below[leg], o, &below));
            SWG_TRY(join(c, result, leg, &below, plan->node->amplitude->states[leg]));
        }
    }
    return SWAGE_OK;
}

static swage_status emit_square(compiler *c, const tensor *group) {
    swg_step step = {SWG_STEP_SQUARE, .square = {group->span, states_of(group), {0}}};
    const swg_shape *shape;
    SWG_TRY(swg_axes_shape(c->run->axes, group->axes, group->n_axes, &shape));
    SWG_TRY(swg_point_probe(c->run->points[SWG_SIDE_DENOMINATOR], "", shape, c->arena,
                            &step.square.probe));
    SWG_NEED(SWG_PUSH(c->steps, step));
    return SWAGE_OK;
}

static swage_status emit_store(compiler *c, const swg_output *output, const tensor *whole,
                               swg_slot *slot) {
    *slot = (swg_slot){output->scheme->name, "", NULL, states_of(whole), c->program->doubles};
    SWG_TRY(swg_axes_shape(c->run->axes, whole->axes, whole->n_axes, &slot->shape));
    const size_t n = swg_factor_doubles(slot->shape, slot->rows);
    EMIT(c, STORE, .store = {whole->span.at, n, slot->offset});
    c->program->doubles += n;
    c->program->n_slots++;
    return SWAGE_OK;
}

static swage_status emit_output(compiler *c, size_t o, swg_slot *slot) {
    const swg_output *output = &c->outputs[o];
    const swg_half *half = half_of(c, o);
    const node_plan *plans = c->plans[o];
    double average = 1; /* over the spin at the top of each group of joined amplitudes */
    for (size_t i = 0; i < half->n_nodes; i++)
        average /= plans[i].is_below ? 1 : plans[i].node->amplitude->states[0];
    EMIT(c, START, .start = average);
    for (size_t i = 0; i < c->blueprint->n_momenta; i++)
        if (half->flat[i])
            EMIT(c, FLAT, .flat = {i, half->flat[i]});
    tensor whole = {.span = swg_factor_span(SWG_ROW_ONE, 1)}, group;
    for (size_t leg = 0; leg <= SWAGE_MAX_LEGS; leg++)
        whole.sizes[leg] = 1;
    for (size_t i = 0; i < half->n_nodes; i++) {
        if (plans[i].is_below)
            continue;
        SWG_TRY(build(c, &plans[i], o, &group));
        if (output->denominator || !group.n_axes)
            SWG_TRY(emit_square(c, &group));
        else if (whole.n_axes)
            SWG_TRY(join(c, &whole, SWAGE_MAX_LEGS, &group, 1));
        else
            whole = group;
    }
    if (!output->denominator)
        return emit_store(c, output, &whole, slot);
    EMIT(c, INVERT, .start = 0);
    return SWAGE_OK;
}

static swage_status compile(compiler *c) {
    swg_program *program = c->program;
    swg_slot *slots = SWG_NEW(c->arena, swg_slot, c->n_outputs);
    c->plans = SWG_NEW(&c->scratch, node_plan *, c->n_outputs);
    SWG_NEED(slots && c->outputs && c->plans);
    for (size_t o = 0; o < c->n_outputs; o++)
        SWG_TRY(plan_half(c, o));
    for (size_t o = 0; o < c->n_outputs; o++)
        SWG_TRY(choose_classes(c, o));
    SWG_TRY(take_rows(c, SWG_ROW_MOMENTA + 5.0 * (double)program->n_momenta, &(size_t){0}));
    SWG_TRY(emit_balances(c));
    for (size_t o = 0; o < c->n_outputs; o++)
        for (size_t i = first_with_half(c, o) == o ? half_of(c, o)->n_nodes : 0; i-- > 0;)
            SWG_TRY(emit_terms(c, &c->plans[o][i])); /* from the leaves */
    for (size_t o = 0, shared = c->top; o < c->n_outputs; o++, c->top = shared)
        if (c->outputs[o].scheme)
            SWG_TRY(emit_output(c, o, &slots[program->n_slots]));
    program->slots = slots;
    program->n_steps = c->steps.n;
    program->steps = swg_arena_copy(c->arena, c->steps.at, c->steps.n * sizeof *c->steps.at);
    SWG_NEED(program->steps);
    SWG_ASSERT(swg_program_fits(program));
    return SWAGE_OK;
}

swage_status swg_compile(swage_run *run, const swg_blueprint *blueprint, const swg_output *outputs,
                         size_t n, swg_arena *arena, swg_program *program) {
    *program = (swg_program){.isa = run->isa, .n_momenta = blueprint->n_momenta};
    compiler c = {.run = run,
                  .n_earlier_spots = run->blind_spots.n,
                  .blueprint = blueprint,
                  .n_outputs = n,
                  .arena = arena,
                  .program = program};
    c.outputs = swg_arena_copy(&c.scratch, outputs, n * sizeof *outputs);
    const swage_status status = compile(&c);
    SWG_RELEASE(c.steps);
    swg_arena_release(&c.scratch);
    return status;
}
