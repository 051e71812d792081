/* Making a run, and changing it as the flags say. */
#include <math.h>

#include "cli.h"
#include "wcxf.h"

enum { WARNING_REPEATS = 10 };

void cli_start_log(swage_run *run) {
    swage_set_log(run, cli_log, NULL, SWAGE_WARNING, WARNING_REPEATS);
}

swage_run *cli_new_run(void) {
    swage_run *run;
    cli_check(swage_run_new(&run));
    cli_start_log(run);
    return run;
}

swage_run *cli_run_with_plugins(const cli_arguments *arguments) {
    swage_run *run = cli_new_run();
    cli_check(swage_load_plugins(run, NULL));
    const char *card = cli_value(arguments, "card");
    if (card)
        cli_check(swage_read_card(run, card));
    return run;
}

static void check_plugins(const swage_run *run, void (*report)(const char *format, ...)) {
    if (swage_name(run, SWAGE_LIST_PREFIXES, NULL, 0))
        return;
    char *folders = cli_list_text(run, SWAGE_LIST_PLUGIN_FOLDERS, NULL);
    report("no plugins with amplitudes were found; looked in %s. Install them, or name their "
           "folder in SWAGE_PLUGIN_PATH",
           folders);
    free(folders);
}

void cli_need_plugins(const swage_run *run) { check_plugins(run, cli_fail); }

void cli_warn_without_plugins(const swage_run *run) { check_plugins(run, cli_warn); }

void cli_apply_options(swage_run *run, const cli_arguments *arguments) {
    for (size_t i = 0; i < arguments->n_settings; i++)
        if (!strcmp(arguments->settings[i].name, "set"))
            cli_check(swage_read_options_text(run, arguments->settings[i].value, "--set"));
}

/* Reads one signed term of a complex number; NULL if there is none. */
static const char *read_term(const char *at, double *value, bool *imaginary) {
    char *end;
    *value = strtod(at, &end);
    const bool has_digits = end != at;
    if (!has_digits) {
        *value = *at == '-' ? -1 : 1;
        end += *at == '-' || *at == '+';
    }
    *imaginary = *end == 'i' || *end == 'j';
    return (has_digits || *imaginary) && isfinite(*value) ? end + *imaginary : NULL;
}

/* 0.1, -0.2i, 0.1-0.2i or i; Python's j and parentheses too. */
static bool read_complex(const char *text, swage_complex *z) {
    const bool bracketed = *text == '(';
    bool imaginary;
    *z = (swage_complex){0};
    const char *at = read_term(text + bracketed, &z->re, &imaginary);
    if (at && imaginary) {
        *z = (swage_complex){0, z->re};
    } else if (at && (*at == '+' || *at == '-')) {
        at = read_term(at, &z->im, &imaginary);
        at = imaginary ? at : NULL;
    }
    return at && !strcmp(at, bracketed ? ")" : "");
}

static void set_parameter(swage_point *point, const cli_setting *setting, bool is_shift) {
    char *group = cli_format("%s", setting->value);
    char *name = strchr(group, ':'), *value = strrchr(group, '=');
    swage_complex z;
    if (!name || !value || value < name || !read_complex(value + 1, &z) || (is_shift && z.im != 0))
        cli_bad_usage("--%s cannot be '%s'; write it like %s", setting->name, setting->value,
                      is_shift ? "'BtoD*BGLVar:delta_a1=1e-3'" : "BtoCTauNu:T_qLlL=0.1-0.2i");
    *name = *value = 0;
    if (swage_point_set(point, group, name + 1, z.re, z.im) != SWAGE_OK)
        cli_fail("--%s %s: %s", setting->name, setting->value, swage_error());
    free(group);
}

void cli_apply_point(swage_run *run, const cli_arguments *arguments) {
    cli_apply_wcxf(run, arguments);
    for (size_t i = 0; i < arguments->n_settings; i++) {
        const cli_setting *setting = &arguments->settings[i];
        const bool is_shift = !strcmp(setting->name, "shift");
        if (is_shift || !strcmp(setting->name, "wc"))
            set_parameter(swage_run_point(run, SWAGE_NUMERATOR), setting, is_shift);
    }
}

bool cli_group_is_set(swage_run *run, const char *group) {
    swage_point *standard;
    cli_check(swage_point_new(run, &standard));
    bool differs = false;
    const char *name;
    for (size_t i = 0; !differs && (name = swage_name(run, SWAGE_LIST_PARAMETERS, group, i)); i++) {
        swage_complex value, initial;
        cli_check(swage_point_get(swage_run_point(run, SWAGE_NUMERATOR), group, name, &value));
        cli_check(swage_point_get(standard, group, name, &initial));
        differs = value.re != initial.re || value.im != initial.im;
    }
    swage_point_free(standard);
    return differs;
}

const char *cli_specialization(const cli_arguments *arguments, swage_run *run) {
    const char *chosen = cli_value(arguments, "specialization"), *group;
    if (chosen)
        return chosen;
    for (size_t i = 0; (group = swage_name(run, SWAGE_LIST_PARAMETER_GROUPS, NULL, i)); i++) {
        const char *at = strchr(group, '@');
        if (!at || !cli_group_is_set(run, group))
            continue;
        if (chosen && strcmp(chosen, at + 1) != 0)
            cli_bad_usage("coordinates of both %s and %s are set; choose with --specialization",
                          chosen, at + 1);
        chosen = at + 1;
    }
    return chosen;
}

void cli_check_specialized(swage_run *run, const char *specialization) {
    const char *group;
    for (size_t i = 0; (group = swage_name(run, SWAGE_LIST_PARAMETER_GROUPS, NULL, i)); i++) {
        const char *at = strchr(group, '@');
        if (!at || strcmp(at + 1, specialization) != 0)
            continue;
        char *space = cli_format("%.*s", (int)(at - group), group);
        if (cli_group_is_set(run, space))
            cli_warn("the coefficients of %s have no effect within the specialization %s, whose "
                     "coordinates are in %s",
                     space, specialization, group);
        free(space);
    }
}

size_t cli_list_size(const swage_run *run, swage_list list, const char *of) {
    size_t n = 0;
    while (swage_name(run, list, of, n))
        n++;
    return n;
}

char *cli_list_text(const swage_run *run, swage_list list, const char *of) {
    char *text;
    size_t size;
    FILE *stream = cli_need(open_memstream(&text, &size));
    const char *name;
    for (size_t i = 0; (name = swage_name(run, list, of, i)); i++)
        fprintf(stream, "%s%s", i ? ", " : "", name);
    return cli_need(fclose(stream) == 0 ? text : NULL);
}

const char *cli_chosen(const cli_arguments *arguments, const char *flag, const swage_run *run,
                       swage_list list, const char *of) {
    const char *name = cli_value(arguments, flag);
    if (!name && swage_name(run, list, of, 1))
        cli_bad_usage("choose a %s with --%s: %s", flag, flag, cli_list_text(run, list, of));
    return name ? name : swage_name(run, list, of, 0);
}
