/* Bins over made-up axes and random factors, against sums that are taken event by event. */
#include <math.h>

#include "base/system.h"
#include "support.h"
#include "tensor/excerpt.h"

enum { BINS = 5, MOST_PARTS = 3, MOST_COLUMNS = 128 };

/* Axes by letter: W has two blocks of 5, c two of 2 and 1, d one of 2; r, s and V are real, and so
 * is q. */
static const swg_axis *axis_of(swg_axes *table, char letter) {
    static const swg_axis_term term = {0, SWG_ONE, SWG_ONE};
    static const uint32_t five[] = {0, 0, 0, 0, 0, 1, 1, 1, 1, 1}, uneven[] = {0, 0, 1};
    static const swg_axis all[] = {
        {.name = "W", .is_complex = true, .n_columns = 10, .blocks = five},
        {.name = "c", .is_complex = true, .n_columns = 3, .blocks = uneven},
        {.name = "d", .is_complex = true, .n_columns = 2},
        {.name = "1", .is_complex = true, .n_columns = 1},
        {.name = "r", .n_columns = 3},
        {.name = "q", .n_columns = 5},
        {.name = "s", .n_columns = 2},
        {.name = "V", .n_columns = 11}};
    size_t i = 0;
    while (all[i].name[0] != letter)
        i++;
    swg_axis description = all[i];
    description.n_terms = 1;
    description.terms = &term;
    const swg_axis *axis;
    assert_ok(swg_axes_define(table, &description, &axis));
    return axis;
}

typedef struct fixture {
    swg_axes table;
    swg_arena arena;
    swg_layout *layout;
    swg_bins bins;
    uint64_t seed;
    size_t rows; /* of all factors; 0 for any from none to three */
    const swage_complex *vectors[SWG_MAX_LAYOUT_AXES];
    swg_probe probes[MOST_PARTS];
    double expected[2][BINS], sizes[BINS];
} fixture;

/* `shapes` has the letters of each part's axes, with a comma between two parts. */
static void start(fixture *f, const char *shapes, swage_isa isa, bool errors) {
    *f = (fixture){.seed = 7};
    swg_axes_init(&f->table);
    const swg_shape *parts[MOST_PARTS];
    size_t n = 0;
    do {
        const swg_axis *axes[SWG_MAX_AXES];
        size_t n_axes = 0;
        for (; *shapes && *shapes != ','; shapes++)
            axes[n_axes++] = axis_of(&f->table, *shapes);
        assert_ok(swg_axes_shape(&f->table, axes, n_axes, &parts[n++]));
    } while (*shapes++);
    assert_ok(swg_layout_new(parts, n, isa, &f->layout));
    f->bins = (swg_bins){.layout = f->layout, .n_bins = BINS, .errors = errors};
    for (size_t k = 0; k < f->layout->n_axes; k++) {
        const swg_axis *axis = f->layout->axes[k];
        swage_complex *x = SWG_NEW(&f->arena, swage_complex, axis->n_columns);
        for (size_t c = 0; c < axis->n_columns; c++)
            x[c] = (swage_complex){uniform(&f->seed, -1, 1),
                                   axis->is_complex ? uniform(&f->seed, -1, 1) : 0};
        f->vectors[k] = x;
    }
    for (size_t p = 0; p < n; p++)
        assert_ok(swg_probe_make(parts[p], f->vectors + f->layout->parts[p].first_axis, &f->arena,
                                 &f->probes[p]));
}

static void stop(fixture *f) {
    swg_bins_clear(&f->bins);
    swg_layout_free(f->layout);
    swg_arena_release(&f->arena);
    swg_axes_release(&f->table);
}

static void expect(fixture *f, size_t bin, double weight) {
    f->expected[0][bin] += weight;
    f->expected[1][bin] += weight * weight;
    f->sizes[bin] += fabs(weight);
}

