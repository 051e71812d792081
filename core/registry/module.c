/* Reading a module's descriptor: structs of any version's sizes, checked before any is used. */
#include "registry/registry.h"

enum { MAX_COMPONENTS = 64, MAX_AMPLITUDE_ROWS = 1 << 16 };

typedef struct reader {
    swage_plugin_sizes sizes;
    swg_arena *arena;
} reader;

#define EXPECT(condition, ...)                                                                     \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return swg_fail(SWAGE_INVALID, __VA_ARGS__);                                           \
    } while (0)

static bool is_name(const char *text) { return text && *text; }

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* A copy of n structs of the module's size, in ours: cut, or filled up with zeros. */
static void *resize(const reader *in, const void *array, size_t n, size_t theirs, size_t ours) {
    char *copy = swg_arena_zeros(in->arena, n, ours);
    for (size_t i = 0; copy && i < n; i++)
        memcpy(copy + i * ours, (const char *)array + i * theirs, least(theirs, ours));
    return copy;
}

/* The same for a list of pointers that ends with NULL. */
static void *collect(const reader *in, const void *pointers, size_t *n, size_t theirs,
                     size_t ours) {
    const void *const *list = pointers;
    for (*n = 0; list && list[*n];)
        ++*n;
    char *copy = swg_arena_zeros(in->arena, *n, ours);
    for (size_t i = 0; copy && i < *n; i++)
        memcpy(copy + i * ours, list[i], least(theirs, ours));
    return copy;
}

#define RESIZE(in, array, n, kind) resize(in, array, n, (in)->sizes.kind, sizeof(swage_##kind))
#define COLLECT(in, list, n, kind) collect(in, list, n, (in)->sizes.kind, sizeof(swage_##kind))

static swage_status read_space(const reader *in, swage_space *space) {
    EXPECT(is_name(space->name) && !strchr(space->name, '@') && space->coefficients &&
               space->n_coefficients,
           "a space needs a name without '@', and coefficients");
    const swage_coefficient *list =
        RESIZE(in, space->coefficients, space->n_coefficients, coefficient);
    SWG_NEED(list);
    space->coefficients = list;
    for (size_t i = 0; i < space->n_coefficients; i++) {
        EXPECT(is_name(list[i].name), "a coefficient of %s has no name", space->name);
        bool found = !list[i].same_as;
        for (size_t j = 0; j < i; j++) {
            EXPECT(!swg_same(list[i].name, list[j].name), "%s has %s twice", space->name,
                   list[i].name);
            found = found || (swg_same(list[i].same_as, list[j].name) && !list[j].same_as &&
                              list[i].block == list[j].block);
        }
        EXPECT(found, "%s of %s is `same_as` no earlier coefficient of its block", list[i].name,
               space->name);
    }
    return SWAGE_OK;
}

static swage_status check_names(const char *const *names, size_t n, const char *what,
                                const char *owner) {
    EXPECT(names && n, "%s has no %s", owner, what);
    for (size_t i = 0; i < n; i++)
        EXPECT(is_name(names[i]), "one of the %s of %s has no name", what, owner);
    return SWAGE_OK;
}

static swage_status check_transition(const swage_transition *transition) {
    EXPECT(is_name(transition->prefix) && transition->modes[0][0],
           "a transition needs a prefix and a mode");
    EXPECT(transition->n_components <= MAX_COMPONENTS, "%s has over %d components",
           transition->prefix, MAX_COMPONENTS);
    if (transition->like && transition->n_components == 0)
        return SWAGE_OK;
    return check_names(transition->components, transition->n_components, "components",
                       transition->prefix);
}

