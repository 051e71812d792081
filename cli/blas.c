/* OpenBLAS starts a thread for each processor when it is loaded, before main, and these spin for a
 * while. The environment cannot be changed that early, but what OpenBLAS counts can: the process
 * keeps to one processor while the libraries are initialized. */
#include "blas.h"

#include <dlfcn.h>
#include <sched.h>
#include <stdbool.h>

#if defined(__linux__) && defined(__GLIBC__)

static cpu_set_t allowed;
static bool narrowed;

static void narrow(void) {
    const int here = sched_getcpu();
    cpu_set_t one;
    if (here < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    CPU_ZERO(&one);
    CPU_SET(here, &one);
    narrowed = sched_setaffinity(0, sizeof one, &one) == 0;
}

__attribute__((section(".preinit_array"), used)) static void (*before_libraries)(void) = narrow;

static void widen(void) {
    if (narrowed)
        sched_setaffinity(0, sizeof allowed, &allowed);
}

#else

static void widen(void) {}

#endif

void cli_confine_blas(void) {
    widen();
    void (*set_threads)(int);
    *(void **)&set_threads = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
    if (set_threads)
        set_threads(1);
}
