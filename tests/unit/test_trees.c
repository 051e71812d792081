/* Tree checks, photon removal and truth observables. */
#include <math.h>
#include <string.h>

#include "event/lorentz.h"
#include "event/observables.h"
#include "event/tree.h"
#include "support.h"

/* The example of plugins/amplitudes/README.md. */
static const swage_particle radiating[] = {
    {{6.991045, 0.999999, -2.000000, 4.000000}, -511, SWAGE_HEAD},
    {{3.194485, 0.997034, 1.006634, 2.038676}, 413, 0},
    {{2.926299, 0.883138, 0.915398, 1.862189}, 421, 1},
    {{0.268186, 0.113896, 0.091236, 0.176487}, 211, 1},
    {{1.481780, 0.118802, -1.401758, 0.453286}, 13, 0},
    {{1.950901, -0.260367, -1.275490, 1.453048}, -14, 0},
    {{0.363879, 0.144530, -0.329386, 0.054990}, 22, 0}};

static void refuses_what_is_no_tree(void **state) {
    (void)state;
    static const struct {
        int32_t parents[4];
        const char *reason;
    } cases[] = {{{2, 2, -1, -2}, NULL},    {{-1, 0, 3, 2}, "cycle"},  {{-1, 1, 0, 0}, "cycle"},
                 {{1, 2, 3, 0}, "cycle"},   {{-1, 0, -1, 2}, "loose"}, {{-1, 0, 4, 0}, "loose"},
                 {{-1, -3, 0, 0}, "loose"}, {{-1, -2, 1, 0}, "loose"}, {{-2, -2, -2, -2}, "empty"}};
    static swage_particle tree[SWG_MAX_PARTICLES + 1];
    uint64_t id = 0;
    for (size_t i = 0; i < COUNT(cases); i++) {
        for (int k = 0; k < 4; k++)
            tree[k] = (swage_particle){.pdg = 111, .parent = cases[i].parents[k]};
        if (cases[i].reason)
            assert_fails(swage_process_id(tree, 4, &id), SWAGE_INVALID, cases[i].reason);
        else
            assert_null(swg_tree_check(tree, 4));
    }
    for (int k = 0; k <= SWG_MAX_PARTICLES; k++)
        tree[k] = (swage_particle){.pdg = 111, .parent = k - 1};
    assert_null(swg_tree_check(tree, SWG_MAX_DEPTH + 1));
    assert_fails(swage_remove_photons(tree, SWG_MAX_DEPTH + 2), SWAGE_INVALID, "deep");
    assert_fails(swage_remove_photons(tree, SWG_MAX_PARTICLES + 1), SWAGE_INVALID, "1024");
    tree[1].p[2] = INFINITY;
    assert_fails(swage_remove_photons(tree, 2), SWAGE_INVALID, "not finite");
    tree[1].pdg = 0;
    assert_fails(swage_remove_photons(tree, 2), SWAGE_INVALID, "code 0");
}

static void removes_the_photon_of_the_example(void **state) {
    (void)state;
    static const double after[][4] = {
        {6.991045, 0.999999, -2.000000, 4.000000}, {3.240797, 1.067162, 1.019392, 2.069693},
        {2.967861, 0.947342, 0.927550, 1.890186},  {0.272936, 0.119819, 0.091842, 0.179507},
        {1.841358, 0.172018, -1.754631, 0.520686}, {1.908890, -0.239180, -1.264762, 1.409621},
        {0.363879, 0.144530, -0.329386, 0.054990}};
    swage_particle tree[COUNT(radiating)];
    memcpy(tree, radiating, sizeof tree);
    assert_ok(swage_remove_photons(tree, COUNT(tree)));
    for (size_t i = 0; i < COUNT(tree); i++)
        for (int k = 0; k < 4; k++)
            assert_near(tree[i].p[k], after[i][k], 5.1e-7);
    assert_int_equal(tree[6].parent, SWAGE_DETACHED);
}

static swage_particle on_shell(int32_t pdg, int32_t parent, double m, double x, double y,
                               double z) {
    return (swage_particle){{sqrt(m * m + x * x + y * y + z * z), x, y, z}, pdg, parent};
}

/* Gives every particle that decays the sum of its daughters, which come after it. */
static void add_up(swage_particle *tree, size_t n) {
    for (size_t i = n; i-- > 1;)
        for (int k = 0; k < 4; k++)
            tree[tree[i].parent].p[k] += tree[i].p[k];
}

