/* Whether results that were made under two headers may be added. */
#include "io/saved/codec.h"
#include "io/saved/header.h"
#include "run/log.h"
#include "settings/options.h"
#include "settings/value.h"

/* Whether two results must agree on an option: two sets of saved events, or else two of bins. */
static bool matters(const swg_saved_option *option, bool events) {
    return swg_option_effects(option->group, option->name) &
           (events ? SWG_DEFINES_EVENTS : SWG_DEFINES_BINS);
}

swg_label swg_value_label(const swage_value *value) {
    swg_label label = {""};
    const size_t n = value->rows * value->columns, room = sizeof label.text - sizeof "...]";
    const bool is_list = n != 1;
    size_t length = is_list ? (size_t)swg_format(label.text, room, "[") : 0;
    for (size_t i = 0; i < n && length < room; i++) {
        char number[SWAGE_NUMBER_SIZE];
        const char *item = number;
        if (value->type == SWAGE_VALUE_TEXT || value->type == SWAGE_VALUE_TEXTS)
            item = value->texts[i];
        else if (value->type == SWAGE_VALUE_FLAG)
            item = value->numbers[i] != 0 ? "true" : "false";
        else
            swage_format_number(value->numbers[i], number);
        length += swg_format(label.text + length, room - length, "%s%s", i ? ", " : "", item);
    }
    const size_t end = strlen(label.text);
    swg_format(label.text + end, sizeof label.text - end, "%s%s", length >= room ? "..." : "",
               is_list ? "]" : "");
    return label;
}

/* ---- Looking up ---- */

const swg_saved_scheme *swg_header_scheme(const swg_header *header, const swg_header *from,
                                          const swg_saved_scheme *like) {
    const char *name = like->name;
    const size_t place = (size_t)(like - from->schemes.at); /* mostly the same in both */
    if (place < header->schemes.n && swg_same(header->schemes.at[place].name, name))
        return &header->schemes.at[place];
    SWG_EACH(scheme, header->schemes) {
        if (swg_same(scheme->name, name))
            return scheme;
    }
    return NULL;
}

const swg_saved_specialization *swg_header_specialization(const swg_header *header,
                                                          const swg_saved_specialization *like) {
    SWG_EACH(s, header->specializations) {
        if (swg_same(s->name, like->name) && swg_same(s->space, like->space))
            return s;
    }
    return NULL;
}

static int by_group_and_name(const void *left, const void *right) {
    const swg_saved_option *a = left, *b = right;
    const int order = strcmp(a->group, b->group);
    return order ? order : strcmp(a->name, b->name);
}

/* Swage writes the options in order, and Hammer need not. */
const swg_saved_option *swg_header_option(const swg_header *header, const swg_saved_option *like) {
    const swg_saved_option *found =
        header->options.n
            ? bsearch(like, header->options.at, header->options.n, sizeof *like, by_group_and_name)
            : NULL;
    if (found)
        return found;
    SWG_EACH(option, header->options) {
        if (swg_same(option->name, like->name) && swg_same(option->group, like->group))
            return option;
    }
    return NULL;
}

static const swg_saved_value *find_value(const swg_header *header, const swg_saved_value *like) {
    SWG_EACH(value, header->values) {
        if (value->side == like->side && swg_same(value->name, like->name) &&
            swg_same(value->group, like->group))
            return value;
    }
    return NULL;
}

static const char *find_choice(const swg_saved_scheme *scheme, const char *key) {
    for (size_t i = 0; i < scheme->n_choices; i++) {
        if (swg_same(scheme->choices[i].key, key))
            return scheme->choices[i].name;
    }
    return "nothing";
}

/* A text that one list has and the other lacks, or NULL. */
static const char *odd_text(swg_texts a, swg_texts b) {
    for (size_t i = 0; i < a.n + b.n; i++) {
        const char *text = i < a.n ? a.at[i] : b.at[i - a.n];
        const swg_texts *other = i < a.n ? &b : &a;
        size_t k = 0;
        while (k < other->n && !swg_same(text, other->at[k]))
            k++;
        if (k == other->n)
            return text;
    }
    return NULL;
}

/* ---- Comparing. Messages say "here" for the header that is being added. ---- */

swage_status swg_compare_schemes(const swg_saved_scheme *own, const swg_saved_scheme *other) {
    for (size_t i = 0; i < own->n_choices + other->n_choices; i++) {
        const char *key =
            i < own->n_choices ? own->choices[i].key : other->choices[i - own->n_choices].key;
        if (!swg_same(find_choice(own, key), find_choice(other, key)))
            return swg_fail(SWAGE_MISMATCH, "the scheme %s differs: %s has %s here, against %s",
                            own->name, key, find_choice(other, key), find_choice(own, key));
    }
    return SWAGE_OK;
}

swage_status swg_compare_specializations(const swg_saved_specialization *own,
                                         const swg_saved_specialization *other) {
    const size_t n = own->coordinates.n, size = own->n_coefficients;
    bool same = n == other->coordinates.n && size == other->n_coefficients;
    for (size_t j = 0; j < n && same; j++)
        same = swg_same(own->coordinates.at[j], other->coordinates.at[j]);
    if (!same)
        return swg_fail(SWAGE_MISMATCH, "the specialization %s of %s has other coordinates",
                        own->name, own->space);
    for (size_t i = 0; i < (n + 1) * size; i++) {
        if (own->vectors[i].re != other->vectors[i].re ||
            own->vectors[i].im != other->vectors[i].im)
            return swg_fail(SWAGE_MISMATCH, "the specialization %s of %s differs in %s%s",
                            own->name, own->space, i < size ? "its origin" : "the vector of ",
                            i < size ? "" : own->coordinates.at[i / size - 1]);
    }
    return SWAGE_OK;
}

