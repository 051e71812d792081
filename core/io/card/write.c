/* Writing the header card and the option card. */
#include <strings.h>

#include "base/decode.h"
#include "base/nearest.h"
#include "io/card/card.h"
#include "settings/generator.h"
#include "settings/particles.h"

enum { COMMENT_COLUMN = 36 };

/* ---- Scalars ---- */

static void put(swg_text *out, const char *text) { swg_text_append(out, text, strlen(text)); }

/* Whether every YAML reader takes it for the same text, as a key, a value or in a flow list. */
static bool is_plain(const char *text) {
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
    const swg_node node = {.text = text};
    bool flag;
    return strspn(text, LETTERS) && !text[strspn(text, LETTERS "0123456789*+-/@.()")] &&
           !swg_is_flag(&node, &flag) && strcasecmp(text, "null") != 0;
}

static void put_text(swg_text *out, const char *text) {
    if (is_plain(text)) {
        put(out, text);
        return;
    }
    put(out, "\"");
    for (size_t n; *text; text += n ? n : 1) {
        uint32_t code;
        n = swg_utf8_character(text, &code);
        if (!n)
            code = (unsigned char)*text;
        if (code == '"' || code == '\\')
            put(out, "\\");
        if (code < ' ' || (code >= 0x7F && code <= 0xA0) || !n ||
            (code >= 0x2000 && code < 0x2030) || (code >= 0xFEFF && code <= 0xFFFF))
            swg_text_printf(out, "\\u%04x", (unsigned)code);
        else
            swg_text_append(out, text, n);
    }
    put(out, "\"");
}

static void put_key(swg_text *out, int depth, const char *key) {
    swg_text_printf(out, "%*s", 2 * depth, "");
    put_text(out, key);
    put(out, ":");
}

static void put_number(swg_text *out, double number) {
    char text[SWAGE_NUMBER_SIZE];
    swage_format_number(number, text);
    /* Without a point, YAML 1.1 takes 1e-05 for text. */
    const size_t mantissa = strcspn(text, "e");
    swg_text_append(out, text, mantissa);
    put(out, text[mantissa] && !strchr(text, '.') ? ".0" : "");
    put(out, text + mantissa);
}

/* Of texts, or else of numbers. */
static void put_list(swg_text *out, const char *const *texts, const double *numbers, size_t n) {
    put(out, "[");
    for (size_t i = 0; i < n; i++) {
        put(out, i ? ", " : "");
        if (texts)
            put_text(out, texts[i]);
        else if (numbers)
            put_number(out, numbers[i]);
    }
    put(out, "]");
}

static void put_complex(swg_text *out, swage_complex z) {
    put_list(out, NULL, (const double[]){z.re, z.im}, 2);
}

/* Ends the line of a key whose `n` items follow. */
static void open_block(swg_text *out, int depth, const char *key, size_t n) {
    put_key(out, depth, key);
    put(out, n ? "\n" : " ~\n");
}

/* ---- The header card ---- */

/* Declarations of one key make one entry: a name with its codes, or a code with its others. */
static bool share_key(const swg_declaration *a, const swg_declaration *b) {
    return a->name && b->name ? swg_same(a->name, b->name)
                              : !a->name && !b->name && a->pdg == b->pdg;
}

static void put_particles(swg_text *out, const swage_run *run) {
    const swg_particles *particles = swg_particles_of(run);
    const size_t start = out->n;
    SWG_EACH(first, particles->declarations) {
        bool is_first = swg_is_needed(run, first);
        for (const swg_declaration *earlier = particles->declarations.at; earlier < first;
             earlier++)
            is_first = is_first && !(share_key(earlier, first) && swg_is_needed(run, earlier));
        if (!is_first)
            continue;
        put(out, out->n == start ? "Particles:\n" : "");
        char code[16];
        swg_format(code, sizeof code, "(%d)", first->pdg);
        open_block(out, 1, first->name ? first->name : code, 1);
        SWG_EACH(state, particles->declarations)
            if (share_key(state, first) && swg_is_needed(run, state))
                swg_text_printf(out, "    - {%s: %d}\n", state->name ? "Code" : "OtherCodes",
                                state->name ? state->pdg : state->other);
    }
}

static void put_rules(swg_text *out, const char *key, const swg_rules *rules) {
    if (rules->n)
        open_block(out, 1, key, 1);
    SWG_EACH(rule, *rules) {
        put(out, rule->n == 1 ? "    - " : "    - [");
        for (size_t i = 0; i < rule->n; i++) {
            put(out, i ? ", " : "");
            put_text(out, rule->patterns[i].text);
        }
        put(out, rule->n == 1 ? "\n" : "]\n");
    }
}

