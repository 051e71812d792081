/* The record of provenance. */
#include "io/saved/records.h"
#include "run/provenance.h"

swage_status swg_write_provenance(swg_record_writer *writer, const swage_run *run) {
    const swg_provenance *provenance = swg_provenance_of(run);
    swg_text *out = &writer->chunk;
    SWG_TRY(swg_record_begin(writer, SWG_RECORD_PROVENANCE));
    swg_put_text(out, swage_version());
    swg_put_number(out, provenance->cards.n);
    SWG_EACH(card, provenance->cards) {
        swg_put_text(out, card->kind);
        swg_put_text(out, card->name);
        swg_put_text(out, card->text);
    }
    swg_put_number(out, provenance->inputs.n);
    SWG_EACH(input, provenance->inputs) {
        swg_put_text(out, input->name);
        swg_put_number(out, input->size);
        swg_put_fixed(out, input->digest, 8);
        swg_put_number(out, input->ok);
        swg_put_number(out, input->unmatched);
        swg_put_number(out, input->failed);
    }
    return swg_record_end(writer);
}

static swage_status read_provenance(swage_run *run, swg_record_reader *reader, const char **release,
                                    swg_arena *arena) {
    swg_cursor in;
    size_t n_cards = 0, n_inputs = 0;
    SWG_TRY(swg_record_head(reader, arena, &in));
    const char *version = swg_get_text(&in);
    swg_card_text *cards = SWG_GET_LIST(&in, 3, swg_card_text, &n_cards);
    for (size_t i = 0; i < n_cards; i++) {
        cards[i].kind = swg_get_text(&in);
        cards[i].name = swg_get_text(&in);
        cards[i].text = swg_get_text(&in);
    }
    swg_input *inputs = SWG_GET_LIST(&in, 13, swg_input, &n_inputs);
    for (size_t i = 0; i < n_inputs; i++) {
        inputs[i].name = swg_get_text(&in);
        inputs[i].size = swg_get_number(&in);
        inputs[i].digest = swg_get_fixed(&in, 8);
        inputs[i].ok = swg_get_number(&in);
        inputs[i].unmatched = swg_get_number(&in);
        inputs[i].failed = swg_get_number(&in);
    }
    SWG_TRY(swg_record_finish(reader, &in));
    if (release) {
        SWG_NEED(*release = swg_intern(run, version));
        return SWAGE_OK;
    }
    for (size_t i = 0; i < n_cards; i++)
        SWG_TRY(swg_note_card(run, cards[i].kind, cards[i].name, cards[i].text));
    for (size_t i = 0; i < n_inputs; i++)
        SWG_TRY(swg_note_input(run, &inputs[i]));
    return SWAGE_OK;
}

swage_status swg_read_provenance(swage_run *run, swg_record_reader *reader, const char **release) {
    swg_arena arena = {0};
    const swage_status status = read_provenance(run, reader, release, &arena);
    swg_arena_release(&arena);
    return status;
}
