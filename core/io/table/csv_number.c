/* The numbers in cells, as programs and spreadsheets write them. */
#include <math.h>

#include "base/number.h"
#include "io/table/csv.h"

enum { LONGEST_NUMBER = 128, SHOWN = 40 };

static const char MINUS_SIGN[] = "\xE2\x88\x92";

static size_t length_of(swg_cell cell) { return (size_t)(cell.end - cell.at); }

static bool has(swg_cell cell, char c) { return memchr(cell.at, c, length_of(cell)) != NULL; }

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

/* In any case and any locale. */
static bool is_word(swg_cell cell, const char *word) {
    for (; cell.at < cell.end && *word; cell.at++, word++)
        if (swg_lower(*cell.at) != *word)
            return false;
    return cell.at == cell.end && !*word;
}

static bool read_word(swg_cell cell, double *value) {
    static const struct {
        const char *word;
        double value;
    } words[] = {{"", NAN},     {"true", 1},   {"false", 0}, {"yes", 1},
                 {"no", 0},     {"na", NAN},   {"n/a", NAN}, {"#n/a", NAN},
                 {"<na>", NAN}, {"null", NAN}, {"none", NAN}};
    for (size_t i = 0; i < SWAGE_COUNT(words); i++)
        if (is_word(cell, words[i].word)) {
            *value = words[i].value;
            return true;
        }
    return false;
}

/* With that decimal mark and not the other, and with either minus sign. */
static bool read_marked(swg_cell cell, char decimal, double *value) {
    char text[LONGEST_NUMBER];
    size_t n = 0;
    if (length_of(cell) >= sizeof text || (decimal == ',' && has(cell, '.')))
        return false;
    for (const char *at = cell.at; at < cell.end; at++) {
        const bool minus = cell.end - at >= 3 && !memcmp(at, MINUS_SIGN, 3);
        text[n++] = (char)(minus ? '-' : *at == ',' && decimal == ',' ? '.' : *at);
        at += minus ? 2 : 0;
    }
    return n > 0 && swg_parse_double(text, text + n, value) == text + n;
}

char swg_cell_decimal(swg_cell cell) {
    const char mark = has(cell, ',') ? ',' : '.';
    const char *at = memchr(cell.at, mark, length_of(cell));
    double value = 0;
    if (!at || !read_marked(cell, mark, &value))
        return 0;
    const bool may_group = fabs(value) >= 1 && fabs(value) < 1000 && cell.end - at == 4 &&
                           is_digit(at[1]) && is_digit(at[2]) && is_digit(at[3]);
    return (char)(may_group ? 0 : mark);
}

static const char *hint_for(swg_cell cell, char decimal) {
    double value = 0;
    if (decimal == ',' && read_marked(cell, '.', &value))
        return ": the table has decimal commas, so save it with those alone and with no thousands "
               "separators";
    if (decimal == '.' && read_marked(cell, ',', &value))
        return ": the table has decimal points, so save it with those alone and with no thousands "
               "separators";
    if (read_marked(cell, ',', &value))
        return ": its comma may be a decimal mark or group thousands. If it is the former, write "
               "Decimal: comma in the card's Columns";
    const bool starts_well = is_digit(cell.at[*cell.at == '-' && length_of(cell) > 1]);
    if (*cell.at == '[' || has(cell, ';'))
        return ": only Photons takes arrays";
    return starts_well ? ": save it with no thousands separators and no units" : "";
}

/* What it quotes has no control characters, and does not end within a character. */
static swage_status refuse(swg_cell cell, const char *wanted, const char *hint) {
    char shown[SHOWN + 1];
    size_t n = length_of(cell) < SHOWN ? length_of(cell) : SHOWN;
    while (n > 0 && n < length_of(cell) && (cell.at[n] & 0xC0) == 0x80)
        n--;
    for (size_t i = 0; i < n; i++)
        shown[i] = (char)((unsigned char)cell.at[i] < ' ' ? '?' : cell.at[i]);
    shown[n] = 0;
    return swg_fail(SWAGE_INVALID, "'%s%s' is not %s%s", shown, n < length_of(cell) ? "..." : "",
                    wanted, hint);
}

static inline bool read_number(swg_cell cell, char decimal, double *value) {
    return (decimal != ',' && swg_parse_double(cell.at, cell.end, value) == cell.end) ||
           read_marked(cell, decimal, value);
}

swage_status swg_cell_number(swg_cell cell, char decimal, double *value) {
    if (read_number(cell, decimal, value) || read_word(cell, value))
        return SWAGE_OK;
    return refuse(cell, "a number", hint_for(cell, decimal));
}

static bool separates(char c, bool comma_does) {
    return c == ';' || c == ' ' || c == '|' || c == '\n' || c == '\t' || (c == ',' && comma_does);
}

swage_status swg_cell_array(swg_cell cell, char decimal, swg_numbers *values) {
    const swg_cell whole = cell;
    const bool bracketed = length_of(cell) >= 2 && ((*cell.at == '[' && cell.end[-1] == ']') ||
                                                    (*cell.at == '{' && cell.end[-1] == '}'));
    double value = 0;
    values->n = 0;
    if (is_word(cell, "nan") || (read_word(cell, &value) && isnan(value)))
        return SWAGE_OK;
    cell.at += bracketed;
    cell.end -= bracketed;
    /* To a spreadsheet an array is text, so it keeps its points where numbers get commas. */
    const bool comma_separates = bracketed || decimal == '.';
    if (bracketed || has(cell, '.'))
        decimal = '.';
    for (swg_cell item = {cell.at, cell.at, false}; item.end < cell.end; item.at = item.end) {
        while (item.at < cell.end && separates(*item.at, comma_separates))
            item.at++;
        for (item.end = item.at; item.end < cell.end && !separates(*item.end, comma_separates);)
            item.end++;
        if (item.at == item.end)
            break;
        if (!read_number(item, decimal, &value))
            return refuse(whole, "an array of numbers", ", such as 1.5;2 or [1.5, 2]");
        SWG_NEED(SWG_PUSH(*values, value));
    }
    return SWAGE_OK;
}