static double mass_squared(const swage_particle *particle) {
    return swg_four_dot(swg_momentum(particle), swg_momentum(particle));
}

/* Masses stay, vertices balance, and the particles of `removed`, a set of bits, go. */
static void check_removal(swage_particle *tree, size_t n, unsigned removed) {
    swage_particle before[8];
    add_up(tree, n);
    memcpy(before, tree, n * sizeof *tree);
    assert_ok(swage_remove_photons(tree, n));
    for (size_t i = 0; i < n; i++) {
        assert_int_equal(tree[i].parent, removed >> i & 1 ? SWAGE_DETACHED : before[i].parent);
        assert_near(mass_squared(&tree[i]), mass_squared(&before[i]), 1e-12);
        swg_four sum = {0};
        for (size_t j = 0; j < n; j++)
            sum = swg_four_add(sum, tree[j].parent == (int32_t)i, swg_momentum(&tree[j]));
        const swg_four miss = swg_four_add(sum, sum.e > 0 ? -1 : 0, swg_momentum(&tree[i]));
        assert_near(fabs(miss.e) + sqrt(swg_space_dot(miss, miss)), 0, 1e-12);
    }
    if (!removed)
        assert_memory_equal(tree, before, n * sizeof *tree);
}

static void handles_the_corner_cases_of_radiation(void **state) {
    (void)state;
    const swage_particle soft = on_shell(22, 0, 0, 0.01, 0.02, -0.01),
                         hard = on_shell(22, 0, 0, -0.1, 0.05, 0.1),
                         null = on_shell(22, 0, 0, 0, 0, 0),
                         charged = on_shell(411, 0, 1.87, 0.3, 0.2, 2),
                         neutral = on_shell(421, 0, 1.86, 0.3, 0.2, 2),
                         neutrino = on_shell(16, 0, 0, 0.5, -0.4, 0.1),
                         head = {.pdg = 413, .parent = SWAGE_HEAD};
    check_removal((swage_particle[]){head, charged, soft}, 3, 0);
    check_removal((swage_particle[]){head, neutral, soft, hard}, 4, 0);
    check_removal((swage_particle[]){head, charged, hard, soft}, 4, 1U << 3);
    check_removal((swage_particle[]){head, charged, soft, soft}, 4, 1U << 2);
    check_removal((swage_particle[]){head, charged, neutrino, hard, null, soft}, 6, 7U << 3);
    check_removal((swage_particle[]){head, on_shell(211, 0, 0.14, 0, 0, 0), neutrino, hard}, 4,
                  1U << 3);
    /* A photon that converts, and radiation at two levels. */
    const swage_particle electron = on_shell(11, 3, 0.0005, 0.1, 0, 0.1),
                         positron = on_shell(-11, 3, 0.0005, 0.1, 0.01, 0.1);
    check_removal((swage_particle[]){head, charged, neutrino, {.pdg = 22}, electron, positron}, 6,
                  7U << 3);
    check_removal((swage_particle[]){head,
                                     soft,
                                     neutrino,
                                     {.pdg = 111},
                                     electron,
                                     positron,
                                     on_shell(22, 3, 0, 0, 0.1, 0),
                                     charged},
                  8, 1U << 1 | 1U << 6);

    swage_particle light[] = {on_shell(413, SWAGE_HEAD, 1, 0, 0, 0), charged, neutrino, soft};
    assert_fails(swage_remove_photons(light, 4), SWAGE_INVALID, "cannot be balanced");
}

static double observe(const char *name, const swage_particle *tree, size_t n) {
    const swg_roles roles = swg_find_roles(tree, n);
    int which = 0;
    while (strcmp(swg_observable_name(which), name) != 0)
        which++;
    return swg_observable(which, &roles, tree, n);
}

static void put(swage_particle *particle, swg_four p, swg_four frame) {
    p = swg_from_rest(p, frame, sqrt(swg_four_dot(frame, frame)));
    *particle = (swage_particle){{p.e, p.x, p.y, p.z}, particle->pdg, particle->parent};
}

static swg_four ray(double m, double k, double cosine, double phi) {
    const double across = k * sqrt(1 - cosine * cosine);
    return (swg_four){hypot(m, k), across * cos(phi), across * sin(phi), k * cosine};
}

