/* HepMC3 and HepMC2 ASCII files: their listings, and where they can be cut.
 *
 * Every chunk but the first starts with an E line, and such a line tells its own version. So all
 * that a chunk needs from those before it is the place of the nominal weight. */
#include "io/hepmc/hepmc.h"

#include "base/system.h"
#include "run/run.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define EVENT_START "\nE "

enum { STEP = 4096, START_LENGTH = sizeof EVENT_START - 1 };

/* Where a text goes on after a prefix; NULL if it lacks that. */
static const char *after(const char *text, const char *prefix) {
    const size_t n = strlen(prefix);
    return strncmp(text, prefix, n) == 0 ? text + n : NULL;
}

/* Any of the files that were concatenated may start with a byte-order mark. */
static const char *after_blanks(const char *at, const char *blanks) {
    const char *after_mark = after(at, BYTE_ORDER_MARK);
    at = after_mark ? after_mark : at;
    return at + strspn(at, blanks);
}

static bool detect(const swage_run *run, const char *head, size_t n) {
    (void)run;
    (void)n;
    const char *at = after_blanks(head, " \t\r\n");
    while (*at == '#' && strchr(at, '\n'))
        at = after_blanks(strchr(at, '\n'), " \t\r\n");
    return after(at, "HepMC::") != NULL;
}

static swage_status refuse_long_line(void) {
    return swg_fail(SWAGE_LIMIT,
                    "the line is longer than the limit of %d bytes: drop the "
                    "attributes or weights that make it so",
                    SWG_HEPMC_MAX_LINE);
}

/* ---- Cutting ---- */

/* The whole events before a failure may have an earlier one, so they go first, as a chunk. The
 * failure comes again with the next. */
static swage_status cut_before_failure(swg_source *source, swg_chunk *chunk, swage_status status) {
    swg_text *bytes = &chunk->bytes;
    chunk->line = 1;
    for (size_t i = bytes->n; i-- > 0;) {
        if (bytes->at[i] != '\n')
            continue;
        if (after(bytes->at + i, EVENT_START) && status != SWAGE_NO_MEMORY)
            return swg_stream_put_back(source->stream, bytes, i + 1);
        chunk->line++;
    }
    return status;
}

swage_status swg_cut_between_events(swg_source *source, swg_chunk *chunk) {
    swg_text *bytes = &chunk->bytes;
    size_t searched = source->target, line_start = 0;
    for (size_t wanted = source->target + STEP;; wanted += STEP) {
        const size_t had = bytes->n;
        const swage_status status = swg_stream_fill(source->stream, bytes, wanted);
        if (status != SWAGE_OK)
            return cut_before_failure(source, chunk, status);
        const char *start = bytes->n > searched
                                ? swg_find_bytes(bytes->at + searched, bytes->n - searched,
                                                 EVENT_START, START_LENGTH)
                                : NULL;
        if (start)
            return swg_stream_put_back(source->stream, bytes, (size_t)(start - bytes->at) + 1);
        if (bytes->n < wanted)
            break;
        searched = bytes->n - START_LENGTH;
        const char *newline = swg_find_last_newline(bytes->at + had, bytes->n - had);
        line_start = newline ? (size_t)(newline - bytes->at) + 1 : line_start;
        if (bytes->n - line_start > SWG_HEPMC_MAX_LINE)
            return cut_before_failure(source, chunk, refuse_long_line());
        if (bytes->n > SWG_HEPMC_MAX_EVENT)
            return cut_before_failure(
                source, chunk,
                swg_fail(SWAGE_LIMIT,
                         "the event is longer than the limit of %d bytes: keep only "
                         "the b hadrons and their decays",
                         SWG_HEPMC_MAX_EVENT));
    }
    chunk->last = true;
    if (bytes->n == 0 || bytes->at[bytes->n - 1] != '\n')
        swg_text_append(bytes, "\n", 1);
    return bytes->failed ? swg_no_memory() : SWAGE_OK;
}

static bool starts_listing(const char *line) {
    const char *at = after_blanks(line, " \t\r");
    return after(at, "HepMC::Asciiv3-START_EVENT_LISTING") ||
           after(at, "HepMC::IO_GenEvent-START_EVENT_LISTING");
}

/* Returns the start of the last line that opens a listing, or NULL. This and the next function run
 * on one thread at a time, so they look for rare letters and not at every line. */
static const char *last_listing(const char *start, const char *end) {
    const char *found = NULL;
    for (const char *at = start; (at = memchr(at, 'H', (size_t)(end - at)));
         at = swg_find_newline(at)) {
        const char *newline = swg_find_last_newline(start, (size_t)(at - start));
        if (starts_listing(newline ? newline + 1 : start))
            found = newline ? newline + 1 : start;
    }
    return found;
}

