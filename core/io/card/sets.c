/* A set is read into the descriptor of a plugin that has nothing else, in the run's memory. */
#include "io/card/sets.h"

#include <inttypes.h>
#include <math.h>

#include "base/digest.h"
#include "registry/sets.h"
#include "settings/classes.h"

typedef struct set_reader {
    swg_card *card;
    const swg_node *root;
    swg_arena *arena; /* the run's */
    const swg_class *form;
    swage_ff_set set;
    swage_ff_value *values; /* one for each option of the form; those that are set have a name */
} set_reader;

bool swg_is_set(const swg_node *root) {
    return swg_member(root, "prefix") || swg_member(root, "form");
}

static swage_status read_text(const set_reader *in, const char *key, bool is_needed,
                              const char **text) {
    const swg_node *node = swg_member(in->root, key);
    if (!node)
        return is_needed ? swg_node_fail(in->root, SWAGE_INVALID, "a set needs the key '%s'", key)
                         : SWAGE_OK;
    SWG_TRY(swg_expect_kind(node, SWG_NODE_SCALAR));
    SWG_NEED(*text = swg_arena_text(in->arena, node->text));
    return SWAGE_OK;
}

/* Reads a list of lists. `*columns` is the length that they must have, or 0 for any one. */
static swage_status read_matrix(const set_reader *in, const swg_node *node, size_t rows,
                                size_t *columns, double **numbers) {
    SWG_TRY(swg_expect_kind(node, SWG_NODE_LIST));
    if (node->n != rows || !rows)
        return swg_node_fail(node, SWAGE_INVALID, "%s has %zu rows, and needs %zu", node->key,
                             node->n, rows);
    *columns = *columns ? *columns : node->items[0].n;
    SWG_EACH_NODE(row, node) {
        SWG_TRY(swg_expect_kind(row, SWG_NODE_LIST));
        if (row->n != *columns)
            return swg_node_fail(row, SWAGE_INVALID, "this row of %s has %zu numbers, not %zu",
                                 node->key, row->n, *columns);
    }
    SWG_NEED(*numbers = SWG_NEW(in->arena, double, rows **columns + 1));
    double *next = *numbers;
    SWG_EACH_NODE(row, node)
        SWG_EACH_NODE(item, row)
            SWG_TRY(swg_node_number(item, next++));
    return SWAGE_OK;
}

static swage_status read_constant(const set_reader *in, const swg_node *node,
                                  swage_option_type type, swage_ff_value *value) {
    double *numbers = SWG_NEW(in->arena, double, 1);
    SWG_NEED(numbers);
    bool flag = false;
    value->rows = value->columns = 1;
    if (type == SWAGE_OPTION_TEXT) {
        SWG_TRY(swg_expect_kind(node, SWG_NODE_SCALAR));
        SWG_NEED(value->text = swg_arena_text(in->arena, node->text));
    } else if (type == SWAGE_OPTION_FLAG) {
        SWG_TRY(swg_node_flag(node, &flag));
        numbers[0] = flag;
    } else if (type == SWAGE_OPTION_MATRIX) {
        value->rows = node->n;
        value->columns = 0;
        SWG_TRY(read_matrix(in, node, node->n, &value->columns, &numbers));
    } else if (type == SWAGE_OPTION_REAL) {
        SWG_TRY(swg_node_number(node, numbers));
    } else {
        SWG_TRY(swg_node_numbers(node, in->arena, &numbers, &value->columns));
    }
    value->numbers = numbers;
    return SWAGE_OK;
}

static swage_status read_constants(set_reader *in) {
    const swage_ff_type *type = in->form->parametrization->type;
    const swg_node *constants = swg_member(in->root, "constants");
    const char **names = SWG_NEW(&in->card->arena, const char *, type->n_options + 1);
    SWG_NEED(names && (in->values = SWG_NEW(in->arena, swage_ff_value, type->n_options)));
    for (size_t o = 0; o < type->n_options; o++)
        names[o] = type->options[o].name;
    SWG_TRY(swg_expect_keys(constants, in->form->key, names));
    for (size_t o = 0; o < type->n_options; o++) {
        const swg_node *node = swg_member(constants, names[o]);
        in->values[o].name = node ? names[o] : NULL;
        if (node)
            SWG_TRY(read_constant(in, node, type->options[o].type, &in->values[o]));
    }
    return SWAGE_OK;
}

/* A list grows to hold the elements that are named; those that nothing gives are 0. */
static swage_status set_central(set_reader *in, const swg_node *name, double central) {
    swg_element element;
    SWG_TRY(swg_at(name, swg_find_element(in->form, name->text, &element)));
    if (element.index >= SWG_MAX_SET_PARAMETERS)
        return swg_node_fail(name, SWAGE_LIMIT, "a list has at most %d elements",
                             SWG_MAX_SET_PARAMETERS);
    swage_ff_value *value = &in->values[element.option];
    const size_t length = value->columns > element.index ? value->columns : element.index + 1;
    double *numbers = SWG_NEW(in->arena, double, length);
    SWG_NEED(numbers);
    for (size_t i = 0; i < value->columns; i++)
        numbers[i] = value->numbers[i];
    numbers[element.index] = central;
    *value = (swage_ff_value){in->form->settings[element.option].name, numbers, 1, length, NULL};
    return SWAGE_OK;
}

