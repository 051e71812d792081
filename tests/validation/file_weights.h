/* The weights that swage_reweight gives the events of files, in one array. */
#ifndef SWAGE_TEST_FILE_WEIGHTS_H
#define SWAGE_TEST_FILE_WEIGHTS_H

#include <swage/swage.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct file_weights {
    const char *scheme; /* the caller's choice; the rest starts as 0 */
    double *at;         /* for free() */
    size_t n, batches;
    swage_progress progress; /* of the last batch */
    swage_summary *summary;  /* for swage_free() */
} file_weights;

/* A batch that comes out of order cancels the call. */
swage_status weigh_files(swage_run *run, const char *const *paths, size_t n, unsigned threads,
                         file_weights *weights);

void release_weights(file_weights *weights);

#ifdef __cplusplus
}
#endif

#endif