/* Most go to bin 0 and none to bin 2, so that vectors and factors are both in use. */
static void add_events(fixture *f, swg_bins *bins, size_t n) {
    for (size_t e = 0; e < n; e++) {
        double data[MOST_PARTS][3 * 2 * MOST_COLUMNS];
        swg_factor factors[MOST_PARTS];
        const double base = uniform(&f->seed, -0.3, 1);
        double weight = base;
        for (size_t p = 0; p < f->layout->n_parts; p++) {
            factors[p] = (swg_factor){f->layout->parts[p].shape,
                                      f->rows ? f->rows : (e + p + 1) % 4, data[p]};
            for (size_t i = 0; i < swg_factor_doubles(factors[p].shape, factors[p].rows); i++)
                data[p][i] = uniform(&f->seed, -1, 1);
            weight *= swg_factor_value(&factors[p], &f->probes[p]);
        }
        const size_t bin = e == 0 ? 4 : e < 4 ? 1 : e % 7 == 0 ? 3 : 0;
        assert_ok(swg_bins_add_event(bins, bin, base, factors));
        expect(f, bin, weight);
    }
}

static void check(fixture *f) {
    for (int order = 1; order <= (f->bins.errors ? 2 : 1); order++) {
        double values[BINS] = {0};
        assert_ok(swg_bins_evaluate(&f->bins, order, f->vectors, 1, &f->arena, values));
        for (size_t b = 0; b < BINS; b++)
            assert_near(values[b], f->expected[order - 1][b],
                        1e-12 * (order == 1 ? f->sizes[b] : f->expected[1][b]));
    }
}

static void add_encoded(const swg_bins *from, swg_bins *to) {
    const swg_bin **sorted;
    assert_ok(swg_bins_sorted(from, &sorted));
    for (size_t i = 0; i < from->filled.n; i++) {
        assert_true(i == 0 || sorted[i - 1]->index < sorted[i]->index);
        swg_text bytes = {0};
        swg_bin_encode(from, sorted[i], &bytes);
        assert_ok(swg_bins_add_encoded(to, sorted[i]->index, bytes.at, bytes.n));
        swg_text_release(&bytes);
    }
    free(sorted);
}

static const swg_bin *bin_at(const swg_bins *bins, uint64_t index) {
    SWG_EACH(bin, bins->filled)
        if (bin->index == index)
            return bin;
    stop_test(__FILE__, __LINE__, "bin %d is empty", (int)index);
}

static void check_layout(const char *shapes, size_t n, swage_isa isa, bool errors) {
    fixture f;
    start(&f, shapes, isa, errors);
    add_events(&f, &f.bins, n);
    check(&f);
    assert_ok(swg_bins_settle(&f.bins, false));
    check(&f);
    assert_non_null(bin_at(&f.bins, 0)->sums[errors]);
    assert_int_equal(bin_at(&f.bins, 0)->size, 0);

    /* A shard whose events are partly summed, added to bins that have unsummed ones. */
    swg_bins shard = {.layout = f.layout, .n_bins = BINS, .errors = errors};
    add_events(&f, &f.bins, 9);
    add_events(&f, &shard, 9);
    assert_ok(swg_bins_settle(&shard, true));
    add_events(&f, &shard, 9);
    add_encoded(&shard, &f.bins);
    check(&f);
    assert_ok(swg_bins_settle(&f.bins, true));
    check(&f);
    assert_int_equal(f.bins.filled.n, 4);
    assert_int_equal(bin_at(&f.bins, 1)->count, 12);
    swg_bins_clear(&shard);
    stop(&f);
}

static void test_any_layout_gives_the_direct_sums(void **state) {
    (void)state;
    static const char *const layouts[] = {"",    "1",  "W",   "r",    "V",   "cr",
                                          "rc",  "1r", "cd",  "dd",   "drs", "sds",
                                          "dds", ",",  "c,c", "ds,d", ",c",  "s,1,d"};
    for (size_t i = 0; i < COUNT(layouts); i++)
        for (int errors = 0; errors < 2; errors++)
            check_layout(layouts[i], 600, i % 2 ? swg_choose_isa() : SWAGE_ISA_BASELINE, errors);
    check_layout("W", 200, swg_choose_isa(), true);
    check_layout("WV", 200, swg_choose_isa(), false);
    check_layout("VW", 200, swg_choose_isa(), false);
    check_layout("Ws,W", 400, swg_choose_isa(), false);
    check_layout("Wr", 400, swg_choose_isa(), true);
    check_layout("Wq", 900, swg_choose_isa(), true);
}