/* The written card may lie anywhere, so it gets whole paths. */
static void put_path(swg_text *out, const char *path) {
    char *whole = realpath(path, NULL);
    put_text(out, whole ? whole : path);
    free(whole);
}

static void put_files_key(swg_text *out, int depth, const char *key, const char *const *items,
                          size_t n, void (*put_item)(swg_text *, const char *)) {
    if (n == 0)
        return;
    put_key(out, depth, key);
    for (size_t i = 0; i < n; i++) {
        put(out, i ? ", " : n > 1 ? " [" : " ");
        put_item(out, items[i]);
    }
    put(out, n > 1 ? "]\n" : "\n");
}

/* `generator` is NULL but for a denominator that has decay files. */
static void put_scheme(swg_text *out, int depth, const char *name, const swg_scheme *scheme,
                       const swg_generator *generator) {
    open_block(out, depth, name, scheme->choices.n + (generator != NULL));
    if (generator) {
        const swg_decay_files *files = &generator->files;
        put_files_key(out, depth + 1, "DecayFile", files->paths, files->n_paths, put_path);
        put_files_key(out, depth + 1, "ParticleTable", &files->particle_table,
                      *files->particle_table != 0, put_path);
        put_files_key(out, depth + 1, "Signal", files->signals, files->n_signals, put_text);
    }
    SWG_EACH(choice, scheme->choices) {
        put_key(out, depth + 1, choice->key);
        put(out, " ");
        put_text(out, choice->name);
        put(out, "\n");
    }
}

static void put_phase_space(swg_text *out, const swage_run *run) {
    if (run->phase_space[0].n || run->phase_space[1].n)
        put(out, "PurePSVertices:\n");
    for (enum swg_side side = 0; side < SWG_SIDES; side++) {
        if (run->phase_space[side].n)
            open_block(out, 1, side ? "Denominator" : "Numerator", 1);
        SWG_EACH(pattern, run->phase_space[side]) {
            put(out, "    - ");
            put_text(out, pattern->text);
            put(out, "\n");
        }
    }
}

static void put_space(swg_text *out, const swg_specialization *specialization) {
    const swg_axis *space = specialization->substitution.from;
    const swg_axis *coordinates = specialization->substitution.to;
    const size_t n = coordinates ? coordinates->n_parameters : 0;
    open_block(out, 2, space->name, 1);
    put(out, "      Coords: ");
    put_list(out, n ? coordinates->parameters : NULL, NULL, n);
    for (size_t j = 0; j <= n; j++) {
        put(out, "\n");
        put_key(out, 3, j ? coordinates->parameters[j - 1] : "Origin");
        put(out, " [");
        for (size_t i = 0; i < space->n_parameters; i++) {
            put(out, i ? ", " : "");
            put_complex(out, specialization->vectors[j * space->n_parameters + i]);
        }
        put(out, "]");
    }
    put(out, "\n");
}

swage_status swage_write_card(const swage_run *run, char **text) {
    SWG_REQUIRE(run && text);
    swg_text out = {0};
    swg_text_printf(&out, "# Swage %s header card\n", swage_version());
    put_particles(&out, run);
    open_block(&out, 0, "Processes", run->included.n + run->forbidden.n);
    put_rules(&out, "Include", &run->included);
    put_rules(&out, "Forbid", &run->forbidden);
    put(&out, "FormFactors:\n");
    open_block(&out, 1, "NumeratorSchemes", run->schemes.n);
    SWG_EACH(scheme, run->schemes)
        put_scheme(&out, 2, scheme->name, scheme, NULL);
    put_scheme(&out, 1, SWAGE_INPUT_SCHEME, &run->input_scheme, swg_generator_of(run));
    put_phase_space(&out, run);
    open_block(&out, 0, "WCSpecializations", run->specializations.n);
    const char *name;
    for (size_t i = 0; (name = swage_name(run, SWAGE_LIST_SPECIALIZATIONS, NULL, i)); i++) {
        open_block(&out, 1, name, 1);
        SWG_EACH(specialization, run->specializations)
            if (swg_same(specialization->name, name))
                put_space(&out, specialization);
    }
    return swg_text_finish(&out, text);
}

/* ---- The option card ---- */

typedef SWG_ARRAY(const char *) names;

