#include "io/evtgen/words.h"

#include <math.h>

#include "base/decode.h"
#include "base/number.h"

/* Returns how many bytes at `at` are one blank. Web pages add those that ASCII lacks. */
static size_t blank_length(const char *at) {
    if (*at == ' ' || (*at >= '\t' && *at <= '\r') || *at == '\x1A')
        return 1;
    if ((unsigned char)*at < 0x80)
        return 0;
    static const char *const wide[] = {"\xC2\xA0", "\xE2\x80\x8B", "\xEF\xBB\xBF"};
    for (size_t i = 0; i < SWAGE_COUNT(wide); i++)
        if (strncmp(at, wide[i], strlen(wide[i])) == 0)
            return strlen(wide[i]);
    return 0;
}

swage_status swg_words_open(swg_words *words, const void *bytes, size_t n, char comment,
                            swg_digest *digest) {
    *words = (swg_words){.line = 1, .word_line = 1, .comment = comment, .digest = digest};
    if (n > SWG_DEC_MAX_BYTES)
        return swg_fail(SWAGE_LIMIT, "the file has over %d MiB; is it a file of events?",
                        SWG_DEC_MAX_BYTES >> 20);
    swg_decoder decoder = {0};
    swg_text_append(&words->text, "", 0);
    swg_decode(&decoder, bytes, n, &words->text);
    SWG_NEED(!words->text.failed);
    words->at = words->text.at;
    if (strlen(words->at) != words->text.n)
        return swg_fail(SWAGE_INVALID, "this is not a text file: it has a zero byte");
    return SWAGE_OK;
}

void swg_words_release(swg_words *words) { swg_text_release(&words->text); }

/* Passes over one blank, or over a comment up to the end of its line. */
static bool pass_blank(swg_words *words) {
    const size_t length =
        *words->at == words->comment ? strcspn(words->at, "\n") : blank_length(words->at);
    words->line += *words->at == '\n';
    words->at += length;
    return length > 0;
}

static bool ends_word(const swg_words *words) {
    return !*words->at || (*words->at == '#' && words->comment == '#') || blank_length(words->at);
}

swage_status swg_words_next(swg_words *words, const char **word) {
    *word = words->has_semicolon ? ";" : NULL;
    words->has_semicolon = false;
    if (*word)
        return SWAGE_OK;
    while (pass_blank(words))
        continue;
    if (!*words->at)
        return SWAGE_OK;
    words->word_line = words->line;
    char *start = words->at;
    while (!ends_word(words))
        words->at++;
    /* The first semicolon ends a word and is one itself. EvtGen drops what follows it. */
    char *semicolon = memchr(start, ';', (size_t)(words->at - start));
    char *end = semicolon ? semicolon : words->at;
    if (end - start > SWG_DEC_MAX_WORD)
        return swg_fail(SWAGE_LIMIT, "a word has over %d characters", SWG_DEC_MAX_WORD);
    (void)pass_blank(words);
    *end = 0;
    words->has_semicolon = semicolon && semicolon != start;
    *word = semicolon == start ? ";" : start;
    swg_digest_add(words->digest, start, (size_t)(end - start) + (end != start));
    return SWAGE_OK;
}

swage_status swg_words_need(swg_words *words, const char *what, const char **word) {
    SWG_TRY(swg_words_next(words, word));
    return *word ? SWAGE_OK : swg_fail(SWAGE_INVALID, "the file ends before %s", what);
}

swage_status swg_words_number(swg_words *words, const char *what, double *number) {
    const char *word;
    SWG_TRY(swg_words_need(words, what, &word));
    const char *end = word + strlen(word);
    if (swg_parse_double(word, end, number) != end || !isfinite(*number))
        return swg_fail(SWAGE_INVALID, "%s must be a number, not '%s'", what, word);
    return SWAGE_OK;
}

swage_status swg_words_integer(swg_words *words, const char *what, int32_t least, int32_t most,
                               int32_t *number) {
    double value;
    SWG_TRY(swg_words_number(words, what, &value));
    if (value < least || value > most || value != floor(value))
        return swg_fail(SWAGE_INVALID, "%s must be a whole number from %d to %d", what, least,
                        most);
    *number = (int32_t)value;
    return SWAGE_OK;
}