/* Returns the place of the nominal weight after some whole lines. */
static size_t follow_names(const char *start, const char *end, size_t nominal) {
    const char *listing = last_listing(start, end);
    nominal = listing ? 0 : nominal;
    for (const char *at = listing ? listing : start; (at = memchr(at, 'W', (size_t)(end - at)));
         at = swg_find_newline(at)) {
        const swg_fields fields = {.at = at + 1, .end = end};
        if ((at == start || at[-1] == '\n') && (unsigned char)at[1] <= ' ' &&
            swg_has_weight_names(fields))
            nominal = swg_nominal_of_run(fields, NULL);
    }
    return nominal;
}

static swage_status cut(swg_source *source, swg_chunk *chunk) {
    SWG_TRY(swg_cut_between_events(source, chunk));
    chunk->inherited = source->passed_on;
    if (!chunk->last)
        source->passed_on =
            follow_names(chunk->bytes.at, chunk->bytes.at + chunk->bytes.n, chunk->inherited);
    return SWAGE_OK;
}

/* ---- Parsing ---- */

/* A comment of version 2 stands between listings, and lasts until the next marker. */
typedef enum part { OUTSIDE, COMMENT, HEADER, LISTING } part;

typedef struct reader {
    swg_hepmc_event event;
    part part;
} reader;

static bool is_open(const reader *r) { return r->part == HEADER || r->part == LISTING; }

static swage_status read_marker(reader *r, const char *at) {
    const char *key = after(at, "Asciiv3-") ? after(at, "Asciiv3-") : after(at, "IO_GenEvent-");
    const char *rest = key ? after(key, "END_EVENT_LISTING") : NULL;
    if (rest) {
        /* A file without a final newline may have had another appended. */
        r->part = after(after_blanks(rest, " \t\r"), "HepMC::Version") ? HEADER : OUTSIDE;
        return swg_hepmc_finish_event(&r->event);
    }
    const part before = r->part;
    if (after(at, "Version"))
        r->part = HEADER;
    else if (key && after(key, "START_EVENT_LISTING"))
        r->part = LISTING;
    else if (key && after(key, "COMMENT"))
        r->part = COMMENT;
    else
        return swg_fail(SWAGE_INVALID, "unknown HepMC marker: Swage reads the listings of the "
                                       "formats Asciiv3 and IO_GenEvent");
    r->event.nominal = 0;
    if (before == LISTING)
        return swg_fail(SWAGE_INVALID, "another file starts here, and the one before it is "
                                       "truncated: it has no END_EVENT_LISTING line");
    return SWAGE_OK;
}

static swage_status refuse_outside(void) {
    return swg_fail(SWAGE_INVALID,
                    "this line is outside START_EVENT_LISTING and END_EVENT_LISTING");
}

static swage_status read_other_line(reader *r, const char *at) {
    at = after_blanks(at, " \t\r");
    if (after(at, "HepMC::"))
        return read_marker(r, at + strlen("HepMC::"));
    if (after(at, "\x1f\x8b"))
        return swg_fail(SWAGE_INVALID, "gzip data follow plain text: files that are concatenated "
                                       "must all be compressed, or none");
    if (*at == '\n' || *at == '#' || (r->part == COMMENT && !after(at, "E ")))
        return SWAGE_OK;
    return r->part == LISTING ? swg_fail(SWAGE_INVALID, "this is no line of a HepMC event")
                              : refuse_outside();
}

static swage_status read_lines(reader *r, const char *at, const char *end, bool last) {
    for (; at < end; at++) {
        const char *const start = at;
        swage_status status = SWAGE_OK;
        const uint64_t line = ++r->event.line;
        /* A bare letter is a list of no weights, for example. */
        if (r->part == LISTING && *at >= 'A' && *at <= 'Z' && (unsigned char)at[1] <= ' ') {
            status = swg_hepmc_read_line(&r->event, &at, end);
        } else {
            status = read_other_line(r, at);
            at = swg_find_newline(at);
        }
        if (status == SWAGE_INVALID && last && at + 1 == end && r->event.line == line && is_open(r))
            break;
        SWG_TRY(status);
        if (at - start > SWG_HEPMC_MAX_LINE)
            return refuse_long_line();
    }
    if (last && is_open(r))
        return swg_fail(SWAGE_INVALID, "the file is truncated: it has no END_EVENT_LISTING line");
    if (!last && r->part != LISTING) {
        r->event.line++;
        return refuse_outside();
    }
    return swg_hepmc_finish_event(&r->event);
}

static swage_status parse(const swg_source *source, swg_chunk *chunk, swg_sink *sink) {
    reader r = {.event = {.sink = sink, .run = source->run, .nominal = chunk->inherited},
                .part = chunk->first ? OUTSIDE : LISTING};
    const swage_status status =
        read_lines(&r, chunk->bytes.at, chunk->bytes.at + chunk->bytes.n, chunk->last);
    chunk->line = r.event.line;
    swg_hepmc_release(&r.event);
    return status;
}

const swg_source_kind swg_hepmc_kind = {.detect = detect, .cut = cut, .parse = parse};
