#include "weights_file.h"

#include <strings.h>
#define ZLIB_CONST
#include <zlib.h>

#include "../guard.h"
#include "../python.h"
#include "../weights.h"

/* ---- Names ---- */

static bool ends_with(const char *path, size_t length, const char *suffix) {
    const size_t n = strlen(suffix);
    return length >= n && strncasecmp(path + length - n, suffix, n) == 0;
}

static bool has_suffix(const char *path, const char *suffix) {
    return ends_with(path, strlen(path), suffix);
}

/* The length of a file's name without .gz and one more suffix. */
static size_t stem_length(const char *name, size_t length) {
    length -= ends_with(name, length, ".gz") ? strlen(".gz") : 0;
    size_t dot = length;
    while (dot > 1 && name[dot - 1] != '.')
        dot--;
    return dot > 1 ? dot - 1 : length;
}

/* Returns the pattern with an input's {name}, {dir} and {n}, for the caller to free. */
static char *fill_in(const char *pattern, const char *input, size_t index) {
    size_t length = 0, size = 0;
    swage_identify_table(input, &length);
    size_t name = length;
    while (name > 0 && input[name - 1] != '/')
        name--;
    char *path = NULL;
    FILE *stream = cli_need(open_memstream(&path, &size));
    for (const char *at = pattern; *at; at++) {
        if (!strncmp(at, "{name}", strlen("{name}")))
            fwrite(input + name, 1, stem_length(input + name, length - name), stream);
        else if (!strncmp(at, "{dir}", strlen("{dir}")))
            fprintf(stream, "%.*s", name > 1 ? (int)name - 1 : 1, name ? input : ".");
        else if (!strncmp(at, "{n}", strlen("{n}")))
            fprintf(stream, "%zu", index);
        else {
            putc(*at, stream);
            continue;
        }
        at = strchr(at, '}');
    }
    return cli_need(fclose(stream) == 0 ? path : NULL);
}

