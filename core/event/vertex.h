/* Vertices as lists of PDG codes. */
#ifndef SWG_VERTEX_H
#define SWG_VERTEX_H

#include <swage/particles.h>

/* The parent, then its daughters; canonical if these are in canonical order. */
typedef struct swg_vertex {
    const int32_t *pdg;
    size_t n;
} swg_vertex;

/* Puts pdg[1..n-1] in canonical order: by decreasing |code|, and the positive one first. */
void swg_vertex_sort(int32_t *pdg, size_t n);

/* Conjugates every code, and sorts the daughters again. */
void swg_vertex_conjugate(int32_t *pdg, size_t n);

/* A total order of canonical vertices; 0 if they are the same. */
int swg_vertex_compare(swg_vertex a, swg_vertex b);

/* The ID that version 1 of Hammer gave a canonical vertex. */
uint64_t swg_vertex_id_v1(swg_vertex vertex);

/* The ID of a process with these vertex IDs, which are sorted in place and may repeat. */
uint64_t swg_process_id(uint64_t *vertex_ids, size_t n);

/* The number of codes before the next 0 of a list that swage_expand_vertex gave. */
static inline size_t swg_vertex_length(const int32_t *pdg) {
    size_t n = 0;
    while (pdg[n])
        n++;
    return n;
}

/* What swage_vertex_string gives, cut to fit, for messages. */
typedef struct swg_label {
    char text[160];
} swg_label;
swg_label swg_vertex_label(swg_vertex vertex);

#endif