static swage_status read_signatures(const reader *in, const swage_signature **list, size_t n,
                                    const char *owner) {
    EXPECT(*list || !n, "%s has no table of signatures", owner);
    *list = RESIZE(in, *list, n, signature);
    SWG_NEED(*list);
    for (size_t i = 0; i < n; i++) {
        const swage_signature *signature = &(*list)[i];
        const size_t legs = swg_legs(signature->vertex), products = swg_legs(signature->products);
        EXPECT(legs >= 2 && legs + products <= SWAGE_MAX_LEGS && signature->through >= 0 &&
                   (size_t)signature->through < legs && !signature->through == !products,
               "signature %zu of %s is malformed", i, owner);
    }
    return SWAGE_OK;
}

static swage_status read_amplitude(const reader *in, swage_amplitude_type *type) {
    static const swage_term single = {0, 0};
    EXPECT(is_name(type->name) && type->evaluate && type->n_signatures,
           "an amplitude needs a name, signatures and `evaluate`");
    if (!type->terms) {
        type->terms = &single;
        type->n_terms = 1;
    }
    if (type->hidden == 0)
        type->hidden = 1;
    double rows = (double)type->hidden * (double)type->n_terms;
    for (size_t leg = 0; leg < SWAGE_MAX_LEGS; leg++) {
        if (type->states[leg] == 0)
            type->states[leg] = 1;
        rows *= type->states[leg];
    }
    EXPECT(rows >= 1 && rows <= MAX_AMPLITUDE_ROWS, "%s has no terms, or too many terms and states",
           type->name);
    return read_signatures(in, &type->signatures, type->n_signatures, type->name);
}

static swage_status check_option(const swage_option *option, const swage_ff_type *type) {
    static const size_t sizes[] = {
        [SWAGE_OPTION_REAL] = sizeof(double),         [SWAGE_OPTION_FLAG] = sizeof(bool),
        [SWAGE_OPTION_COMPLEX] = 2 * sizeof(double),  [SWAGE_OPTION_LIST] = sizeof(swage_reals),
        [SWAGE_OPTION_MATRIX] = sizeof(swage_matrix), [SWAGE_OPTION_TEXT] = sizeof(const char *)};
    EXPECT(is_name(option->name) && (size_t)option->type < SWAGE_COUNT(sizes),
           "an option of %s has no name or no known type", type->name);
    EXPECT(option->offset <= type->parameters_size &&
               sizes[option->type] <= type->parameters_size - option->offset,
           "option %s of %s lies outside `parameters_size`", option->name, type->name);
    const size_t count = option->rows * option->columns;
    bool has_default = option->defaults || !count;
    if (option->type == SWAGE_OPTION_TEXT)
        has_default = option->text;
    else if (option->type == SWAGE_OPTION_COMPLEX)
        has_default = has_default && count == 2;
    else if (option->type == SWAGE_OPTION_REAL || option->type == SWAGE_OPTION_FLAG)
        has_default = has_default && count == 1;
    EXPECT(has_default, "option %s of %s has no default of its type", option->name, type->name);
    return SWAGE_OK;
}

static swage_status read_form_factors(const reader *in, swage_ff_type *type) {
    EXPECT(is_name(type->name) && !strchr(type->name, '_') && type->evaluate && type->rows &&
               type->n_rows && (type->options || !type->n_options),
           "a parametrization needs a name without '_', rows and `evaluate`");
    type->rows = RESIZE(in, type->rows, type->n_rows, ff_row);
    type->options = RESIZE(in, type->options, type->n_options, option);
    SWG_NEED(type->rows && type->options);
    for (size_t i = 0; i < type->n_rows; i++)
        EXPECT(is_name(type->rows[i].prefix), "a row of %s has no prefix", type->name);
    for (size_t i = 0; i < type->n_options; i++) {
        SWG_TRY(check_option(&type->options[i], type));
        for (size_t j = 0; j < i; j++)
            EXPECT(!swg_same(type->options[i].name, type->options[j].name),
                   "%s has the option %s twice", type->name, type->options[i].name);
    }
    if (!type->variations)
        return SWAGE_OK;
    type->variations = RESIZE(in, type->variations, 1, ff_variations);
    SWG_NEED(type->variations);
    EXPECT(is_name(type->variations->matrix) && type->variations->differentiate,
           "the variations of %s need `matrix` and `differentiate`", type->name);
    return check_names(type->variations->names, type->variations->n_names, "variations",
                       type->name);
}

