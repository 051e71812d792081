/* Compares MyModel with numbers that are known from elsewhere. Add those of your paper. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <swage/swage.h>

static const struct {
    double M, m, q2;
    size_t component; /* in the order of plugin.c */
    double expected;
} cases[] = {
    /* At zero recoil, f = 2 sqrt(M m) Norm and g = Norm / (2 sqrt(M m)). */
    {5, 1.8, 10.24, 1, 6 * 0.91},
    {5, 1.8, 10.24, 2, 0.91 / 6},
};

static void check(swage_status status) {
    if (status != SWAGE_OK) {
        fprintf(stderr, "%s\n", swage_error());
        exit(EXIT_FAILURE);
    }
}

int main(void) {
    swage_run *run;
    check(swage_run_new(&run));
    check(swage_load_plugin(run, "./MyModel.so")); /* first, to win over an installed copy */
    check(swage_load_plugins(run, NULL));

    int failures = 0;
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const double masses[] = {cases[i].M, cases[i].m};
        const swage_ff_query query = {
            .invariants = &cases[i].q2, .n_invariants = 1, .masses = masses, .n_masses = 2};
        swage_ff_values result;
        check(swage_form_factors(run, "BtoD*", "MyModel", &query, &result));
        const double got = result.values[cases[i].component * result.columns].re;
        const bool good = fabs(got - cases[i].expected) <= 1e-9 * fabs(cases[i].expected);
        printf("%-4s  %s at q2 = %g is %.10g; expected %.10g\n", good ? "ok" : "FAIL",
               swage_name(run, SWAGE_LIST_COMPONENTS, "BtoD*", cases[i].component), cases[i].q2,
               got, cases[i].expected);
        failures += !good;
        swage_free(result.values);
    }
    swage_run_free(run);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
