/* Vertex strings and hadronic strings, with declared particles. A vertex's own string must expand
 * to that vertex alone. */
#include <stdlib.h>
#include <string.h>

#include "event/declared.h"
#include "event/vertex.h"
#include "fuzz.h"

static void check_round_trip(const swg_particles *particles, const int32_t *vertex) {
    const size_t n = swg_vertex_length(vertex);
    char *text = NULL;
    int32_t *again = NULL;
    if (swg_vertex_string(particles, vertex, n, &text) != SWAGE_OK ||
        swg_expand_vertex(particles, text, &again) != SWAGE_OK || swg_vertex_length(again) != n ||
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

/* Each line before the last is "NAME CODE OTHER", and declares a particle if it can. Returns the
 * last line. */
static char *declare(swg_particles *particles, char *text) {
    for (char *end; (end = strchr(text, '\n')) && end[1]; text = end + 1) {
        *end = 0;
        char *numbers = text + strcspn(text, " ");
        if (*numbers)
            *numbers++ = 0;
        swg_declaration declaration = {.name = *text ? text : NULL, .mass = -1, .width = -1};
        declaration.pdg = (int32_t)strtol(numbers, &numbers, 10);
        declaration.other = (int32_t)strtol(numbers, NULL, 10);
        (void)swg_declare(particles, declaration);
    }
    return text;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup(size ? (const char *)data : "", size);
    if (!text)
        return 0;
    swg_particles particles = {0};
    const char *string = declare(&particles, text);
    int32_t *vertices = NULL, *transitions = NULL;
    if (swg_expand_vertex(&particles, string, &vertices) == SWAGE_OK)
        check_round_trip(&particles, vertices);
    if (swg_expand_transition(&particles, string, &transitions) == SWAGE_OK && !transitions[0])
        abort();
    swage_free(vertices);
    swage_free(transitions);
    swg_particles_release(&particles);
    free(text);
    return 0;
}