/* Evaluates at the first `n` coefficients until a new excerpt serves. */
static void check_excerpt(fixture *f, swg_excerpts *excerpts, int order, size_t n) {
    swage_complex x[MOST_COLUMNS] = {{0}};
    const swage_complex *vectors[SWG_MAX_LAYOUT_AXES];
    memcpy((void *)vectors, (const void *)f->vectors, sizeof vectors);
    memcpy(x, f->vectors[0], n * sizeof *x);
    vectors[0] = x;
    double direct[BINS] = {0};
    assert_ok(swg_bins_evaluate(&f->bins, order, vectors, 2, &f->arena, direct));
    const void *before = atomic_load(&excerpts->newest);
    for (int round = 0; atomic_load(&excerpts->newest) == before; round++) {
        double values[BINS] = {0};
        assert_true(round < 100);
        assert_ok(swg_excerpts_evaluate(excerpts, &f->table, &f->bins, order, vectors, 2, &f->arena,
                                        values));
        for (size_t bin = 0; bin < BINS; bin++)
            assert_close(values[bin], direct[bin], 1e-10);
    }
}

static void test_excerpts_widen_as_points_need(void **state) {
    (void)state;
    static const char *const layouts[] = {"cr", "c,s"};
    for (size_t i = 0; i < 2 * COUNT(layouts); i++) {
        const int order = 1 + (int)(i % 2);
        fixture f;
        swg_excerpts excerpts = {0};
        start(&f, layouts[i / 2], swg_choose_isa(), order == 2);
        add_events(&f, &f.bins, 600);
        assert_ok(swg_bins_settle(&f.bins, false));
        f.rows = 3;
        add_events(&f, &f.bins, 120);
        for (size_t n = 1; n <= 3; n++)
            check_excerpt(&f, &excerpts, order, n);
        swg_excerpts_drop(&excerpts);
        stop(&f);
    }
}

static void test_monomials_are_distinct(void **state) {
    (void)state;
    static const struct {
        const char *shapes;
        double singles, doubles;
    } counts[] = {{"W", 50, 1075}, {"V", 66, 1001}, {"WV", 3300, 1075 * 1001}};
    for (size_t i = 0; i < COUNT(counts); i++) {
        fixture f;
        start(&f, counts[i].shapes, SWAGE_ISA_BASELINE, true);
        assert_close(f.layout->monomials[0].n, counts[i].singles, 0);
        assert_close(f.layout->monomials[1].n, counts[i].doubles, 0);
        stop(&f);
    }
}

/* Files depend on these, which docs/file-format.md specifies. */
static void test_the_order_of_monomials_and_the_encoding_stay(void **state) {
    (void)state;
    fixture f;
    start(&f, "cs", SWAGE_ISA_BASELINE, false);
    /* 2 |(1 + 2i) c0 s0 + 3 c1 s1|^2 + 2 |5i c2 s1|^2 */
    const double data[] = {1, 0, 0, 3, 0, 0, 2, 0, 0, 0, 0, 5};
    assert_ok(swg_bins_add_event(&f.bins, 3, 2, &(swg_factor){f.layout->parts[0].shape, 1, data}));
    assert_ok(swg_bins_settle(&f.bins, true));
    const double expected[] = {10, 0, 0, 0, 18, 0, 0, -6, 0, 0, 0, 18, 0, 0, 50};
    swg_text bytes = {0};
    swg_bin_encode(&f.bins, bin_at(&f.bins, 3), &bytes);
    assert_int_equal(bytes.n, 2 + sizeof expected + 3);
    assert_memory_equal(bytes.at, "\1\17\0\0\0\0\0\0\x24\x40", 10);
    assert_memory_equal(bytes.at + bytes.n - 3, "\0\0\0", 3);
    for (size_t i = 0; i < COUNT(expected); i++)
        assert_near(bin_at(&f.bins, 3)->sums[0][i], expected[i], 0);
    swg_text_release(&bytes);

    assert_ok(swg_layout_prepare(f.layout, 2));
    const char *const lists[] = {
        "0000 0001 0011 0100 0101 0111 0202 0212 1100 1101 1111 1202 1212 2222 ",
        "0000 0001 0011 0111 1111 "};
    for (size_t k = 0; k < 2; k++) {
        const swg_basis *basis = &f.layout->monomials[1].bases[k];
        for (const swg_monomial *m = basis->monomials; m < basis->monomials + basis->n; m++)
            swg_text_printf(&bytes, "%d%d%d%d ", m->left[0], m->left[1], m->right[0], m->right[1]);
        assert_string_equal(bytes.at, lists[k]);
        swg_text_release(&bytes);
    }
    stop(&f);
}