static int by_bytes(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* The caller releases the list. */
static names sorted(swg_text *out, const swage_run *run, swage_list list, const char *of) {
    names all = {0};
    for (const char *name; !out->failed && (name = swage_name(run, list, of, all.n));)
        out->failed = !SWG_PUSH(all, name);
    SWG_SORT(all, by_bytes);
    return all;
}

static void put_value(swg_text *out, const swage_value *value) {
    if (value->type == SWAGE_VALUE_FLAG) {
        put(out, value->numbers[0] != 0 ? "true" : "false");
    } else if (value->type == SWAGE_VALUE_REAL) {
        put_number(out, value->numbers[0]);
    } else if (value->type == SWAGE_VALUE_TEXT) {
        put_text(out, value->texts[0]);
    } else if (value->type == SWAGE_VALUE_MATRIX) {
        put(out, "[");
        for (size_t row = 0; value->columns && row < value->rows; row++) {
            put(out, row ? ",\n    " : "\n    ");
            put_list(out, NULL, value->numbers + row * value->columns, value->columns);
        }
        put(out, "]");
    } else {
        put_list(out, value->type == SWAGE_VALUE_TEXTS ? value->texts : NULL, value->numbers,
                 value->columns);
    }
}

/* Puts a comment at the end of the line that starts at `start`. */
static void put_help(swg_text *out, size_t start, const char *help) {
    if (out->failed)
        return;
    const size_t width = strcspn(out->at + start, "\n");
    char *rest = strdup(out->at + start + width);
    out->failed = !rest;
    if (!rest)
        return;
    out->n = start + width;
    swg_text_printf(out, "%*s  # %.*s%s",
                    width < COMMENT_COLUMN ? (int)(COMMENT_COLUMN - width) : 0, "",
                    (int)strcspn(help, "\r\n"), help, rest);
    free(rest);
}

static swage_status put_group(swg_text *out, const swage_run *run, const char *group,
                              unsigned flags) {
    names options = sorted(out, run, SWAGE_LIST_OPTIONS, group);
    swage_status status = SWAGE_OK;
    open_block(out, 0, group, options.n);
    SWG_EACH(name, options) {
        swage_value value, initial;
        const char *help;
        if ((status = swage_get_option(run, group, *name, &value, &initial, &help)) != SWAGE_OK)
            break;
        const size_t start = out->n;
        put_key(out, 1, *name);
        put(out, " ");
        put_value(out, flags & SWAGE_OPTIONS_DEFAULTS ? &initial : &value);
        if (flags & SWAGE_OPTIONS_EXPLAINED && help && *help)
            put_help(out, start, help);
        put(out, "\n");
    }
    SWG_RELEASE(options);
    return status;
}

/* A plain coefficient is the numerator's and sets both sides, so the denominator's follow where
 * they differ. */
static void put_denominator(swg_text *out, const swage_run *run, const char *only) {
    const size_t start = out->n;
    const char *group, *name;
    for (size_t g = 0; (group = swage_name(run, SWAGE_LIST_PARAMETER_GROUPS, NULL, g)); g++) {
        const swg_axis *axis = swg_axes_find(run->axes, group);
        if (!axis || !axis->is_complex || strchr(group, '@') || (only && !swg_same(only, group)))
            continue;
        const size_t group_start = out->n;
        for (size_t i = 0; (name = swage_name(run, SWAGE_LIST_PARAMETERS, group, i)); i++) {
            swage_complex above, below;
            if (swage_point_get(run->points[SWG_SIDE_NUMERATOR], group, name, &above) != SWAGE_OK ||
                swage_point_get(run->points[SWG_SIDE_DENOMINATOR], group, name, &below) !=
                    SWAGE_OK ||
                (above.re == below.re && above.im == below.im))
                continue;
            if (out->n == group_start) {
                put(out, out->n == start ? "Denominator:\n" : "");
                open_block(out, 1, group, 1);
            }
            put_key(out, 2, name);
            put(out, " ");
            put_complex(out, below);
            put(out, "\n");
        }
    }
}

static swage_status check_group(const swage_run *run, const char *group, const names *groups) {
    swg_nearest nearest = {.wanted = group};
    SWG_EACH(name, *groups)
        swg_nearest_offer(&nearest, *name);
    if (swg_same(nearest.best, group) || swage_name(run, SWAGE_LIST_OPTIONS, group, 0))
        return SWAGE_OK;
    return swg_unknown(&nearest, "group of options");
}

swage_status swage_write_options(const swage_run *run, const char *group, unsigned flags,
                                 char **text) {
    SWG_REQUIRE(run && text);
    swg_text out = {0};
    names groups = sorted(&out, run, SWAGE_LIST_OPTION_GROUPS, NULL);
    swage_status status = group ? check_group(run, group, &groups) : SWAGE_OK;
    if (!group)
        swg_text_printf(&out, "# Swage %s option card\n", swage_version());
    for (size_t i = 0; status == SWAGE_OK && i < (group ? 1 : groups.n); i++)
        status = put_group(&out, run, group ? group : groups.at[i], flags);
    if (!(flags & SWAGE_OPTIONS_DEFAULTS))
        put_denominator(&out, run, group);
    SWG_RELEASE(groups);
    if (status == SWAGE_OK)
        return swg_text_finish(&out, text);
    swg_text_release(&out);
    return status;
}