/* Two headers, of which `from` is walked and the other is searched. */
typedef struct pair {
    const swg_header *own, *other, *from;
    bool events;
} pair;

static swage_status only_in_one(const pair *p, const char *what, const char *name) {
    return swg_fail(SWAGE_MISMATCH, "the %s %s is %s here", what, name,
                    p->from == p->own ? "missing" : "only");
}

static swage_status compare_schemes(const pair *p) {
    SWG_EACH(scheme, p->from->schemes) {
        const swg_saved_scheme *own = swg_header_scheme(p->own, p->from, scheme),
                               *other = swg_header_scheme(p->other, p->from, scheme);
        if (own && other)
            SWG_TRY(swg_compare_schemes(own, other));
        else if (own || !p->events)
            return only_in_one(p, "scheme", scheme->name);
    }
    return SWAGE_OK;
}

static swage_status compare_specializations(const pair *p) {
    SWG_EACH(s, p->from->specializations) {
        const swg_saved_specialization *own = swg_header_specialization(p->own, s),
                                       *other = swg_header_specialization(p->other, s);
        if (own && other)
            SWG_TRY(swg_compare_specializations(own, other));
        else if (!p->events)
            return only_in_one(p, "specialization", s->name);
    }
    return SWAGE_OK;
}

static swage_status compare_options(const pair *p) {
    SWG_EACH(option, p->from->options) {
        const swg_saved_option *own = swg_header_option(p->own, option),
                               *other = swg_header_option(p->other, option);
        const bool unused = !own && (p->events || p->other->is_hammers);
        const bool same =
            own && other ? swg_value_equal(&own->value, &other->value) : !option->changed || unused;
        if (!same && matters(option, p->events))
            return swg_fail(SWAGE_MISMATCH, "the option %s of %s differs: %s here, against %s",
                            option->name, option->group,
                            other ? swg_value_label(&other->value).text : "the default",
                            own ? swg_value_label(&own->value).text : "the default");
    }
    return SWAGE_OK;
}

static swg_label number_label(const swg_saved_value *saved) {
    if (!saved)
        return (swg_label){"the default"};
    const double parts[2] = {saved->value.re, saved->value.im};
    return swg_value_label(&(swage_value){SWAGE_VALUE_LIST, 1, parts[1] != 0 ? 2 : 1, parts, NULL});
}

static swage_status compare_denominators(const pair *p) {
    SWG_EACH(value, p->from->values) {
        const swg_saved_value *own = find_value(p->own, value),
                              *other = find_value(p->other, value);
        if (value->side == SWAGE_DENOMINATOR &&
            !(own && other && own->value.re == other->value.re && own->value.im == other->value.im))
            return swg_fail(SWAGE_MISMATCH,
                            "the denominator's %s of %s differs: %s here, against %s", value->name,
                            value->group, number_label(other).text, number_label(own).text);
    }
    return SWAGE_OK;
}

static swage_status compare(const swg_header *own, const swg_header *other, bool events) {
    static swage_status (*const parts[])(const pair *) = {compare_schemes, compare_specializations,
                                                          compare_options, compare_denominators};
    for (size_t i = 0; i < 2 * SWAGE_COUNT(parts); i++)
        SWG_TRY(parts[i / 2](&(pair){own, other, i % 2 ? other : own, events}));
    for (enum swg_side side = 0; side < SWG_SIDES; side++) {
        const char *vertex = odd_text(own->phase_space[side], other->phase_space[side]);
        if (vertex)
            return swg_fail(SWAGE_MISMATCH, "%s is pure phase space in only one %s", vertex,
                            side ? "denominator" : "numerator");
    }
    const char *name = odd_text(own->weight_specializations, other->weight_specializations);
    if (name && !events)
        return swg_fail(SWAGE_MISMATCH, "the specialization %s is applied to weights in only one",
                        name);
    return swg_compare_lines(&own->decay_files, &other->decay_files);
}

static bool same_rules(const swg_header *a, const swg_header *b) {
    for (int k = 0; k < 2; k++) {
        if (a->rules[k].n != b->rules[k].n)
            return false;
        for (size_t i = 0; i < a->rules[k].n; i++) {
            if (odd_text(a->rules[k].at[i], b->rules[k].at[i]))
                return false;
        }
    }
    return true;
}

static swage_status join(swage_run *run, const swg_header *own, const swg_header *header,
                         bool events) {
    const swg_axis *axis = NULL;
    SWG_TRY(compare(own, header, events));
    SWG_TRY(swg_header_declare(run, header));
    if (events)
        SWG_TRY(swg_header_check_rules(run, header));
    SWG_EACH(description, header->axes)
        SWG_TRY(swg_adopt_axis(run, description, &axis));
    /* Saved events pass the lists again when they are loaded, and none may be lost to them. */
    if (!events && !same_rules(own, header) && own->rules[0].n + own->rules[1].n) {
        swg_log(run, SWAGE_WARNING,
                "the files include or forbid different processes; their sum keeps no such list");
        swage_clear_processes(run);
    }
    SWG_TRY(swg_join_lines(run, &header->decay_files));
    return swg_header_credit(run, header);
}

swage_status swg_header_join(swage_run *run, const swg_header *header, bool events) {
    swg_header own = {0};
    swage_status status = swg_header_of(run, &own);
    if (status == SWAGE_OK)
        status = join(run, &own, header, events);
    swg_header_release(&own);
    return status;
}

swage_status swg_header_compare(const swage_run *run, const swg_header *header) {
    swg_header own = {0};
    swage_status status = swg_header_of(run, &own);
    if (status == SWAGE_OK)
        status = compare(&own, header, false);
    swg_header_release(&own);
    return status;
}
