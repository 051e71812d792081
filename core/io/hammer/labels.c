/* What the numbers in Hammer's files stand for. README.md has the tables. */
#include "io/hammer/hammer.h"
#include "io/hammer/tensor.h"
#include "settings/schemes.h"

enum { FIRST_SPACE = 1001, VARIATIONS = 3000 };

static const char *const spaces[] = {"BtoCTauNu", "BtoCMuNu", "BtoCENu",
                                     "BtoUTauNu", "BtoUMuNu", "BtoUENu"};

static const struct {
    int number;
    const char *prefix;
} transitions[] = {
    {1, "BtoD"},        {2, "BtoD*"},        {3, "BtoD**0*"},     {4, "BtoD**1*"},
    {5, "BtoD**1"},     {6, "BtoD**2*"},     {11, "BstoDs"},      {12, "BstoDs*"},
    {13, "BstoDs**0*"}, {14, "BstoDs**1*"},  {15, "BstoDs**1"},   {16, "BstoDs**2*"},
    {51, "LbtoLc"},     {52, "LbtoLc*2595"}, {53, "LbtoLc*2625"}, {101, "BctoJpsi"},
    {201, "BtoPi"},     {202, "BtoRho"},     {203, "BtoOmega"},   {211, "BstoK"},
};

static const swg_stored_coefficient usual_basis[SWG_HAMMER_COEFFICIENTS] = {
    {"SM", 1},     {"S_qLlL", -1}, {"S_qLlR", -1}, {"S_qRlL", -1}, {"S_qRlR", -1}, {"V_qRlL", 1},
    {"V_qRlR", 1}, {"V_qLlL", 1},  {"V_qLlR", 1},  {"T_qLlL", -1}, {"T_qRlR", -1}};

/* Of the rates of Lambda_b -> Lambda_c(2595) and Lambda_c(2625). */
static const swg_stored_coefficient baryon_basis[SWG_HAMMER_COEFFICIENTS] = {
    {"SM", 1},     {"V_qLlL", 1}, {"V_qRlL", 1},  {"S_qRlL", -1}, {"S_qLlL", -1}, {"T_qLlL", -1},
    {"V_qLlR", 1}, {"V_qRlR", 1}, {"S_qRlR", -1}, {"S_qLlR", -1}, {"T_qRlR", -1}};

const swg_stored_coefficient *swg_hammer_basis(uint64_t rate_vertex) {
    static const int32_t baryons[] = {14122, 4124};
    for (int i = 0; i < 12 && rate_vertex; i++) {
        const int32_t sign = i % 2 ? -1 : 1, lepton = 11 + 2 * (i / 4);
        int32_t pdg[] = {sign * 5122, sign * baryons[i / 2 % 2], sign * lepton,
                         -sign * (lepton + 1)};
        swg_vertex_sort(pdg, 4);
        if (rate_vertex == swage_vertex_id(pdg, 4) ||
            rate_vertex == swg_vertex_id_v1((swg_vertex){pdg, 4}))
            return baryon_basis;
    }
    return usual_basis;
}

const char *swg_hammer_space(int label) {
    const size_t index = (size_t)(abs(label) - FIRST_SPACE);
    return index < SWAGE_COUNT(spaces) ? spaces[index] : NULL;
}

static swage_status class_of(swage_run *run, const swg_scheme *scheme, const char *prefix,
                             size_t n_columns, const swg_axis **axis) {
    const swg_transition *transition = swg_registry_transition(run->registry, prefix);
    swg_class *class = NULL;
    if (!transition)
        return swg_fail(SWAGE_UNKNOWN, "it has variations of %s, which no loaded plugin provides",
                        prefix);
    for (int mode = 0; mode < SWAGE_MAX_MODES && transition->type->modes[mode][0] && !class; mode++)
        (void)swg_scheme_class(run, scheme, transition->type, mode, &class);
    if (!class) {
        swg_prefix_error("it has variations of %s", prefix);
        return SWAGE_INVALID;
    }
    *axis = class->axis;
    const size_t own = *axis ? (*axis)->n_columns : 1;
    if (!*axis || own != n_columns || (*axis)->n_parameters + 1 != n_columns)
        return swg_fail(SWAGE_INVALID, "it has %zu variations of %s, and the plugin has %zu",
                        n_columns - 1, class->key, own - 1);
    return SWAGE_OK;
}

swage_status swg_hammer_class(swage_run *run, int label, const char *scheme, size_t n_columns,
                              const swg_axis **axis) {
    const char *prefix = NULL;
    for (size_t i = 0; i < SWAGE_COUNT(transitions); i++) {
        if (abs(label) == VARIATIONS + transitions[i].number)
            prefix = transitions[i].prefix;
    }
    if (!prefix)
        return swg_fail(SWAGE_INVALID,
                        "it has the label %d, which is not that of coefficients or "
                        "of variations",
                        label);
    if (scheme) {
        const swg_scheme *found = NULL;
        SWG_TRY_AT(swg_find_scheme(run, scheme, &found), "its header must be loaded first");
        return class_of(run, found, prefix, n_columns, axis);
    }
    swage_status status = swg_fail(SWAGE_STATE, "its header must be loaded first");
    for (size_t i = 0; i < run->schemes.n && status != SWAGE_OK; i++)
        status = class_of(run, &run->schemes.at[i], prefix, n_columns, axis);
    return status;
}

swage_status swg_hammer_prepare(swage_run *run) {
    if (!run->registry->modules.n && !run->registry->folders.n)
        SWG_TRY(swage_load_plugins(run, NULL));
    SWG_TRY_AT(swg_registry_check_loaded(run->registry), "Hammer's files need plugins");
    return SWAGE_OK;
}
