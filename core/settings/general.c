/* The general options: switches, the unit, masses and widths, and which amplitudes are on. */
#include "settings/options.h"
#include "settings/particles.h"
#include "settings/results.h"

static const struct {
    const char *group, *name;
    swage_value_type type;
    unsigned effects;
    double initial;
    const char *help;
} switches[] = {
#define ROW(identifier, group, name, type, initial, effects, help)                                 \
    {group, name, SWAGE_VALUE_##type, effects, initial, help},
    SWG_SWITCH_TABLE(ROW)
#undef ROW
};

static const char GENERAL_HISTOGRAM[] = "CalcGeneralHistogram_";
static const double flags[] = {0, 1};
static const char *const gev = "GeV";

void swg_general_defaults(swage_run *run) {
    for (size_t i = 0; i < SWG_SWITCHES; i++)
        run->switches[i] = switches[i].initial;
    run->unit = 1;
    run->options->units = gev;
}

const char *swg_general_group(size_t index) {
    static const char *const tables[] = {"Amplitudes", "Masses", "Widths"};
    for (size_t i = 0; i < SWG_SWITCHES; i++)
        if ((i == 0 || !swg_same(switches[i - 1].group, switches[i].group)) && index-- == 0)
            return switches[i].group;
    return index < SWAGE_COUNT(tables) ? tables[index] : NULL;
}

static swg_overrides *particle_table(const swage_run *run, const char *group) {
    if (swg_same(group, "Masses"))
        return &run->options->masses;
    return swg_same(group, "Widths") ? &run->options->widths : NULL;
}

static bool is_switchable(const swg_amplitude *amplitude) {
    return amplitude && !(amplitude->type->flags & SWAGE_AMPLITUDE_RATE_ONLY);
}

static const char *general_histogram_option(const swage_run *run, size_t index) {
    const char *histogram = run->histograms ? swg_histogram_name(run, index) : NULL;
    if (!histogram)
        return NULL;
    swg_text name = {0};
    swg_text_printf(&name, "%s%s", GENERAL_HISTOGRAM, histogram);
    const char *interned = name.failed ? NULL : swg_intern((swage_run *)run, name.at);
    swg_text_release(&name);
    return interned;
}

const char *swg_general_name(const swage_run *run, const char *group, size_t index) {
    if (swg_same(group, "Hammer") && index-- == 0)
        return "Units";
    for (size_t i = 0; i < SWG_SWITCHES; i++)
        if (swg_same(switches[i].group, group) && index-- == 0)
            return switches[i].name;
    if (swg_same(group, "Histos"))
        return general_histogram_option(run, index);
    if (swg_same(group, "Amplitudes"))
        SWG_EACH(amplitude, run->registry->amplitudes)
            if (is_switchable(amplitude) && index-- == 0)
                return amplitude->type->name;
    const swg_overrides *table = particle_table(run, group);
    return table && index < table->n ? table->at[index].name : NULL;
}

static int find_switch(const char *group, const char *name) {
    for (int i = 0; i < SWG_SWITCHES; i++)
        if (swg_same(switches[i].name, name) && swg_same(switches[i].group, group))
            return i;
    return -1;
}

static double *find_general_histogram(const swage_run *run, const char *group, const char *name) {
    const size_t n = sizeof GENERAL_HISTOGRAM - 1;
    if (!run->histograms || !swg_same(group, "Histos") || strncmp(name, GENERAL_HISTOGRAM, n) != 0)
        return NULL;
    return swg_histogram_general_switch(run, name + n);
}

/* By code if there is one, else by name. */
static swg_override *find_override(const swg_overrides *table, int32_t pdg, const char *name) {
    SWG_EACH(entry, *table)
        if (pdg ? entry->pdg == pdg : swg_same(entry->name, name))
            return entry;
    return NULL;
}

/* Returns what a table has for a particle in either charge, or NULL. */
static const swg_override *find_particle(const swage_run *run, const swg_overrides *table,
                                         int32_t pdg) {
    pdg = swage_usual_code(run, pdg);
    return find_override(table, pdg < 0 && pdg != INT32_MIN ? -pdg : pdg, "");
}

double swage_mass(const swage_run *run, int32_t pdg) {
    const swg_override *entry = run ? find_particle(run, &run->options->masses, pdg) : NULL;
    return entry ? entry->value : swg_default_mass(swg_particles_of(run), pdg);
}

double swage_width(const swage_run *run, int32_t pdg) {
    const swg_override *entry = run ? find_particle(run, &run->options->widths, pdg) : NULL;
    return entry ? entry->value : swg_default_width(swg_particles_of(run), pdg);
}

double swage_unit(const swage_run *run) { return run ? run->unit : 1; }

static bool is_on_by_default(const swage_run *run, const swage_amplitude_type *type) {
    return !(type->flags & SWAGE_AMPLITUDE_EXTRA) || swg_switch(run, SWG_EXTRA_AMPLITUDES);
}

bool swg_amplitude_enabled(const swage_run *run, const swage_amplitude_type *type) {
    const swg_override *entry = find_override(&run->options->amplitudes, 0, type->name);
    return entry ? entry->value != 0 : is_on_by_default(run, type);
}

/* A table value has no place of its own to point to, so the run's store of names keeps a copy. */
static const double *keep_number(const swage_run *constant, double number) {
    swage_run *run = (swage_run *)constant;
    const double key[2] = {0, number}; /* no name starts with a 0 byte */
    pthread_mutex_lock(&run->lock);
    double *copy = swg_map_find(&run->names, key, sizeof key);
    if (!copy) {
        copy = swg_arena_copy(&run->arena, &number, sizeof number);
        if (copy && swg_map_put(&run->names, key, sizeof key, copy) != SWAGE_OK)
            copy = NULL;
    }
    pthread_mutex_unlock(&run->lock);
    return copy;
}

static bool describe(swg_option_info *info, swage_value_type type, const double *value,
                     const double *initial, const char *help) {
    *info = (swg_option_info){swg_number_value(type, value), swg_number_value(type, initial),
                              swg_or_empty(help)};
    return value && initial;
}

bool swg_general_get(const swage_run *run, const char *group, const char *name,
                     swg_option_info *info) {
    const int which = find_switch(group, name);
    if (which >= 0)
        return describe(info, switches[which].type, &run->switches[which], &switches[which].initial,
                        switches[which].help);
    if (swg_same(group, "Hammer") && swg_same(name, "Units")) {
        *info = (swg_option_info){swg_text_value(&run->options->units), swg_text_value(&gev),
                                  "unit of the momenta, where the input does not state it"};
        return true;
    }
    if (swg_same(group, "Amplitudes")) {
        const swg_amplitude *amplitude = swg_registry_amplitude(run->registry, name);
        return is_switchable(amplitude) &&
               describe(info, SWAGE_VALUE_FLAG, &flags[swg_amplitude_enabled(run, amplitude->type)],
                        &flags[is_on_by_default(run, amplitude->type)], amplitude->type->help);
    }
    if (particle_table(run, group)) {
        const bool is_mass = swg_same(group, "Masses");
        const int32_t pdg = swg_single_code(run, name);
        const double value = (is_mass ? swage_mass : swage_width)(run, pdg);
        const double initial =
            (is_mass ? swg_default_mass : swg_default_width)(swg_particles_of(run), pdg);
        return pdg && describe(info, SWAGE_VALUE_REAL, keep_number(run, value),
                               keep_number(run, initial), "in GeV, for rates");
    }
    return describe(info, SWAGE_VALUE_FLAG, find_general_histogram(run, group, name), &flags[1],
                    "fill this histogram without specialization");
}

unsigned swg_option_effects(const char *group, const char *name) {
    const int which = find_switch(group, name);
    if (which >= 0)
        return switches[which].effects;
    /* The options of `Histos` show in the histograms' definitions, which are compared apart. */
    if (swg_same(group, "Histos") || swg_same(group, "ProcessWrite") ||
        (swg_same(group, "Hammer") && swg_same(name, "Units")))
        return SWG_NO_EFFECT;
    return SWG_STALE_ALL | SWG_DEFINES_ALL;
}

static swage_status set_override(swage_run *run, swg_overrides *table, int32_t pdg,
                                 const char *name, double value) {
    swg_override *entry = find_override(table, pdg, name);
    if (entry) {
        entry->value = value;
    } else {
        name = swg_intern(run, name);
        SWG_NEED(name && SWG_PUSH(*table, (swg_override){name, pdg, value}));
    }
    return SWAGE_OK;
}

/* A negative value is the default of a particle that has none. A declared particle goes by its
 * code, which needs no plugin to be read again. */
static swage_status set_particle(swage_run *run, swg_overrides *table, const char *name,
                                 double value) {
    const int32_t pdg = swg_single_code(run, name);
    const swg_override *entry = find_override(table, pdg, name);
    if (value < 0 && entry)
        SWG_REMOVE(*table, (size_t)(entry - table->at));
    char code[16];
    swg_format(code, sizeof code, "(%d)", pdg);
    if (swage_particle_codes(name, NULL, 0) == 0)
        name = swg_name_of(pdg) ? swg_name_of(pdg) : code;
    return value < 0 ? SWAGE_OK : set_override(run, table, pdg, name, value);
}

static swage_status set_number(swage_run *run, const char *group, const char *name, double number) {
    if (swg_same(group, "Amplitudes"))
        return set_override(run, &run->options->amplitudes, 0, name, number);
    if (particle_table(run, group))
        return set_particle(run, particle_table(run, group), name, number);
    const int which = find_switch(group, name);
    double *place = which >= 0 ? &run->switches[which] : find_general_histogram(run, group, name);
    if (place)
        *place = number;
    return SWAGE_OK;
}

swage_status swg_general_set(swage_run *run, const char *group, const char *name,
                             const swage_value *value) {
    if (value->type == SWAGE_VALUE_TEXT)
        return swg_parse_unit(value->texts[0], &run->unit, &run->options->units);
    const double number = value->numbers[0];
    if (number < 0 && !(run->is_restoring && particle_table(run, group)))
        return swg_fail(SWAGE_INVALID, "it cannot be negative");
    swg_option_info old;
    const bool same = swg_general_get(run, group, name, &old) && swg_value_equal(&old.value, value);
    SWG_TRY(set_number(run, group, name, number));
    if (!same)
        swg_invalidate(run, swg_option_effects(group, name), "the option %s of %s", name, group);
    return SWAGE_OK;
}