/* Reads a list that has a number for each parameter. */
static swage_status read_column(const set_reader *in, const char *key, double **numbers) {
    const swg_node *node = swg_member(in->root, key);
    size_t n;
    SWG_TRY(swg_node_numbers(node, in->arena, numbers, &n));
    if (n != in->set.n_parameters)
        return swg_node_fail(node ? node : in->root, SWAGE_INVALID,
                             "'%s' has %zu numbers, and 'parameters' %zu names", key, n,
                             in->set.n_parameters);
    return SWAGE_OK;
}

static swage_status read_parameters(set_reader *in) {
    const swg_node *list = swg_member(in->root, "parameters");
    SWG_TRY(swg_expect_kind(list, SWG_NODE_LIST));
    const char **names;
    double *central;
    SWG_TRY(swg_node_texts(list, &in->card->arena, &names, &in->set.n_parameters));
    if (in->set.n_parameters > SWG_MAX_SET_PARAMETERS)
        return swg_node_fail(list, SWAGE_LIMIT, "a set has at most %d parameters",
                             SWG_MAX_SET_PARAMETERS);
    SWG_NEED(in->set.parameters = swg_arena_texts(in->arena, names, in->set.n_parameters));
    SWG_TRY(read_column(in, "central", &central));
    for (size_t p = 0; p < in->set.n_parameters; p++) {
        for (size_t q = 0; q < p; q++)
            if (swg_same(names[p], names[q]))
                return swg_node_fail(&list->items[p], SWAGE_INVALID, "%s is named twice", names[p]);
        SWG_TRY(set_central(in, &list->items[p], central[p]));
    }
    return SWAGE_OK;
}

/* The covariance that `errors` and any `correlation` make. */
static swage_status read_errors(const set_reader *in, double **covariance) {
    const swg_node *correlation = swg_member(in->root, "correlation");
    size_t n = in->set.n_parameters;
    double *errors, *correlations = NULL;
    SWG_TRY(read_column(in, "errors", &errors));
    if (correlation)
        SWG_TRY(read_matrix(in, correlation, n, &n, &correlations));
    SWG_NEED(*covariance = SWG_NEW(in->arena, double, n *n));
    for (size_t k = 0; k < n * n; k++) {
        const bool is_diagonal = k / n == k % n;
        const double rho = correlations ? correlations[k] : is_diagonal;
        if (errors[k % n] < 0 || (is_diagonal && fabs(rho - 1) > 1e-6))
            return swg_node_fail(swg_member(in->root, "errors"), SWAGE_INVALID,
                                 "errors cannot be negative, and correlations have 1 on their "
                                 "diagonal; see parameter %zu",
                                 k % n + 1);
        (*covariance)[k] = rho * errors[k / n] * errors[k % n];
    }
    return SWAGE_OK;
}

static swage_status read_spread(set_reader *in) {
    const swg_node *directions = swg_member(in->root, "directions");
    const swg_node *covariance = swg_member(in->root, "covariance");
    const bool has_errors = swg_member(in->root, "errors") || swg_member(in->root, "correlation");
    size_t n = in->set.n_parameters;
    double *numbers = NULL;
    if (covariance && has_errors)
        return swg_node_fail(covariance, SWAGE_INVALID, "give a covariance or errors, not both");
    if (directions)
        SWG_TRY(read_matrix(in, directions, n, &in->set.n_directions, &numbers));
    else if (covariance)
        SWG_TRY(read_matrix(in, covariance, n, &n, &numbers));
    else if (has_errors)
        SWG_TRY(read_errors(in, &numbers));
    else
        in->set.n_parameters = 0;
    *(directions ? &in->set.directions : &in->set.covariance) = numbers;
    return SWAGE_OK;
}

/* Joins the texts of a key, each after `before` and ended by `after`. */
static swage_status join(const set_reader *in, const char *key, const char *before,
                         const char *after, const char **joined) {
    const char **texts;
    size_t n;
    SWG_TRY(swg_node_texts(swg_member(in->root, key), &in->card->arena, &texts, &n));
    swg_text text = {0};
    for (size_t i = 0; i < n; i++)
        swg_text_printf(&text, "%s%s%s", before, texts[i], after);
    *joined = text.failed ? NULL : swg_arena_text(in->arena, n ? text.at : "");
    swg_text_release(&text);
    return *joined ? SWAGE_OK : swg_no_memory();
}

