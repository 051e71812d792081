/* Any bytes as a run card and as an option card. What is accepted must be written in a form that
 * reads back. */
#include <stdlib.h>
#include <string.h>

#include <swage/swage.h>

#include "fuzz.h"
#include "io/card/node.h"

static swage_run *run_with_plugins(void) {
    swage_run *run;
    if (swage_run_new(&run) != SWAGE_OK ||
        swage_load_plugins(run, getenv("SWAGE_PLUGIN_PATH")) != SWAGE_OK)
        abort();
    return run;
}

/* Keeps the modules loaded from one input to the next. */
static swage_run *volatile resident;

static void check_written(const swage_run *run) {
    char *header, *again;
    swage_run *copy = run_with_plugins();
    if (swage_write_card(run, &header) != SWAGE_OK ||
        swage_set_flag(copy, "Swage", "Lenient", true) != SWAGE_OK)
        abort();
    if (strlen(header) < SWG_MAX_CARD_BYTES / 16) {
        if (swage_read_card_text(copy, header, NULL) != SWAGE_OK ||
            swage_write_card(copy, &again) != SWAGE_OK)
            abort();
        swage_free(again);
    }
    swage_free(header);
    swage_run_free(copy);
}

static void read_as(const char *text,
                    swage_status (*read)(swage_run *, const char *, const char *)) {
    swage_run *run = run_with_plugins();
    const swage_status status = read(run, text, "input");
    if (status != SWAGE_OK && status != SWAGE_NO_MEMORY && strncmp(swage_error(), "input:", 6) != 0)
        abort();
    if (status == SWAGE_OK && read == swage_read_card_text)
        check_written(run);
    swage_run_free(run);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!resident)
        resident = run_with_plugins();
    swg_text text = {0};
    swg_arena arena = {0};
    swg_node root;
    /* Most inputs end at the parser, which needs no run. */
    if (swg_tidy_yaml(data, size, "input", &text) == SWAGE_OK &&
        swg_parse_yaml(text.at, "input", &arena, &root) == SWAGE_OK && root.kind == SWG_NODE_MAP) {
        read_as(text.at, swage_read_card_text);
        read_as(text.at, swage_read_options_text);
    }
    swg_arena_release(&arena);
    swg_text_release(&text);
    return 0;
}
