/* A host that does not link libswage, but loads it privately at run time, as frameworks and
 * interpreters load their components. Swage's own plugins work all the same.
 *
 *     ./host "$(swage config --libdir)/libswage.so.1" */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <swage/swage.h>

static void *library;

static _Noreturn void stop(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(EXIT_FAILURE);
}

static void *find(const char *name) {
    void *symbol = dlsym(library, name);
    if (!symbol)
        stop(dlerror());
    return symbol;
}

/* A function of the library, with the type that its header declares. */
#define API(function) ((__typeof__(&function))find(#function))

static void check(swage_status status) {
    if (status != SWAGE_OK)
        stop(API(swage_error)());
}

int main(int argc, char **argv) {
    library = dlopen(argc > 1 ? argv[1] : "libswage.so.1", RTLD_NOW | RTLD_LOCAL);
    if (!library)
        stop(dlerror());

    const char *transition = "BD*", *name = "BLPR";
    const int32_t vertex[] = {-511, 413, 15, -16};
    swage_run *run;
    double width;
    check(API(swage_run_new)(&run));
    check(API(swage_load_plugins)(run, NULL));
    check(API(swage_add_to_scheme)(run, "Nominal", &transition, &name, 1));
    check(API(swage_compute_rate)(run, vertex, 4));
    check(API(swage_rate)(run, NULL, vertex, 4, "Nominal", NULL, &width));
    printf("width of B -> D* tau nu over |V_cb|^2: %.9e GeV\n", width);
    API(swage_run_free)(run);
    return dlclose(library);
}