static swage_status read_set(const reader *in, swage_ff_set *set) {
    EXPECT(is_name(set->prefix) && is_name(set->name) && !strchr(set->name, '_') &&
               is_name(set->form) && (set->values || !set->n_values),
           "a set needs a prefix, a name without '_', and a form");
    set->values = RESIZE(in, set->values, set->n_values, ff_value);
    SWG_NEED(set->values);
    for (size_t i = 0; i < set->n_values; i++)
        EXPECT(is_name(set->values[i].name), "a value of the set %s has no name", set->name);
    if (!set->n_parameters)
        return SWAGE_OK;
    EXPECT(set->covariance ? !set->directions : set->directions && set->n_directions,
           "the set %s needs either directions or a covariance", set->name);
    return check_names(set->parameters, set->n_parameters, "parameters", set->name);
}

/* An entry is "@TYPE{KEY, ...}", and ends where its first brace is closed. */
static swage_status check_bibtex(const char *entry) {
    const char *at = entry + strcspn(entry, "{");
    EXPECT(*entry == '@' && *at && strchr(at, ','), "'%.40s' is no BibTeX entry", entry);
    for (int depth = 0; *at && (depth += (*at == '{') - (*at == '}')) > 0;)
        at++;
    EXPECT(*at && !at[1], "the braces of the BibTeX entry '%.40s' do not match", entry);
    return SWAGE_OK;
}

static swage_status read_sets_and_bibtex(const reader *in, const swage_plugin *plugin,
                                         swg_module *module) {
    module->sets = COLLECT(in, plugin->sets, &module->n_sets, ff_set);
    SWG_NEED(module->sets);
    for (size_t i = 0; i < module->n_sets; i++)
        SWG_TRY(read_set(in, &module->sets[i]));
    module->bibtex = plugin->bibtex;
    for (const char *const *entry = module->bibtex; entry && *entry; entry++)
        SWG_TRY(check_bibtex(*entry));
    return SWAGE_OK;
}

static swage_status read_models(const reader *in, const swage_plugin *plugin, swg_module *module) {
    EXPECT(plugin->models || !plugin->n_models, "it has no table of models");
    module->models = RESIZE(in, plugin->models, plugin->n_models, model);
    module->n_models = plugin->n_models;
    SWG_NEED(module->models);
    for (size_t i = 0; i < module->n_models; i++) {
        const char *name = module->models[i].name;
        EXPECT(is_name(name) && *name != ' ' && strchr(name, ' ') == strrchr(name, ' '),
               "a model needs a name of one or two words");
    }
    return SWAGE_OK;
}

static swage_status read_particles(const reader *in, const swage_plugin *plugin,
                                   swg_module *module) {
    EXPECT(plugin->particles || !plugin->n_particles, "it has no table of particles");
    module->particles = RESIZE(in, plugin->particles, plugin->n_particles, particle_type);
    module->n_particles = plugin->n_particles;
    SWG_NEED(module->particles);
    for (size_t i = 0; i < module->n_particles; i++) {
        const swage_particle_type *type = &module->particles[i];
        EXPECT(type->pdg > 0 && type->mass >= 0 && type->width >= 0,
               "the particle %d needs a positive code, and no negative mass or width", type->pdg);
    }
    return SWAGE_OK;
}

static swage_status read_correction(const reader *in, swage_correction_type *type) {
    EXPECT(is_name(type->name) && !strchr(type->name, ' ') && type->prepare && type->evaluate &&
               (type->options || !type->n_options),
           "a correction needs a name of one word, `prepare` and `evaluate`");
    type->options = RESIZE(in, type->options, type->n_options, option);
    SWG_NEED(type->options);
    const swage_ff_type owner = {.name = type->name, .parameters_size = type->parameters_size};
    for (const swage_option *option = type->options; option < type->options + type->n_options;
         option++) {
        SWG_TRY(check_option(option, &owner));
        EXPECT(option->type == SWAGE_OPTION_REAL || option->type == SWAGE_OPTION_FLAG ||
                   option->type == SWAGE_OPTION_TEXT,
               "option %s of %s is no real number, flag or text", option->name, type->name);
    }
    return SWAGE_OK;
}

