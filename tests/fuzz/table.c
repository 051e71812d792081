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

/* Loading plugins takes too long to do for each input, so the cards that need them are fixed. A
 * table's first letter chooses among them. */
static const swage_run *run_with_plugins(uint8_t letter) {
    static const char letters[] = "GPB";
    static const char *const cards[] = {
        "Columns: {Layout: NanoAOD}", "Columns: {Layout: EDM4hep, Empty: -999}",
        "Processes: {Include: [BD*LepNu, BDMuNu]}\n"
        "Columns:\n"
        "  Momentum: {pt: _pt, eta: _eta, phi: _phi, m: _m}\n"
        "  Code: $_id\n"
        "  LostPhotons: true\n"
        "  Particles: {B: {}, B0: {From: B}, B1: {From: B}, B2: {From: B}, B3: {From: B},\n"
        "              B00: {From: B0}, B01: {From: B0}, C: {}, C0: {From: C}, C1: {From: C},\n"
        "              C2: {From: C, Momentum: Missing}}\n",
        usual_card};
    static swage_run *runs[sizeof cards / sizeof *cards];
    size_t i = 0;
    while (letters[i] && (uint8_t)letters[i] != letter)
        i++;
    if (!runs[i] &&
        (swage_run_new(&runs[i]) != SWAGE_OK || swage_load_plugins(runs[i], NULL) != SWAGE_OK ||
         swage_read_card_text(runs[i], cards[i], NULL) != SWAGE_OK))
        abort();
    return runs[i];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *feed = size ? memchr(data, '\f', size) : NULL;
    if (!feed) {
        fuzz_read_in_chunks(run_with_plugins(size ? data[0] : 0), &swg_table_kind, data, size);
        return 0;
    }
    char *card = strndup((const char *)data, (size_t)(feed - data));
    swage_run *run = NULL;
    if (!card || swage_run_new(&run) != SWAGE_OK)
        abort();
    swage_read_card_text(run, card, NULL);
    fuzz_read_in_chunks(run, &swg_table_kind, feed + 1, size - (size_t)(feed + 1 - data));
    swage_run_free(run);
    free(card);
    return 0;
}
