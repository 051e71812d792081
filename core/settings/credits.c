/* The plugins and the papers that a run has used. */
#include "settings/credits.h"
#include "settings/options.h"
#include "settings/schemes.h"

/* Swage implements the design, the conventions and the defaults of this manual. */
static const swage_citation manual = {"arXiv:2607.01459", "2607.01459", NULL};

static int compare(const void *left, const void *right) {
    const swg_credit *a = left, *b = right;
    int order = strcmp(a->kind, b->kind);
    order = order ? order : strcmp(a->name, b->name);
    return order ? order : strcmp(a->text, b->text);
}

swage_status swg_add_credit(swage_run *run, swg_credit credit) {
    if (run->credits.n && bsearch(&credit, run->credits.at, run->credits.n, sizeof credit, compare))
        return SWAGE_OK;
    credit = (swg_credit){swg_intern(run, credit.kind), swg_intern(run, credit.name),
                          swg_intern(run, credit.text)};
    SWG_NEED(credit.kind && credit.name && credit.text && SWG_PUSH(run->credits, credit));
    SWG_SORT(run->credits, compare);
    return SWAGE_OK;
}

/* A plugin's text stays text: nothing in it can end the field, or be taken for TeX. */
static void write_field(swg_text *entry, const char *field, const char *text) {
    swg_text_printf(entry, ",\n    %s = {", field);
    for (; *text; text++) {
        if (strchr("%&#$_", *text))
            swg_text_printf(entry, "\\%c", *text);
        else if (strchr("{}\\~^@\"", *text))
            swg_text_printf(entry, "{\\char%d}", *text);
        else
            swg_text_append(entry, (unsigned char)*text < ' ' ? " " : text, 1);
    }
    swg_text_printf(entry, "}");
}

static void write_entry(swg_text *entry, const swage_citation *citation, const char *note) {
    swg_text_printf(entry, "@misc{");
    for (const char *c = citation->key; *c; c++)
        swg_text_append(entry, *c <= ' ' || strchr("{}(),\\#%\"@~=", *c) ? "-" : c, 1);
    if (citation->arxiv) {
        write_field(entry, "eprint", citation->arxiv);
        write_field(entry, "archivePrefix", "arXiv");
    }
    if (citation->journal)
        write_field(entry, "howpublished", citation->journal);
    if (note)
        write_field(entry, "note", note);
    swg_text_printf(entry, "%s\n}\n", citation->arxiv || citation->journal || note ? "" : ",");
}

/* The whole entry that some plugin has for a key, or NULL. */
static const char *whole_entry(const swg_registry *registry, const char *key) {
    const size_t length = strlen(key);
    SWG_EACH(module, registry->modules) {
        for (const char *const *entry = (*module)->bibtex; entry && *entry; entry++) {
            const char *start = strchr(*entry, '{') + 1;
            if (strncmp(start, key, length) == 0 && start[length] == ',')
                return *entry;
        }
    }
    return NULL;
}

static void write_citation(const swage_run *run, swg_text *text, const swage_citation *citation,
                           const char *note) {
    const char *whole = whole_entry(run->registry, citation->key);
    if (whole)
        swg_text_printf(text, "%s\n", whole);
    else
        write_entry(text, citation, note);
}

static swage_status credit_citation(swage_run *run, const swage_citation *citation) {
    swg_text entry = {0};
    char *text;
    write_citation(run, &entry, citation, NULL);
    SWG_TRY(swg_text_finish(&entry, &text));
    const swage_status status = swg_add_credit(run, (swg_credit){"citation", citation->key, text});
    free(text);
    return status;
}

swage_status swg_credit_module(swage_run *run, const swg_module *module, const char *keys) {
    SWG_TRY(swg_add_credit(run, (swg_credit){"plugin", module->name, module->version}));
    if (whole_entry(run->registry, manual.key)) /* for a reader of the file who has no plugins */
        SWG_TRY(credit_citation(run, &manual));
    keys = swg_or_empty(keys);
    for (size_t n; *(keys += strspn(keys, " ")); keys += n) {
        char key[128];
        n = strcspn(keys, " ");
        swg_format(key, sizeof key, "%.*s", (int)n, keys);
        swage_citation citation = {.key = key};
        for (size_t i = 0; i < module->n_citations; i++)
            if (swg_same(module->citations[i].key, key))
                citation = module->citations[i];
        SWG_TRY(credit_citation(run, &citation));
    }
    return SWAGE_OK;
}

swage_status swage_citations(swage_run *run, bool declared, char **bibtex) {
    SWG_REQUIRE(run && bibtex);
    SWG_EACH(class, run->options->classes) {
        const swg_parametrization *entry = (*class)->parametrization;
        if (declared && swg_class_in_use(run, *class, true))
            SWG_TRY(swg_credit_module(run, entry->module, entry->type->cite));
    }
    swg_text text = {0};
    const char *last = "";
    bool has_manual = false;
    SWG_EACH(credit, run->credits) {
        if (swg_same(credit->kind, "citation") && !swg_same(credit->name, last)) {
            /* A file may be older than the plugins, and have less of an entry than they do. */
            const char *whole = whole_entry(run->registry, credit->name);
            swg_text_printf(&text, "%s\n%s", whole ? whole : credit->text, whole ? "\n" : "");
            last = credit->name;
            has_manual = has_manual || swg_same(last, manual.key);
        }
    }
    if (!has_manual)
        write_citation(run, &text, &manual,
                       "The manual of Hammer 2.0.0, whose design Swage implements");
    return swg_text_finish(&text, bibtex);
}
