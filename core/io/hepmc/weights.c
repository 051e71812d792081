/* Which of an event's named weights is the nominal one.
 *
 * It is meant to be the first, but HepMC2 before 2.06.11 writes weights in the alphabetical order
 * of their names, and converters keep that order. */
#include "io/hepmc/hepmc.h"

#include "base/system.h"
#include "run/log.h"

typedef struct search {
    size_t n, nominal;
    bool found;
    const char *first; /* the first name, and its length */
    int first_length;
} search;

/* These are the names that generators give it, in any letter case. */
static bool is_nominal(const char *name, size_t length) {
    static const char *const names[] = {"", "0", "default", "nominal", "weight"};
    for (size_t i = 0; i < SWAGE_COUNT(names); i++) {
        size_t k = 0;
        while (k < length && names[i][k] && (name[k] | 0x20) == names[i][k])
            k++;
        if (k == length && !names[i][k])
            return true;
    }
    return false;
}

static void offer(search *s, const char *name, const char *end) {
    while (name < end && swg_is_blank(*name))
        name++;
    while (name < end && swg_is_blank(end[-1]))
        end--;
    if (s->n == 0) {
        s->first = name;
        s->first_length = end - name < 80 ? (int)(end - name) : 80;
    }
    if (!s->found && is_nominal(name, (size_t)(end - name))) {
        s->found = true;
        s->nominal = s->n;
    }
    s->n++;
}

static size_t conclude(const search *s, const swage_run *run) {
    if (run && !s->found && s->n > 1)
        swg_warn_once(run,
                      "none of the events' %zu weights is called Weight, Default, nominal or 0, so "
                      "the base weight is the first, '%.*s'",
                      s->n, s->first_length, s->first);
    return s->nominal;
}

bool swg_has_weight_names(swg_fields fields) {
    if (!swg_has_field(&fields))
        return false;
    swg_real_field(&fields, "");
    return fields.bad != NULL;
}

/* The names have \| between them; or blanks, if none has a blank of its own. */
size_t swg_nominal_of_run(swg_fields fields, const swage_run *run) {
    const char *const end = swg_find_newline(fields.at);
    search s = {0};
    for (const char *mark; (mark = swg_find_bytes(fields.at, (size_t)(end - fields.at), "\\|", 2));
         fields.at = mark + 2)
        offer(&s, fields.at, mark);
    if (s.n > 0 && swg_has_field(&fields)) {
        offer(&s, fields.at, end);
        return conclude(&s, run);
    }
    while (swg_has_field(&fields)) {
        const size_t length = swg_word_field(&fields, "");
        offer(&s, fields.at - length, fields.at);
    }
    return conclude(&s, run);
}

/* The names are in double quotes, after their number. */
size_t swg_nominal_of_event(swg_fields fields, const swage_run *run) {
    search s = {0};
    const char *name = NULL;
    for (const char *at = fields.at; *at != '\n'; at++) {
        if (*at == '"' && name)
            offer(&s, name, at);
        if (*at == '"')
            name = name ? NULL : at + 1;
    }
    return conclude(&s, run);
}
