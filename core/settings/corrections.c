#include "settings/corrections.h"

#include <math.h>

#include "base/nearest.h"
#include "base/number.h"

#define BLANKS " \t\n"

const swg_correction *swg_correction_of(const swage_run *run, const swg_choice *choice) {
    const size_t n = strcspn(choice->name, BLANKS);
    SWG_EACH(correction, run->registry->corrections)
        if (strncmp(correction->type->name, choice->name, n) == 0 && !correction->type->name[n])
            return correction;
    return NULL;
}

static void write_default(const swage_option *option, char *parameters) {
    char *member = parameters + option->offset;
    if (option->type == SWAGE_OPTION_TEXT)
        memcpy(member, &option->text, sizeof option->text);
    else if (option->type == SWAGE_OPTION_FLAG)
        memcpy(member, &(bool){option->defaults[0] != 0}, sizeof(bool));
    else
        memcpy(member, option->defaults, sizeof(double));
}

/* `value` must last as long as the parameters. */
static swage_status write_value(const swage_option *option, const char *value, char *parameters) {
    char *member = parameters + option->offset;
    if (option->type == SWAGE_OPTION_TEXT) {
        memcpy(member, &value, sizeof value);
    } else if (option->type == SWAGE_OPTION_FLAG) {
        if (!swg_same(value, "true") && !swg_same(value, "false"))
            return swg_fail(SWAGE_INVALID, "%s must be true or false, not '%s'", option->name,
                            value);
        memcpy(member, &(bool){swg_same(value, "true")}, sizeof(bool));
    } else {
        double number;
        const char *end = value + strlen(value);
        if (!*value || swg_parse_double(value, end, &number) != end || !isfinite(number))
            return swg_fail(SWAGE_INVALID, "%s must be a number, not '%s'", option->name, value);
        memcpy(member, &number, sizeof number);
    }
    return SWAGE_OK;
}

/* Cuts the word at its '='. */
static swage_status apply_word(const swage_correction_type *type, char *word, char *parameters) {
    char *equals = strchr(word, '=');
    if (!equals)
        return swg_fail(SWAGE_INVALID, "'%s' is no option; write NAME=VALUE, without blanks", word);
    *equals = '\0';
    swg_nearest nearest = {.wanted = word};
    for (size_t k = 0; k < type->n_options; k++) {
        if (swg_same(type->options[k].name, word))
            return write_value(&type->options[k], equals + 1, parameters);
        swg_nearest_offer(&nearest, type->options[k].name);
    }
    return swg_unknown(&nearest, "option of %s", type->name);
}

swage_status swg_correction_parameters(const swage_correction_type *type, const swg_choice *choice,
                                       swg_arena *arena, void **result) {
    char *parameters = swg_arena_aligned(arena, 1, type->parameters_size);
    char *words = swg_arena_copy(arena, choice->name, strlen(choice->name) + 1), *rest = NULL;
    SWG_NEED(parameters && words);
    for (size_t k = 0; k < type->n_options; k++)
        write_default(&type->options[k], parameters);
    strtok_r(words, BLANKS, &rest);
    for (char *word; (word = strtok_r(NULL, BLANKS, &rest));)
        SWG_TRY(apply_word(type, word, parameters));
    *result = parameters;
    return SWAGE_OK;
}

swage_status swg_check_correction(const swage_run *run, const swg_choice *choice) {
    const swage_correction_type *type = swg_correction_of(run, choice)->type;
    if (!choice->parents)
        return swg_fail(SWAGE_INVALID,
                        "the key of %s must be one particle, such as Rho, and not '%s'", type->name,
                        choice->key);
    swg_arena arena = {0};
    void *parameters;
    const swage_status status = swg_correction_parameters(type, choice, &arena, &parameters);
    swg_arena_release(&arena);
    return status;
}
