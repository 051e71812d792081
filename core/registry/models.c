#include "registry/models.h"

/* What follows a word at the start of a name: "" or a second word. NULL if it starts otherwise. */
static const char *after_word(const char *name, const char *word) {
    const size_t n = strlen(word);
    if (strncmp(name, word, n) != 0 || (name[n] && name[n] != ' '))
        return NULL;
    return name[n] ? name + n + 1 : name + n;
}

bool swg_is_model_word(const swg_registry *registry, const char *word) {
    SWG_EACH(model, registry->models)
        if (after_word(model->type->name, word))
            return true;
    return false;
}

const swg_model *swg_registry_model(const swg_registry *registry, const char *first,
                                    const char *next, size_t *used) {
    const swg_model *one_word = NULL;
    SWG_EACH(model, registry->models) {
        const char *rest = after_word(model->type->name, first);
        if (rest && !*rest) {
            one_word = model;
        } else if (rest && next && swg_same(rest, next)) {
            *used = 2;
            return model;
        }
    }
    *used = 1;
    return one_word;
}

const swg_decay *swg_model_decay(const swg_registry *registry, const swage_model *model,
                                 swg_vertex vertex, swg_vertex second) {
    return model ? swg_registry_variant(registry, model->name, vertex, second) : NULL;
}

swage_status swg_model_check(const swage_model *model, swg_vertex vertex, swage_reals arguments) {
    if (model->flags & SWAGE_MODEL_NAME_ONLY)
        return swg_fail(SWAGE_INVALID, "no plugin has the formulas of the model %s", model->name);
    const swage_line line = {sizeof line, vertex.pdg, vertex.n, arguments};
    const char *complaint = model->check ? model->check(&line) : NULL;
    return complaint ? swg_fail(SWAGE_INVALID, "%s: %s", model->name, complaint) : SWAGE_OK;
}
