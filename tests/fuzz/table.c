/* The CSV reader and the Columns section. An input is a table; or a card, a form feed and a table.
 * Where it is cut into chunks must change nothing. */
#include <stdlib.h>

#include <swage/swage.h>

#include "fuzz.h"
#include "reading.h"

static const char usual_card[] =
    "Columns:\n"
    "  Momentum: {E: E, px: x, py: y, pz: z}\n"
    "  Sign: s\n"
    "  Weight: w\n"
    "  ID: id\n"
    "  Particles: {B: {Code: B}, D: {From: B, Code: D}, n: {From: B, Code: -14}}\n"
    "  Alternatives: {f: {0: {l: {From: B, Code: 13}}, 1: {l: {From: B, Code: l}}}}\n"
    "  Photons: {Stem: g, Mother: g}\n";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *feed = size ? memchr(data, '\f', size) : NULL;
    char *card = feed ? strndup((const char *)data, (size_t)(feed - data)) : strdup(usual_card);
    const size_t skipped = feed ? (size_t)(feed + 1 - data) : 0;
    swage_run *run = NULL;
    if (!card || swage_run_new(&run) != SWAGE_OK)
        abort();
    if (swage_read_card_text(run, card, NULL) != SWAGE_OK && !feed)
        abort();
    fuzz_read_in_chunks(run, &swg_table_kind, feed ? feed + 1 : data, size - skipped);
    swage_run_free(run);
    free(card);
    return 0;
}