static const char *last_part(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static void refuse_repeats(char *const *paths, size_t n) {
    for (size_t i = 0; i < n; i++)
        for (size_t k = 0; k < i; k++)
            if (!strcmp(last_part(paths[i]), last_part(paths[k])) &&
                (!strcmp(paths[i], paths[k]) || cli_same_output(paths[i], paths[k])))
                cli_bad_usage("two inputs would have their weights in %s; put {n}, the number of "
                              "the input, in its name",
                              paths[i]);
}

cli_weights_file cli_name_weights(const char *pattern, const char *const *inputs, size_t n) {
    if (!pattern)
        return (cli_weights_file){0};
    const bool for_each =
        strstr(pattern, "{name}") || strstr(pattern, "{dir}") || strstr(pattern, "{n}");
    cli_weights_file file = {.n_paths = for_each ? n : 1,
                             .format = has_suffix(pattern, ".root")      ? SWAGE_TABLE_ROOT
                                       : has_suffix(pattern, ".parquet") ? SWAGE_TABLE_PARQUET
                                                                         : SWAGE_TABLE_NONE};
    file.paths = cli_zeros(file.n_paths, sizeof *file.paths);
    for (size_t i = 0; i < file.n_paths; i++)
        file.paths[i] = fill_in(pattern, inputs[i], i);
    refuse_repeats(file.paths, file.n_paths);
    return file;
}

/* ---- CSV ---- */

enum { GZIP_WINDOW = 15 + 16 /* the second number asks for gzip's frame */, GZIP_MEMORY = 8 };

static swage_status compress_some(cli_weights_file *file, const char *bytes, size_t size,
                                  int flush) {
    z_stream *gzip = file->gzip;
    unsigned char packed[1 << 14];
    swage_status status = SWAGE_OK;
    gzip->next_in = (const unsigned char *)bytes;
    gzip->avail_in = (unsigned)size;
    do {
        gzip->next_out = packed;
        gzip->avail_out = sizeof packed;
        deflate(gzip, flush);
        status = swage_output_write(file->output, packed, sizeof packed - gzip->avail_out);
    } while (status == SWAGE_OK && gzip->avail_out == 0);
    return status;
}

static swage_status put(cli_weights_file *file, const char *bytes, size_t size) {
    return file->gzip ? compress_some(file, bytes, size, Z_NO_FLUSH)
                      : swage_output_write(file->output, bytes, size);
}

static swage_status open_csv(cli_weights_file *file) {
    const swage_status status = swage_output_open(file->paths[file->present], &file->output);
    if (file->gzip)
        deflateReset(file->gzip);
    return status == SWAGE_OK ? put(file, file->header, strlen(file->header)) : status;
}

static swage_status commit_csv(cli_weights_file *file) {
    swage_status status = file->gzip ? compress_some(file, "", 0, Z_FINISH) : SWAGE_OK;
    if (status == SWAGE_OK)
        status = swage_output_commit(file->output);
    cli_discard_weights(file);
    return status;
}

static void start_csv(cli_weights_file *file, const swage_run *run, const swage_sheet *sheet) {
    file->header = cli_weights_header(run, sheet);
    if (has_suffix(file->paths[0], ".gz")) {
        file->gzip = cli_zeros(1, sizeof *file->gzip);
        if (deflateInit2(file->gzip, Z_BEST_SPEED, Z_DEFLATED, GZIP_WINDOW, GZIP_MEMORY,
                         Z_DEFAULT_STRATEGY) != Z_OK)
            cli_fail("out of memory");
    }
    cli_check(open_csv(file));
}

const char *cli_write_csv(cli_weights_file *file, const char *lines, size_t size) {
    return put(file, lines, size) == SWAGE_OK ? NULL : swage_error();
}

/* ---- ROOT and Parquet ---- */

static void start_child(cli_weights_file *file, const swage_run *run, const swage_sheet *sheet) {
    cli_start_child(&file->child, "write", cli_modules_for(file->format));
    cJSON *start = cJSON_CreateObject();
    cJSON_AddItemToObject(
        start, "paths",
        cJSON_CreateStringArray((const char *const *)file->paths, (int)file->n_paths));
    cJSON *names = cJSON_AddArrayToObject(start, "names");
    for (const swage_sheet_column *column; (column = swage_sheet_column_at(sheet, file->n_columns));
         file->n_columns++)
        cJSON_AddItemToArray(names, cJSON_CreateString(column->name));
    cJSON *ids = cJSON_AddArrayToObject(start, "ids");
    for (size_t k = 0; swage_id_column(run, k); k++)
        cJSON_AddItemToArray(ids, cJSON_CreateString(swage_id_column(run, k)));
    if (!cli_tell_child(&file->child, start, NULL, 0) || !cli_hear_child(&file->child))
        cli_fail("%s", file->child.error);
}

static void add_reasons(cJSON *message, const swage_rows *rows) {
    cJSON *reasons = cJSON_AddArrayToObject(message, "reasons");
    for (size_t i = 0; i < rows->n; i++) {
        if (!rows->reasons[i])
            continue;
        cJSON *pair = cJSON_CreateArray();
        cJSON_AddItemToArray(pair, cJSON_CreateNumber((double)i));
        cJSON_AddItemToArray(pair, cJSON_CreateStringReference(rows->reasons[i]));
        cJSON_AddItemToArray(reasons, pair);
    }
}

/* Returns where the parts end. */
static cli_part *add_ids(cJSON *message, const swage_rows *rows, cli_part *part) {
    cJSON *forms = cJSON_AddArrayToObject(message, "ids");
    for (const swage_column *id = rows->ids; rows->n_ids && id < rows->ids + rows->n_ids; id++) {
        cJSON *form = cJSON_CreateArray();
        cJSON_AddItemToArray(form, cJSON_CreateString(id->name));
        cJSON_AddItemToArray(form, cJSON_CreateNumber(id->type));
        cJSON_AddItemToArray(form, cJSON_CreateNumber((double)id->n_values));
        cJSON_AddItemToArray(form, cJSON_CreateBool(id->offsets != NULL));
        cJSON_AddItemToArray(forms, form);
        if (id->offsets)
            *part++ = (cli_part){id->offsets, (rows->n + 1) * sizeof *id->offsets};
        *part++ = (cli_part){id->values, id->n_values * swage_cell_size(id->type)};
    }
    return part;
}

static bool send_rows(cli_weights_file *file, const swage_rows *rows, const char *tree) {
    cJSON *message = cJSON_CreateObject();
    cJSON_AddStringToObject(message, "do", "add");
    cJSON_AddStringToObject(message, "tree", tree);
    cJSON_AddNumberToObject(message, "input", (double)rows->input);
    cJSON_AddNumberToObject(message, "rows", (double)rows->n);
    cJSON_AddBoolToObject(message, "last", rows->last);
    cJSON_AddBoolToObject(message, "typed", rows->ids_have_types);
    add_reasons(message, rows);
    cli_part *parts = cli_zeros(file->n_columns + 1 + 2 * rows->n_ids, sizeof *parts), *end = parts;
    for (size_t k = 0; k < file->n_columns; k++)
        *end++ = (cli_part){rows->values + k * rows->stride, rows->n * sizeof(double)};
    *end++ = (cli_part){rows->outcomes, rows->n};
    end = add_ids(message, rows, end);
    const bool sent = cli_tell_child(&file->child, message, parts, (size_t)(end - parts));
    free(parts);
    return sent;
}

/* ---- Any format ---- */

void cli_open_weights(cli_weights_file *file, const swage_run *run, const swage_sheet *sheet) {
    if (cli_weights_are_csv(file))
        start_csv(file, run, sheet);
    else if (file->n_paths)
        start_child(file, run, sheet);
}

const char *cli_write_rows(cli_weights_file *file, const swage_rows *rows, const char *tree) {
    if (file->format != SWAGE_TABLE_NONE)
        return send_rows(file, rows, tree) ? NULL : file->child.error;
    if (!rows->last || file->present + 1 >= file->n_paths)
        return NULL;
    file->present++;
    return commit_csv(file) == SWAGE_OK && open_csv(file) == SWAGE_OK ? NULL : swage_error();
}

void cli_commit_weights(cli_weights_file *file) {
    if (cli_weights_are_csv(file))
        cli_check(commit_csv(file));
    if (file->format == SWAGE_TABLE_NONE)
        return;
    cJSON *message = cJSON_CreateObject();
    cJSON_AddStringToObject(message, "do", "commit");
    if (!cli_tell_child(&file->child, message, NULL, 0) || !cli_hear_child(&file->child))
        cli_fail("%s", file->child.error);
}

void cli_discard_weights(cli_weights_file *file) {
    swage_output_free(file->output);
    file->output = NULL;
}

void cli_weights_file_release(cli_weights_file *file) {
    cli_discard_weights(file);
    cli_end_child(&file->child);
    if (file->gzip)
        deflateEnd(file->gzip);
    for (size_t i = 0; i < file->n_paths; i++)
        free(file->paths[i]);
    free(file->paths);
    free(file->gzip);
    free(file->header);
    *file = (cli_weights_file){0};
}