/* B -> D* (D pi) mu nu with the D* along z, built from its angles and then boosted. */
static void build(swage_particle tree[6], double cos_l, double cos_v, double chi, double boost) {
    static const int32_t pdg[] = {-511, 413, 211, 421, -14, 13}, parent[] = {-1, 0, 1, 1, 0, 0};
    for (int i = 0; i < 6; i++)
        tree[i] = (swage_particle){.pdg = pdg[i], .parent = parent[i]};
    const swg_four H = ray(hypot(1.86, 0.04) + hypot(0.14, 0.04), 1.5, 1, 0);
    const swg_four q = ray(hypot(0.1, 1) + 1, -1.5, 1, 0);
    put(&tree[2], ray(0.14, -0.04, cos_v, 0.3 + chi), H);
    put(&tree[3], ray(1.86, 0.04, cos_v, 0.3 + chi), H);
    put(&tree[4], ray(0, -1, -cos_l, 0.3), q);
    put(&tree[5], ray(0.1, 1, -cos_l, 0.3), q);
    add_up(tree, 6);
    for (int i = 0; i < 6; i++)
        put(&tree[i], swg_momentum(&tree[i]), ray(1, boost, 0.6, 2));
}

static void finds_the_angles_at_any_boost(void **state) {
    (void)state;
    uint64_t seed = 3;
    swage_particle rest[6], tree[6];
    for (int i = 0; i < 200; i++) {
        const double cos_l = uniform(&seed, -1, 1), cos_v = uniform(&seed, -1, 1),
                     chi = uniform(&seed, -M_PI, M_PI), tolerance = i % 2 ? 1e-7 : 1e-11;
        build(rest, cos_l, cos_v, chi, 0);
        build(tree, cos_l, cos_v, chi, i % 2 ? 500 : 1);
        assert_near(observe("cos_theta_l", tree, 6), cos_l, tolerance);
        assert_near(observe("cos_theta_v", tree, 6), cos_v, tolerance);
        assert_near(observe("chi_signed", tree, 6), chi, tolerance);
        assert_near(observe("chi", tree, 6), fabs(observe("chi_signed", tree, 6)), 0);
        assert_near(observe("q2", tree, 6), pow(hypot(0.1, 1) + 1, 2), tolerance);
        assert_near(observe("w", tree, 6), rest[1].p[0] / sqrt(mass_squared(&rest[1])), tolerance);
        assert_near(observe("e_l", tree, 6), rest[5].p[0], tolerance);
        assert_near(observe("m2_miss", tree, 6), 0, tolerance);
    }
    build(tree, 1, -1, 0, 0);
    for (int which = 0; which < SWG_OBSERVABLES; which++)
        assert_true(isfinite(observe(swg_observable_name(which), tree, 6)));
}

static void knows_who_plays_which_part(void **state) {
    (void)state;
    swage_particle tree[] = {{.pdg = 541, .parent = SWAGE_HEAD},
                             {.pdg = 443},
                             {.pdg = -15},
                             on_shell(16, 0, 0, 1, 0, 0),
                             on_shell(13, 1, 0.1, 0, 1, 1),
                             on_shell(-13, 1, 0.1, 0, -1, 1),
                             on_shell(-16, 2, 0, 0, 0, -1),
                             on_shell(211, 2, 0.14, -1, 0, 0),
                             on_shell(111, 2, 0.13, 0, 0, -1)};
    add_up(tree, COUNT(tree));
    const swg_roles roles = swg_find_roles(tree, 8), expected = {0, 1, 2, 7, 5};
    assert_memory_equal(&roles, &expected, sizeof roles);
    assert_close(observe("e_l", tree, 9), tree[7].p[0] + tree[8].p[0], 1e-14);
    assert_close(observe("m2_miss", tree, 9), 2, 1e-14);
    tree[1].pdg = 421;
    assert_true(isnan(observe("chi", tree, 9)) && isfinite(observe("cos_theta_l", tree, 9)));
    tree[3].pdg = 111;
    assert_true(isnan(observe("q2", tree, 9)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refuses_what_is_no_tree),
        cmocka_unit_test(removes_the_photon_of_the_example),
        cmocka_unit_test(handles_the_corner_cases_of_radiation),
        cmocka_unit_test(finds_the_angles_at_any_boost),
        cmocka_unit_test(knows_who_plays_which_part),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
