#include "event/vertex.h"

#include "base/array.h"
#include "base/text.h"
#include "event/codes.h"
#include "event/declared.h"

/* The canonical order is that of decreasing rank. */
static uint64_t rank(int32_t pdg) { return 2 * (uint64_t)swg_unsigned_code(pdg) + (pdg > 0); }

void swg_vertex_sort(int32_t *pdg, size_t n) {
    for (size_t i = 2; i < n; i++) {
        const int32_t code = pdg[i];
        size_t j = i;
        for (; j > 1 && rank(pdg[j - 1]) < rank(code); j--)
            pdg[j] = pdg[j - 1];
        pdg[j] = code;
    }
}

void swg_vertex_conjugate(int32_t *pdg, size_t n) {
    for (size_t i = 0; i < n; i++)
        pdg[i] = swage_conjugate(pdg[i]);
    swg_vertex_sort(pdg, n);
}

int swg_vertex_compare(swg_vertex a, swg_vertex b) {
    for (size_t i = 0; i < a.n && i < b.n; i++)
        if (a.pdg[i] != b.pdg[i])
            return a.pdg[i] < b.pdg[i] ? -1 : 1;
    return (a.n > b.n) - (a.n < b.n);
}

static uint64_t mix(uint64_t h, uint64_t x) { return h ^ (x + 0x9e3779b9 + (h << 6) + (h >> 2)); }

/* Takes the daughters by decreasing rank, which needs no memory to sort them in. */
uint64_t swage_vertex_id(const int32_t *pdg, size_t n) {
    if (!pdg || n == 0)
        return 0;
    uint64_t h = mix(0, (uint64_t)(int64_t)pdg[0]), taken = UINT64_MAX;
    for (size_t left = n - 1; left > 0;) {
        size_t next = 0, copies = 0;
        for (size_t i = 1; i < n; i++) {
            if (rank(pdg[i]) < taken && (!next || rank(pdg[i]) > rank(pdg[next]))) {
                next = i;
                copies = 0;
            }
            copies += next && pdg[i] == pdg[next];
        }
        taken = rank(pdg[next]);
        for (; copies > 0; copies--, left--)
            h = mix(h, (uint64_t)(int64_t)pdg[next]);
    }
    return h;
}

uint64_t swg_vertex_id_v1(swg_vertex vertex) {
    const uint64_t m = 0xc6a4a7935bd1e995;
    uint64_t h = 0;
    for (size_t i = 0; i < vertex.n; i++) {
        const uint64_t k = (uint64_t)(int64_t)vertex.pdg[i] * m;
        h = (h ^ ((k ^ (k >> 47)) * m)) * m + 0xe6546b64;
    }
    return h;
}

static int compare_ids(const void *a, const void *b) {
    const uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

uint64_t swg_process_id(uint64_t *vertex_ids, size_t n) {
    if (n > 1)
        qsort(vertex_ids, n, sizeof *vertex_ids, compare_ids);
    uint64_t h = 0;
    for (size_t i = 0; i < n; i++)
        if (i == 0 || vertex_ids[i] != vertex_ids[i - 1])
            h = mix(h, vertex_ids[i]);
    return h;
}

/* As snprintf. */
static size_t write_name(const swg_particles *particles, char *out, size_t size, int32_t pdg) {
    const char *name = swg_any_name_of(particles, pdg);
    return (size_t)(name ? swg_format(out, size, "%s", name) : swg_format(out, size, "(%d)", pdg));
}

swage_status swg_vertex_string(const swg_particles *particles, const int32_t *pdg, size_t n,
                               char **text) {
    swg_text string = {0};
    for (size_t i = 0; i < n; i++) {
        char name[32];
        swg_text_append(&string, name, write_name(particles, name, sizeof name, pdg[i]));
    }
    return swg_text_finish(&string, text);
}

swage_status swage_vertex_string(const int32_t *pdg, size_t n, char **text) {
    SWG_REQUIRE(pdg && n > 0 && text);
    return swg_vertex_string(NULL, pdg, n, text);
}

swg_label swg_vertex_label(swg_vertex vertex) {
    swg_label label = {""};
    size_t used = 0;
    for (size_t i = 0; i < vertex.n && used < sizeof label.text; i++)
        used += write_name(NULL, label.text + used, sizeof label.text - used, vertex.pdg[i]);
    if (used >= sizeof label.text)
        memcpy(label.text + sizeof label.text - sizeof "...", "...", sizeof "...");
    return label;
}
