/* The readers of HepMC and HEPEVT. Where a file is cut into chunks must change nothing, and every
 * tree that comes out must survive what a batch does to it. */
#include <stdlib.h>

#include <swage/swage.h>

#include "fuzz.h"
#include "reading.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static swage_run *run;
    if (!run && (swage_run_new(&run) != SWAGE_OK || swage_load_plugins(run, NULL) != SWAGE_OK))
        abort();
    fuzz_read_in_chunks(run, size && data[0] == 'E' ? &swg_hepevt_kind : &swg_hepmc_kind, data,
                        size);
    return 0;
}
