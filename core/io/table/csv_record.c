/* Records and cells, after RFC 4180. A quote has a meaning only at the start of a cell. */
#include "base/system.h"
#include "io/table/csv.h"

static bool is_padding(char c, char delimiter) {
    return c == ' ' || (c == '\t' && delimiter != '\t');
}

static const char *after_padding(const char *at, char delimiter) {
    while (is_padding(*at, delimiter))
        at++;
    return at;
}

/* The length of the space that a text starts with: also no-break spaces, and the byte-order mark
 * of a file that was appended. */
static size_t space_at(const char *at, size_t n) {
    static const char *const wide[] = {"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B", "\xEF\xBB\xBF"};
    if ((unsigned char)*at < 0x80)
        return *at == ' ' || *at == '\t' || *at == '\n' || *at == '\x1A';
    for (size_t i = 0; i < SWAGE_COUNT(wide); i++)
        if (n >= strlen(wide[i]) && !memcmp(at, wide[i], strlen(wide[i])))
            return strlen(wide[i]);
    return 0;
}

static size_t space_before(const char *end, size_t n) {
    for (size_t length = 1; length <= 3 && length <= n; length++)
        if (space_at(end - length, length) == length)
            return length;
    return 0;
}

static inline void trim(swg_cell *cell) {
    size_t n = 0;
    while (cell->at < cell->end && (signed char)*cell->at <= ' ' &&
           (n = space_at(cell->at, (size_t)(cell->end - cell->at))))
        cell->at += n;
    while (cell->at < cell->end && (signed char)cell->end[-1] <= ' ' &&
           (n = space_before(cell->end, (size_t)(cell->end - cell->at))))
        cell->end -= n;
}

/* The quote that closes the one at `at`, or NULL. */
static const char *closing_quote(const char *at, const char *end) {
    while ((at = memchr(at + 1, '"', (size_t)(end - at - 1))) && at + 1 < end && at[1] == '"')
        at++;
    return at;
}

swage_status swg_csv_refuse_long_line(void) {
    return swg_fail(SWAGE_LIMIT,
                    "the row is longer than the limit of %d bytes: drop the columns that are not "
                    "needed, or close a quote that is left open",
                    SWG_CSV_MAX_LINE);
}

static const char *unquoted_end(const char *at, const char *line_end, char delimiter) {
    if (delimiter == ' ') {
        while (at < line_end && !is_padding(*at, delimiter))
            at++;
        return at;
    }
    const char *stop = memchr(at, delimiter, (size_t)(line_end - at));
    return stop ? stop : line_end;
}

swage_status swg_csv_split(const char *at, const char *end, char delimiter,
                           swg_csv_record *record) {
    const char *const start = at, *line_end = swg_find_newline(at);
    record->cells.n = record->filled = 0;
    for (record->lines = 1;; at++) {
        at = after_padding(at, delimiter);
        swg_cell cell = {.at = at, .quoted = *at == '"'};
        if (cell.quoted) {
            cell.end = closing_quote(cell.at++, end);
            if (!cell.end)
                return end - start > SWG_CSV_MAX_LINE
                           ? swg_csv_refuse_long_line()
                           : swg_fail(SWAGE_INVALID, "the quote of cell %zu is never closed",
                                      record->cells.n + 1);
            for (; line_end < cell.end; line_end = swg_find_newline(line_end + 1))
                record->lines++;
            at = delimiter == ' ' ? cell.end + 1 : after_padding(cell.end + 1, delimiter);
            if (at != unquoted_end(at, line_end, delimiter))
                return swg_fail(SWAGE_INVALID,
                                "cell %zu goes on after its closing quote; a quote within quotes "
                                "is written twice",
                                record->cells.n + 1);
        } else {
            cell.end = at = unquoted_end(at, line_end, delimiter);
        }
        if (line_end - start > SWG_CSV_MAX_LINE)
            return swg_csv_refuse_long_line();
        if (record->cells.n == SWG_CSV_MAX_COLUMNS)
            return swg_fail(SWAGE_LIMIT,
                            "the row has more than the limit of %d columns: drop those that are "
                            "not needed",
                            SWG_CSV_MAX_COLUMNS);
        trim(&cell);
        SWG_NEED(SWG_PUSH(record->cells, cell));
        record->filled = cell.at < cell.end ? record->cells.n : record->filled;
        if (at == line_end)
            break;
    }
    record->next = line_end + 1;
    return SWAGE_OK;
}

static bool starts_cell(const char *start, const char *quote, char delimiter) {
    while (delimiter != ' ' && quote > start && is_padding(quote[-1], delimiter))
        quote--;
    return quote == start || quote[-1] == '\n' || quote[-1] == delimiter ||
           is_padding(quote[-1], delimiter);
}

const char *swg_csv_record_end(const char *start, const char *least, const char *end,
                               char delimiter) {
    const char *newline = NULL;
    for (const char *at = start; at < end && least < end;) {
        if (!newline || newline < at) {
            const char *from = at > least ? at : least;
            newline = memchr(from, '\n', (size_t)(end - from));
            if (!newline)
                return NULL;
        }
        const char *quote = memchr(at, '"', (size_t)(newline - at));
        if (!quote)
            return newline + 1;
        at = starts_cell(start, quote, delimiter) ? closing_quote(quote, end) : quote;
        if (!at)
            return NULL;
        at++;
    }
    return NULL;
}

char *swg_cell_text(swg_cell cell, swg_arena *arena) {
    char *text = swg_arena_take(arena, (size_t)(cell.end - cell.at) + 1), *to = text;
    if (!text)
        return NULL;
    for (const char *at = cell.at; at < cell.end; at += 1 + (cell.quoted && *at == '"'))
        *to++ = *at;
    *to = 0;
    return text;
}
