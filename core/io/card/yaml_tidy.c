/* What editors, web pages and PDF files do to a card, undone before it is parsed. */
#include "base/decode.h"
#include "io/card/node.h"

typedef struct tidying {
    const char *file;
    unsigned line;
    const char *indent; /* of the last line that was not blank or a comment */
    size_t indent_length;
    swg_text *out;
} tidying;

/* The width of a tab does not matter as long as each line's indentation starts with the last one's,
 * or the other way round. */
static swage_status check_indent(tidying *t, const char *line, size_t length) {
    if (!line[length] || strchr("\n#", line[length]))
        return SWAGE_OK;
    if (memcmp(line, t->indent, length < t->indent_length ? length : t->indent_length) != 0)
        return swg_fail(SWAGE_INVALID,
                        "%s:%u: tabs and spaces are mixed in the indentation, so its depth is "
                        "unclear; indent with spaces alone",
                        t->file, t->line);
    t->indent = line;
    t->indent_length = length;
    return SWAGE_OK;
}

static swage_status not_text(const tidying *t, uint32_t code) {
    return swg_fail(SWAGE_INVALID,
                    "%s:%u: this is not a card: it has the control character 0x%02x, and a card is "
                    "plain text",
                    t->file, t->line, (unsigned)code);
}

/* Bytes of a legacy code page are harmless in a comment. Elsewhere the parser finds their mark. */
static swage_status put_rest(const tidying *t, const char *at, const char *end) {
    const bool has_quotes = at + strcspn(at, "'\"\n") < end;
    while (at < end) {
        uint32_t code;
        const size_t n = swg_utf8_character(at, &code);
        if (n && ((code < ' ' && code != '\t') || code == 0x7F))
            return not_text(t, code);
        if (!n || (code >= 0x80 && code < 0xA0) || code == 0x2028 || code == 0x2029 ||
            code == 0xFFFE || code == 0xFFFF)
            swg_text_append(t->out, SWG_BAD_CHARACTER, 3);
        else if (code == 0xA0 || (code == '\t' && !has_quotes))
            swg_text_append(t->out, " ", 1);
        else if (code != 0xFEFF && code != 0x200B) /* these have no width */
            swg_text_append(t->out, at, n);
        at += n ? n : 1;
    }
    return SWAGE_OK;
}

static swage_status put_lines(tidying *t, const char *at, const char *end) {
    for (; at < end; t->line++) {
        const char *stop = memchr(at, '\n', (size_t)(end - at));
        stop = stop ? stop : end;
        const size_t indent = strspn(at, " \t");
        SWG_TRY(check_indent(t, at, indent));
        /* Two columns put a tab's line under the first key of "- key". */
        for (size_t i = 0; i < indent; i++)
            swg_text_append(t->out, "  ", at[i] == '\t' ? 2 : 1);
        if (strncmp(at, "```", 3) != 0) /* the fence of a card that was copied from Markdown */
            SWG_TRY(put_rest(t, at + indent, stop));
        swg_text_append(t->out, "\n", 1);
        at = stop < end ? stop + 1 : end;
    }
    return SWAGE_OK;
}

swage_status swg_tidy_yaml(const void *bytes, size_t n, const char *file, swg_text *out) {
    if (n > SWG_MAX_CARD_BYTES)
        return swg_fail(SWAGE_LIMIT,
                        "%s:1: a card may have at most %d MiB; is this a file of events?", file,
                        SWG_MAX_CARD_BYTES >> 20);
    if (n >= 2 && !memcmp(bytes, "\x1F\x8B", 2))
        return swg_fail(SWAGE_INVALID, "%s:1: this is not a card, but a file compressed with gzip",
                        file);
    swg_decoder decoder = {0};
    swg_text decoded = {0};
    swg_decode(&decoder, bytes, n, &decoded);
    if (!swg_decoder_complete(&decoder))
        swg_text_append(&decoded, SWG_BAD_CHARACTER, 3);
    if (decoded.n && decoded.at[decoded.n - 1] == 0x1A) /* the end of a file in DOS */
        decoded.at[--decoded.n] = 0;
    tidying t = {.file = file, .line = 1, .indent = "", .out = out};
    swg_text_append(out, "", 0);
    swage_status status = decoded.n ? put_lines(&t, decoded.at, decoded.at + decoded.n) : SWAGE_OK;
    if (decoded.failed || out->failed)
        status = swg_no_memory();
    swg_text_release(&decoded);
    return status;
}
