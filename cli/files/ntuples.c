#include "ntuples.h"

#include "../python.h"

static cJSON *new_request(const char *what, const swage_column_need *needs, size_t n) {
    cJSON *request = cJSON_CreateObject();
    cJSON_AddStringToObject(request, "do", what);
    cJSON *list = cJSON_AddArrayToObject(request, "needs");
    for (size_t i = 0; i < n; i++) {
        cJSON *need = cJSON_CreateArray();
        cJSON_AddItemToArray(need, cJSON_CreateString(needs[i].name));
        cJSON_AddItemToArray(need, cJSON_CreateNumber(needs[i].use));
        cJSON_AddItemToArray(list, need);
    }
    return request;
}

static void note_tree(cli_ntuples *ntuples, const char *path, const char *tree) {
    for (size_t i = 0; i < ntuples->n_inputs; i++)
        if (!ntuples->trees[i] && !strcmp(ntuples->inputs[i], path))
            ntuples->trees[i] = cli_format("%s", tree);
}

static swage_status open_file(void *context, const char *path, const swage_column_need *needs,
                              size_t n, swage_table_file *file) {
    cli_ntuples *ntuples = context;
    cJSON *request = new_request("open", needs, n);
    cJSON_AddStringToObject(request, "path", path);
    ntuples->is_reading = false;
    if (!cli_tell_child(&ntuples->child, request, NULL, 0) || !cli_hear_child(&ntuples->child))
        return SWAGE_IO;
    const cJSON *answer = ntuples->child.answer, *names = cli_member(answer, "columns"), *name;
    free(ntuples->names);
    ntuples->names = cli_zeros((size_t)cJSON_GetArraySize(names), sizeof *ntuples->names);
    cJSON_ArrayForEach(name, names) { ntuples->names[file->n_columns++] = name->valuestring; }
    file->name = cli_json_text(answer, "name");
    file->columns = ntuples->names;
    file->n_rows = (uint64_t)cli_json_value(answer, "rows");
    file->bytes = (uint64_t)cli_json_value(answer, "size");
    file->identity = strtoull(cli_json_text(answer, "identity"), NULL, 10);
    note_tree(ntuples, path, cli_json_text(answer, "tree"));
    return SWAGE_OK;
}

/* A form is the type, the number of values, and whether offsets come before them. Returns where the
 * next column starts in the message's bytes. */
static size_t place_column(const cli_child *child, const cJSON *form, size_t n_rows, size_t at,
                           swage_column *column) {
    column->type = (swage_cell_type)cJSON_GetNumberValue(cJSON_GetArrayItem(form, 0));
    column->n_values = (size_t)cJSON_GetNumberValue(cJSON_GetArrayItem(form, 1));
    column->offsets = NULL;
    if (cJSON_IsTrue(cJSON_GetArrayItem(form, 2))) {
        column->offsets = (const int64_t *)(const void *)(child->content + at);
        at += (n_rows + 1) * sizeof(int64_t);
    }
    column->values = child->content + at;
    return at + cli_padded(column->n_values * swage_cell_size(column->type));
}

static swage_status next_piece(void *context, const swage_column_need *needs, size_t n,
                               const swage_table **piece) {
    cli_ntuples *ntuples = context;
    cli_child *child = &ntuples->child;
    if (!ntuples->is_reading) {
        cJSON *request = new_request("read", needs, n);
        cJSON_AddNumberToObject(request, "threads", ntuples->threads);
        if (!cli_tell_child(child, request, NULL, 0))
            return SWAGE_IO;
        free(ntuples->columns);
        ntuples->columns = cli_zeros(n, sizeof *ntuples->columns);
        ntuples->is_reading = true;
    }
    if (!cli_hear_child(child))
        return SWAGE_IO;
    swage_table *table = &ntuples->piece;
    *table = (swage_table){.size = sizeof *table,
                           .columns = ntuples->columns,
                           .n_rows = (size_t)cli_json_value(child->answer, "rows")};
    size_t at = 0;
    const cJSON *form;
    cJSON_ArrayForEach(form, cli_member(child->answer, "columns")) {
        if (table->n_columns < n)
            at =
                place_column(child, form, table->n_rows, at, &ntuples->columns[table->n_columns++]);
    }
    if (at != child->size)
        cli_fail("the command and its Python package are of different builds; install both again");
    *piece = table;
    return SWAGE_OK;
}

static const char *last_error(void *context) { return ((cli_ntuples *)context)->child.error; }

void cli_read_ntuples(cli_ntuples *ntuples, swage_run *run, const char *const *inputs, size_t n,
                      bool reads_ids) {
    unsigned needs = 0;
    for (size_t i = 0; i < n; i++)
        needs |= cli_modules_for(swage_identify_table(inputs[i], NULL));
    if (!needs)
        return;
    ntuples->inputs = inputs;
    ntuples->n_inputs = n;
    ntuples->trees = cli_zeros(n, sizeof *ntuples->trees);
    cli_start_child(&ntuples->child, "read", needs);
    const swage_table_reader reader = {.size = sizeof reader,
                                       .context = ntuples,
                                       .reads_ids = reads_ids,
                                       .open = open_file,
                                       .next = next_piece,
                                       .error = last_error};
    cli_check(swage_set_table_reader(run, &reader));
}

const char *cli_tree_of(const cli_ntuples *ntuples, size_t input) {
    return input < ntuples->n_inputs && ntuples->trees[input] ? ntuples->trees[input] : "";
}

cJSON *cli_describe_ntuple(cli_ntuples *ntuples, const char *path) {
    cJSON *request = new_request("describe", NULL, 0);
    cJSON_AddStringToObject(request, "path", path);
    if (!cli_tell_child(&ntuples->child, request, NULL, 0) || !cli_hear_child(&ntuples->child))
        cli_fail("%s: %s", path, ntuples->child.error);
    return cJSON_Duplicate(ntuples->child.answer, true);
}

void cli_ntuples_release(cli_ntuples *ntuples) {
    cli_end_child(&ntuples->child);
    for (size_t i = 0; i < ntuples->n_inputs; i++)
        free(ntuples->trees[i]);
    free(ntuples->trees);
    free(ntuples->names);
    free(ntuples->columns);
    *ntuples = (cli_ntuples){0};
}
