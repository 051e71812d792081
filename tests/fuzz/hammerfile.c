/* Hammer's files, which have no checksums. */
#include "fuzz.h"

#include "saved.h"

/* A run that holds the plugins open makes loading them again much faster. */
int LLVMFuzzerInitialize(int *argc, char ***argv) {
    static swage_run *holder;
    (void)argc;
    (void)argv;
    return swage_run_new(&holder) != SWAGE_OK || swage_load_plugins(holder, NULL) != SWAGE_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    exercise_file(as_file(data, size));
    return 0;
}
