/* Vertex strings and hadronic strings. A vertex's own string must expand to that vertex alone. */
#include <stdlib.h>
#include <string.h>

#include "event/vertex.h"
#include "fuzz.h"

static void check_round_trip(const int32_t *vertex) {
    const size_t n = swg_vertex_length(vertex);
    char *text = NULL;
    int32_t *again = NULL;
    if (swage_vertex_string(vertex, n, &text) != SWAGE_OK ||
        swage_expand_vertex(text, &again) != SWAGE_OK || swg_vertex_length(again) != n ||
        memcmp(again, vertex, n * sizeof *vertex) != 0 || again[n + 1] != 0)
        abort();
    const uint64_t id = swage_vertex_id(again, n);
    swg_vertex_conjugate(again, n);
    swg_vertex_conjugate(again, n);
    if (swage_vertex_id(again, n) != id || !swg_vertex_label((swg_vertex){again, n}).text[0])
        abort();
    swage_free(text);
    swage_free(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup(size ? (const char *)data : "", size);
    int32_t *vertices = NULL, *transitions = NULL;
    if (text && swage_expand_vertex(text, &vertices) == SWAGE_OK)
        check_round_trip(vertices);
    if (text && swage_expand_transition(text, &transitions) == SWAGE_OK && !transitions[0])
        abort();
    swage_free(vertices);
    swage_free(transitions);
    free(text);
    return 0;
}