static swage_status read_papers(set_reader *in, swage_plugin *plugin) {
    const char **numbers;
    SWG_TRY(swg_node_texts(swg_member(in->root, "arxiv"), &in->card->arena, &numbers,
                           &plugin->n_citations));
    swage_citation *citations = SWG_NEW(in->arena, swage_citation, plugin->n_citations);
    SWG_NEED(plugin->citations = citations);
    for (size_t i = 0; i < plugin->n_citations; i++) {
        SWG_NEED(citations[i].key = swg_arena_printf(in->arena, "arXiv:%s", numbers[i]));
        citations[i].arxiv = citations[i].key + strlen("arXiv:");
    }
    return join(in, "arxiv", "arXiv:", " ", &in->set.cite);
}

static void digest_node(swg_digest *digest, const swg_node *node) {
    swg_digest_add(digest, swg_or_empty(node->key), strlen(swg_or_empty(node->key)) + 1);
    swg_digest_add(digest, node->text, strlen(node->text) + 1);
    SWG_EACH_NODE(item, node)
        digest_node(digest, item);
    swg_digest_add(digest, "\n", 1);
}

static swage_status read_names(set_reader *in) {
    /* The last keys say where the numbers are from, and are for people. */
    static const char *const keys[] = {
        "prefix", "name",        "form",       "constants", "parameters",   "central", "covariance",
        "errors", "correlation", "directions", "scale",     "help",         "notes",   "arxiv",
        "status", "source",      "masses",     "chi2",      "input_points", "dof",     NULL};
    SWG_TRY(swg_expect_keys(in->root, "a set of form factors", keys));
    SWG_TRY(read_text(in, "prefix", true, &in->set.prefix));
    SWG_TRY(read_text(in, "name", true, &in->set.name));
    SWG_TRY(read_text(in, "form", true, &in->set.form));
    SWG_TRY(read_text(in, "status", false, &in->set.help));
    SWG_TRY(read_text(in, "help", false, &in->set.help));
    SWG_TRY(swg_node_number(swg_member(in->root, "scale"), &in->set.scale));
    if (in->set.scale < 0 || strchr(in->set.form, '_'))
        return swg_node_fail(in->root, SWAGE_INVALID,
                             "a set's scale is not negative, and its form has no '_'");
    return join(in, "notes", "", "\n", &in->set.notes);
}

/* The version of the plugin is a digest of the set, so `*is_known` can say if it is here already.
 */
static swage_status check_name(const set_reader *in, const char *version, bool *is_known) {
    const swg_registry *registry = in->card->run->registry;
    const char *varied = swg_arena_printf(&in->card->arena, "%sVar", in->set.name);
    SWG_NEED(varied);
    const swg_parametrization *old =
        swg_registry_parametrization(registry, in->set.prefix, in->set.name);
    old = old ? old : swg_registry_parametrization(registry, in->set.prefix, varied);
    *is_known = old && swg_same(old->module->version, version);
    if (old && !*is_known)
        return swg_node_fail(in->root, SWAGE_INVALID,
                             "%s has a class %s already, from %s; give the set another name",
                             old->prefix, old->name, old->module->path);
    return SWAGE_OK;
}

static swage_status add_plugin(set_reader *in, const char *version) {
    static const swage_plugin_sizes sizes = {.size = sizeof sizes,
                                             .plugin = sizeof(swage_plugin),
                                             .citation = sizeof(swage_citation),
                                             .ff_value = sizeof(swage_ff_value),
                                             .ff_set = sizeof(swage_ff_set)};
    for (size_t o = 0; o < in->form->parametrization->type->n_options; o++)
        if (in->values[o].name)
            in->values[in->set.n_values++] = in->values[o];
    in->set.values = in->values;
    /* The registry copies these structs, and keeps only what they point to. */
    swage_plugin plugin = {.abi = SWAGE_PLUGIN_ABI,
                           .sizes = &sizes,
                           .name = swg_arena_printf(in->arena, "set %s", in->set.name),
                           .version = version,
                           .sets = (const swage_ff_set *[]){&in->set, NULL}};
    SWG_NEED(plugin.name);
    SWG_TRY(read_papers(in, &plugin));
    return swg_at(in->root, swage_add_plugin(in->card->run, &plugin, in->root->file));
}

swage_status swg_read_set(swg_card *card, const swg_node *set) {
    set_reader in = {.card = card, .root = set, .arena = &card->run->arena};
    SWG_TRY(read_names(&in));
    swg_digest digest = {0};
    digest_node(&digest, set);
    const char *version = swg_arena_printf(in.arena, "%016" PRIx64, swg_digest_value(&digest));
    SWG_NEED(version);
    bool is_known;
    SWG_TRY(check_name(&in, version, &is_known));
    if (is_known)
        return SWAGE_OK;
    swg_class *form;
    SWG_TRY(swg_at(swg_member(set, "form"),
                   swg_get_class(card->run, in.set.prefix, in.set.form, &form)));
    in.form = form;
    SWG_TRY(read_constants(&in));
    SWG_TRY(read_parameters(&in));
    SWG_TRY(read_spread(&in));
    return add_plugin(&in, version);
}
