/* Finds the header among a file's first lines, and with it the delimiter and the decimal mark. */
#include "base/system.h"
#include "io/table/csv.h"

enum {
    MAX_TITLE_LINES = 200,
    FIRST_LOOK = 128 << 10,
    LAST_LOOK = 2 * SWG_CSV_MAX_LINE + FIRST_LOOK,
    FOLDED_BYTES = 128,
    LISTED_BYTES = 1400
};

typedef struct candidate {
    const char *at, *next;
    char delimiter;
    size_t known, filled; /* cells that are needed columns; and that are not empty */
    uint64_t line, lines;
} candidate;

typedef struct finder {
    swg_csv *csv;
    swg_text text;
    const char *end; /* of its whole lines */
    swg_csv_record record;
    swg_map wanted; /* the needed names, in lower case */
    candidate best;
} finder;

typedef struct folded {
    char text[FOLDED_BYTES];
    size_t n;
} folded;

/* The start of a name is enough to tell a header. */
static void fold(const char *at, size_t n, folded *name) {
    for (name->n = 0; name->n < n && name->n < sizeof name->text; name->n++)
        name->text[name->n] = swg_lower(at[name->n]);
}

static bool is_wanted(const finder *f, const char *at, size_t n) {
    folded name;
    fold(at, n, &name);
    return swg_map_find(&f->wanted, name.text, name.n);
}

/* numpy.savetxt writes its header as a comment. */
static const char *after_hash(const finder *f, const char *at) {
    const size_t n = strcspn(at, ",;\t| \n");
    return *at == '#' && !is_wanted(f, at, n) ? at + 1 : at;
}

static swage_status try_line(finder *f, const char *at, uint64_t line, char delimiter) {
    at = after_hash(f, at);
    const swage_status status = swg_csv_split(at, f->end, delimiter, &f->record);
    if (status != SWAGE_OK) /* a title may have any quotes */
        return status == SWAGE_INVALID || delimiter == ' ' ? SWAGE_OK : status;
    candidate c = {at, f->record.next, delimiter, 0, 0, line, f->record.lines};
    SWG_EACH(cell, f->record.cells) {
        c.known += is_wanted(f, cell->at, (size_t)(cell->end - cell->at));
        c.filled += cell->at < cell->end && delimiter != ' ';
    }
    if (!f->best.at || c.known > f->best.known ||
        (c.known == 0 && f->best.known == 0 && c.filled > f->best.filled))
        f->best = c;
    return SWAGE_OK;
}

/* The first line with the most of the needed names; without any, with the most cells. */
static swage_status search(finder *f, swg_source *source) {
    f->best = (candidate){0};
    const char *at = f->text.at;
    for (uint64_t line = 1; at < f->end && line <= MAX_TITLE_LINES; line++) {
        source->lines = line;
        for (const char *delimiter = ",;\t| "; *delimiter; delimiter++)
            SWG_TRY(try_line(f, at, line, *delimiter));
        if (f->wanted.n && f->best.known >= f->wanted.n)
            break;
        at = swg_find_newline(at) + 1;
    }
    return SWAGE_OK;
}

/* Looks at the start of the file, and further if the header may not lie well within that. */
static swage_status find_header(finder *f, swg_source *source) {
    for (size_t look = FIRST_LOOK;; look = LAST_LOOK) {
        /* If the stream fails here, the rows meet that again, and can tell the line. */
        const swage_status status = swg_stream_fill(source->stream, &f->text, look);
        const bool is_all = f->text.n < look;
        if (is_all && status == SWAGE_OK && (!f->text.n || f->text.at[f->text.n - 1] != '\n')) {
            swg_text_append(&f->text, "\n", 1);
            f->csv->lacks_line_end = true;
        }
        SWG_NEED(!f->text.failed && f->text.at);
        const char *newline = swg_find_last_newline(f->text.at, f->text.n);
        if (!newline)
            SWG_TRY(status);
        f->end = newline ? newline + 1 : f->text.at;
        SWG_TRY(search(f, source));
        if (is_all || look == LAST_LOOK ||
            (f->best.at && f->best.known >= f->wanted.n && f->best.next < f->text.at + look / 8))
            break;
    }
    if (f->text.at + f->text.n - f->end > SWG_CSV_MAX_LINE && !f->best.known) {
        source->lines++;
        return swg_csv_refuse_long_line();
    }
    return f->best.at ? SWAGE_OK : swg_fail(SWAGE_INVALID, "the table has no header");
}