static void test_forms(void **state) {
    (void)state;
    static const char *const layouts[] = {"", "c", "cs", "sd", "dd"};
    for (size_t i = 0; i < COUNT(layouts); i++) {
        fixture f;
        start(&f, layouts[i], SWAGE_ISA_BASELINE, true);
        const swg_shape *shape = f.layout->parts[0].shape;
        const size_t n = shape->n_columns;
        double data[4 * 6];
        for (size_t c = 0; c < COUNT(data); c++)
            data[c] = uniform(&f.seed, -1, 1);
        const swg_factor factor = {shape, 2, data};
        swage_complex form[6 * 6] = {0}, squares[6 * 6 * 6 * 6];
        uint64_t positions[COUNT(squares)];
        swg_form_add(form, &factor, -1.5);
        for (size_t a = 0, at = 0; a < n * n; a++) {
            for (size_t b = 0; b < n * n; b++, at++) {
                squares[at] = swg_product(form[a], form[b]);
                positions[at] = ((a / n * n + b / n) * n + a % n) * n + b % n;
            }
        }
        const swg_form sum = {form, NULL, n * n}, square = {squares, positions, n * n * n * n};
        assert_ok(swg_bins_add_forms(&f.bins, 2, 1, &sum, &square));
        expect(&f, 2, -1.5 * swg_factor_value(&factor, &f.probes[0]));
        assert_fails(swg_bins_add_forms(&f.bins, 2, 1, &sum, NULL), SWAGE_INVALID, "squared");
        assert_fails(swg_bins_add_forms(&f.bins, BINS, 1, &sum, &square), SWAGE_INVALID, "past");
        positions[0] = n * n * n * n;
        assert_fails(swg_bins_add_forms(&f.bins, 2, 1, &sum, &square), SWAGE_INVALID, "range");
        check(&f);
        stop(&f);
    }
}

static void test_damaged_bins_are_refused(void **state) {
    (void)state;
    fixture f;
    start(&f, "ds,d", SWAGE_ISA_BASELINE, true);
    add_events(&f, &f.bins, 4);
    assert_ok(swg_bins_settle(&f.bins, true));
    add_events(&f, &f.bins, 2);
    swg_text bytes = {0};
    swg_bin_encode(&f.bins, bin_at(&f.bins, 1), &bytes);
    for (size_t size = 0; size < bytes.n; size++)
        assert_fails(swg_bins_add_encoded(&f.bins, 1, bytes.at, size), SWAGE_INVALID, "malformed");
    check(&f);

    swg_bins other = {.layout = f.layout, .n_bins = BINS};
    assert_fails(swg_bins_add_encoded(&other, 1, bytes.at, bytes.n), SWAGE_INVALID,
                 "does not keep");
    /* What a flipped bit leaves valid must be safe to use. */
    other.errors = true;
    size_t refused = 0;
    for (size_t bit = 0; bit < 8 * bytes.n; bit++) {
        double values[BINS] = {0};
        bytes.at[bit / 8] ^= (char)(1 << bit % 8);
        refused += swg_bins_add_encoded(&other, 1, bytes.at, bytes.n) != SWAGE_OK;
        assert_ok(swg_bins_evaluate(&other, 2, f.vectors, 1, &f.arena, values));
        bytes.at[bit / 8] ^= (char)(1 << bit % 8);
        swg_bins_clear(&other);
    }
    assert_true(refused > 400);
    swg_text_release(&bytes);
    stop(&f);
}

static void test_memory_does_not_grow_once_a_vector_is_smaller(void **state) {
    (void)state;
    for (int errors = 0; errors < 2; errors++) {
        fixture f;
        start(&f, "W", swg_choose_isa(), errors);
        add_events(&f, &f.bins, 5000);
        assert_true(bin_at(&f.bins, 0)->capacity <= (errors ? 200 * 62 : 0));
        check(&f);
        stop(&f);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_any_layout_gives_the_direct_sums),
        cmocka_unit_test(test_excerpts_widen_as_points_need),
        cmocka_unit_test(test_monomials_are_distinct),
        cmocka_unit_test(test_the_order_of_monomials_and_the_encoding_stay),
        cmocka_unit_test(test_forms),
        cmocka_unit_test(test_damaged_bins_are_refused),
        cmocka_unit_test(test_memory_does_not_grow_once_a_vector_is_smaller),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