static swage_status read_corrections(const reader *in, const swage_plugin *plugin,
                                     swg_module *module) {
    module->corrections = COLLECT(in, plugin->corrections, &module->n_corrections, correction_type);
    SWG_NEED(module->corrections);
    for (size_t i = 0; i < module->n_corrections; i++)
        SWG_TRY(read_correction(in, &module->corrections[i]));
    return SWAGE_OK;
}

static swage_status read_rate(const reader *in, swage_rate_type *type) {
    EXPECT(is_name(type->name) && type->integrate && (unsigned)type->kind <= SWAGE_RATE_FLAT,
           "a rate needs a name, a known kind and `integrate`");
    return read_signatures(in, &type->signatures, type->n_signatures, type->name);
}

swage_status swg_module_read(const swage_plugin *descriptor, swg_arena *arena, swg_module *module) {
    EXPECT(descriptor->abi == SWAGE_PLUGIN_ABI,
           "it was built for plugin ABI version %u, and this Swage has version %d: rebuild it",
           descriptor->abi, SWAGE_PLUGIN_ABI);
    EXPECT(descriptor->sizes, "its descriptor was not made by SWAGE_PLUGIN");
    reader in = {.arena = arena};
    memcpy(&in.sizes, descriptor->sizes, least(descriptor->sizes->size, sizeof in.sizes));
    const swage_plugin *plugin = RESIZE(&in, descriptor, 1, plugin);
    SWG_NEED(plugin);
    EXPECT(is_name(plugin->name), "it has no name");
    EXPECT(plugin->citations || !plugin->n_citations, "it has no table of citations");
    module->name = plugin->name;
    module->version = swg_or_empty(plugin->version);
    module->spaces = COLLECT(&in, plugin->spaces, &module->n_spaces, space);
    module->transitions = COLLECT(&in, plugin->transitions, &module->n_transitions, transition);
    module->amplitudes = COLLECT(&in, plugin->amplitudes, &module->n_amplitudes, amplitude_type);
    module->form_factors = COLLECT(&in, plugin->form_factors, &module->n_form_factors, ff_type);
    module->rates = COLLECT(&in, plugin->rates, &module->n_rates, rate_type);
    module->citations = RESIZE(&in, plugin->citations, plugin->n_citations, citation);
    module->n_citations = plugin->n_citations;
    SWG_NEED(module->spaces && module->transitions && module->amplitudes && module->form_factors &&
             module->rates && module->citations);
    for (size_t i = 0; i < module->n_spaces; i++)
        SWG_TRY(read_space(&in, &module->spaces[i]));
    for (size_t i = 0; i < module->n_transitions; i++)
        SWG_TRY(check_transition(&module->transitions[i]));
    for (size_t i = 0; i < module->n_amplitudes; i++)
        SWG_TRY(read_amplitude(&in, &module->amplitudes[i]));
    for (size_t i = 0; i < module->n_form_factors; i++)
        SWG_TRY(read_form_factors(&in, &module->form_factors[i]));
    for (size_t i = 0; i < module->n_rates; i++)
        SWG_TRY(read_rate(&in, &module->rates[i]));
    for (size_t i = 0; i < module->n_citations; i++)
        EXPECT(is_name(module->citations[i].key), "a citation has no key");
    SWG_TRY(read_models(&in, plugin, module));
    SWG_TRY(read_corrections(&in, plugin, module));
    SWG_TRY(read_particles(&in, plugin, module));
    return read_sets_and_bibtex(&in, plugin, module);
}
