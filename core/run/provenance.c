#include "run/provenance.h"

#include "base/text.h"
#include "run/log.h"

enum { MAX_CARDS = 4096 };

/* The three texts of a card are one allocation, which starts with its kind. */
static void free_card(const swg_card_text *card) { free((void *)card->kind); }

static void forget_inputs(swg_provenance *provenance) {
    SWG_EACH(input, provenance->inputs)
        free((void *)input->name);
    SWG_RELEASE(provenance->inputs);
    swg_map_release(&provenance->contents);
}

static void release(void *data) {
    swg_provenance *provenance = data;
    SWG_EACH(card, provenance->cards)
        free_card(card);
    SWG_RELEASE(provenance->cards);
    forget_inputs(provenance);
    free(provenance);
}

static swg_provenance *attach(swage_run *run) {
    if (!run->provenance.data) {
        void *data = calloc(1, sizeof(swg_provenance));
        run->provenance = (swg_attachment){data, data ? release : NULL};
    }
    return run->provenance.data;
}

const swg_provenance *swg_provenance_of(const swage_run *run) {
    static const swg_provenance none;
    return run->provenance.data ? run->provenance.data : &none;
}

swage_status swg_note_card(swage_run *run, const char *kind, const char *name, const char *text) {
    swg_provenance *provenance = attach(run);
    SWG_NEED(provenance && SWG_RESERVE(provenance->cards, provenance->cards.n + 1));
    name = swg_or_empty(name);
    char *block = malloc(strlen(kind) + strlen(name) + strlen(text) + 3);
    SWG_NEED(block);
    char *name_copy = stpcpy(block, kind) + 1;
    char *text_copy = stpcpy(name_copy, name) + 1;
    stpcpy(text_copy, text);

    for (size_t i = 0; i < provenance->cards.n; i++) {
        const swg_card_text *old = &provenance->cards.at[i];
        if (i == MAX_CARDS - 1 || (swg_same(old->kind, block) && swg_same(old->text, text_copy))) {
            free_card(old);
            SWG_REMOVE(provenance->cards, i);
            break;
        }
    }
    provenance->cards.at[provenance->cards.n++] = (swg_card_text){block, name_copy, text_copy};
    return SWAGE_OK;
}

swage_status swg_note_input(swage_run *run, const swg_input *input) {
    swg_provenance *provenance = attach(run);
    SWG_NEED(provenance && SWG_RESERVE(provenance->inputs, provenance->inputs.n + 1));
    swg_input copy = *input;
    SWG_NEED(copy.name = strdup(swg_or_empty(input->name)));
    provenance->inputs.at[provenance->inputs.n++] = copy;
    const uint64_t content[2] = {copy.size, copy.digest};
    const char *old = swg_map_find(&provenance->contents, content, sizeof content);
    if (old && copy.size)
        swg_log(run, SWAGE_WARNING, "the same input is counted twice: '%s' has the content of '%s'",
                copy.name, old);
    return old ? SWAGE_OK
               : swg_map_put(&provenance->contents, content, sizeof content, (void *)copy.name);
}

void swg_forget_inputs(swage_run *run) {
    if (run->provenance.data)
        forget_inputs(run->provenance.data);
}