static swage_status keep_names(finder *f) {
    swg_csv *csv = f->csv;
    csv->delimiter = f->best.delimiter;
    SWG_TRY(swg_csv_split(f->best.at, f->end, csv->delimiter, &f->record));
    csv->n_names = f->record.filled;
    SWG_NEED(csv->names = SWG_NEW(&csv->arena, const char *, csv->n_names + 1));
    for (size_t i = 0; i < csv->n_names; i++)
        SWG_NEED(csv->names[i] = swg_cell_text(f->record.cells.at[i], &csv->arena));
    return SWAGE_OK;
}

static swage_status refuse_undescribed(const swg_csv *csv) {
    swg_text list = {0};
    size_t i = 0;
    for (; i < csv->n_names && list.n < LISTED_BYTES; i++)
        swg_text_printf(&list, "%s%.60s", i ? ", " : "", csv->names[i]);
    for (size_t k = 0; k < list.n; k++)
        list.at[k] = (char)((unsigned char)list.at[k] < ' ' ? '?' : list.at[k]);
    swg_set_error(
        "this is a table, so the card needs a Columns section that says where the "
        "particles are; 'swage info' takes it with --card. 'swage manual input' has the "
        "form, and share/swage/cards/lhcb-ntuple.yml is an example. The %zu columns are: %s%s",
        csv->n_names, swg_or_empty(list.at), i < csv->n_names ? ", ..." : "");
    swg_text_release(&list);
    return SWAGE_INVALID;
}

/* The first number that leaves no doubt decides. */
static char find_decimal(finder *f) {
    const swg_binding *binding = &f->csv->binding;
    swg_csv_record *record = &f->record;
    for (const char *at = f->best.next;
         at < f->end && swg_csv_split(at, f->end, f->csv->delimiter, record) == SWAGE_OK;
         at = record->next) {
        for (size_t k = 0; record->cells.n >= f->csv->n_names && k < binding->needs.n; k++) {
            const char mark = swg_cell_decimal(record->cells.at[binding->positions[k]]);
            if (mark && binding->needs.at[k].use == SWAGE_USE_VALUE)
                return mark;
        }
    }
    return 0;
}

static swage_status read_header(finder *f, swg_source *source) {
    swg_csv *csv = f->csv;
    const swg_columns *columns = swg_columns_of(source->run);
    if (columns)
        SWG_TRY(swg_list_needs(source->run, &csv->binding));
    SWG_EACH(need, csv->binding.needs) {
        folded name;
        fold(need->name, strlen(need->name), &name);
        SWG_TRY(swg_map_put(&f->wanted, name.text, name.n, need));
    }
    SWG_TRY(swg_stream_decode(source->stream));
    SWG_TRY(find_header(f, source));
    source->lines = columns ? f->best.line : 0;
    SWG_TRY(keep_names(f));
    if (!columns)
        return refuse_undescribed(csv);
    const swage_status status = swg_bind(&csv->binding, csv->names, csv->n_names, true);
    if (status == SWAGE_UNKNOWN && !f->best.known)
        swg_prefix_error("no header with any of the card's columns is in the first %d lines",
                         MAX_TITLE_LINES);
    SWG_TRY(status);
    csv->decimal = (char)(columns->decimal ? columns->decimal : find_decimal(f));
    source->lines += f->best.lines - 1;
    return swg_stream_put_back(source->stream, &f->text, (size_t)(f->best.next - f->text.at));
}

swage_status swg_csv_read_header(swg_source *source, swg_csv *csv) {
    finder f = {.csv = csv};
    const swage_status status = read_header(&f, source);
    swg_text_release(&f.text);
    SWG_RELEASE(f.record.cells);
    swg_map_release(&f.wanted);
    return status;
}
