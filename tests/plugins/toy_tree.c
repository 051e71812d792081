#include "toy_tree.h"

#include <math.h>
#include <swage/plugin.h>

/* Vertices 0 and 2 have a space each: their constant is multiplied by (one + i other). */
static void evaluate(const swage_momenta *in, swage_row *out) {
    for (size_t i = 0; i < in->n; i++) {
        out[0][i] = sqrt(in->signature->constant);
        out[1][i] = 0;
        if (in->signature->space) {
            out[2][i] = 0;
            out[3][i] = out[0][i];
        }
    }
}

static const swage_coefficient coefficients[] = {{.name = "one", .value = 1}, {.name = "other"}};
static const swage_space upper = {"Upper", coefficients, 2}, lower = {"Lower", coefficients, 2};
static const swage_term terms[] = {{0, 0}, {1, 0}};

#define DECAY_0                                                                                    \
    { TOY(0), TOY(1), TOY(2), TOY(3) }
#define DECAY_1                                                                                    \
    { TOY(1), TOY(4), TOY(5), TOY(6) }

static const swage_signature signatures[] = {
    {.vertex = DECAY_0, .space = "Upper", .constant = VERTEX_0},
    {.vertex = DECAY_1, .constant = VERTEX_1},
    {.vertex = {TOY(2), TOY(7), TOY(8)}, .space = "Lower", .constant = VERTEX_2},
    {.vertex = {TOY(5), TOY(9), TOY(10)}, .constant = VERTEX_5},
    {.vertex = DECAY_0, .through = 1, .products = {TOY(4), TOY(5), TOY(6)}, .constant = EDGE_01},
    {.vertex = DECAY_1, .through = 2, .products = {TOY(9), TOY(10)}, .constant = EDGE_15}};

#define TYPE(label, index, own_terms)                                                              \
    &(const swage_amplitude_type) {                                                                \
        .name = label, .signatures = &signatures[index], .n_signatures = 1, .terms = own_terms,    \
        .n_terms = 2, .evaluate = evaluate                                                         \
    }

static const swage_amplitude_type *const types[] = {TYPE("0", 0, terms),
                                                    TYPE("1", 1, NULL),
                                                    TYPE("2", 2, terms),
                                                    TYPE("5", 3, NULL),
                                                    TYPE("01", 4, NULL),
                                                    TYPE("15", 5, NULL),
                                                    NULL};

static const swage_space *const spaces[] = {&upper, &lower, NULL};

SWAGE_PLUGIN(.name = "toy_tree", .version = "1", .spaces = spaces, .amplitudes = types);
