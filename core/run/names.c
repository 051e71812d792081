/* The lists of swage_name. */
#include "settings/options.h"
#include "settings/point.h"
#include "settings/results.h"
#include "settings/specializations.h"

static const char *prefix_at(const swg_registry *registry, size_t index) {
    const char *last = "";
    SWG_EACH(entry, registry->parametrizations) {
        if (!swg_same((*entry)->prefix, last) && index-- == 0)
            return (*entry)->prefix;
        last = (*entry)->prefix;
    }
    return NULL;
}

static const char *parametrization_at(const swg_registry *registry, const char *prefix,
                                      size_t index) {
    SWG_EACH(entry, registry->parametrizations)
        if (swg_same((*entry)->prefix, prefix) && index-- == 0)
            return (*entry)->name;
    return NULL;
}

static const char *item(const char *const *names, size_t n, size_t index) {
    return index < n ? names[index] : NULL;
}

const char *swage_name(const swage_run *run, swage_list list, const char *of, size_t index) {
    if (!run)
        return NULL;
    of = swg_or_empty(of);
    switch (list) {
    case SWAGE_LIST_SCHEMES:
        return index < run->schemes.n ? run->schemes.at[index].name : NULL;
    case SWAGE_LIST_SPECIALIZATIONS:
        return swg_specialization_name(run, index);
    case SWAGE_LIST_WEIGHT_SPECIALIZATIONS:
        return item(run->weight_specializations.at, run->weight_specializations.n, index);
    case SWAGE_LIST_HISTOGRAMS:
        return run->histograms ? swg_histogram_name(run, index) : NULL;
    case SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS:
        return run->histograms ? swg_histogram_specialization(run, of, index) : NULL;
    case SWAGE_LIST_PARAMETER_GROUPS:
        return swg_axis_name(run, index);
    case SWAGE_LIST_PARAMETERS: {
        const swg_axis *axis = swg_axes_find(run->axes, of);
        return axis ? item(axis->parameters, axis->n_parameters, index) : NULL;
    }
    case SWAGE_LIST_OPTION_GROUPS:
        return swg_option_group(run, index);
    case SWAGE_LIST_OPTIONS:
        return swg_option_name(run, of, index);
    case SWAGE_LIST_PREFIXES:
        return prefix_at(run->registry, index);
    case SWAGE_LIST_PARAMETRIZATIONS:
        return parametrization_at(run->registry, of, index);
    case SWAGE_LIST_COMPONENTS: {
        const swg_transition *transition = swg_registry_transition(run->registry, of);
        return transition
                   ? item(transition->type->components, transition->type->n_components, index)
                   : NULL;
    }
    case SWAGE_LIST_PLUGIN_FOLDERS:
        return item(run->registry->folders.at, run->registry->folders.n, index);
    }
    return NULL;
}
