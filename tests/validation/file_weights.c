#include "file_weights.h"

#include <stdlib.h>
#include <string.h>

typedef struct prepared {
    uint64_t first_event;
    double weights[];
} prepared;

static bool prepare(void *context, const swage_batch *batch, const swage_progress *progress,
                    void **result) {
    const file_weights *all = context;
    prepared *p = *result = malloc(sizeof *p + swage_batch_size(batch) * sizeof(double));
    if (!p)
        return false;
    p->first_event = progress->first_event;
    return swage_batch_weights(batch, NULL, all->scheme, NULL, p->weights) == SWAGE_OK;
}

static bool deliver(void *context, const swage_batch *batch, const swage_progress *progress,
                    void *result) {
    file_weights *all = context;
    const prepared *p = result;
    const size_t n = swage_batch_size(batch);
    if (p->first_event != all->n || progress->first_event != all->n ||
        progress->bytes_done < all->progress.bytes_done)
        return false;
    double *grown = realloc(all->at, (all->n + n) * sizeof(double));
    if (!grown)
        return false;
    memcpy(grown + all->n, p->weights, n * sizeof(double));
    all->at = grown;
    all->n += n;
    all->batches++;
    all->progress = *progress;
    return true;
}

static void release(void *context, void *result) {
    (void)context;
    free(result);
}

swage_status weigh_files(swage_run *run, const char *const *paths, size_t n, unsigned threads,
                         file_weights *weights) {
    const swage_reweight_request request = {.size = sizeof request,
                                            .inputs = paths,
                                            .n_inputs = n,
                                            .threads = threads,
                                            .context = weights,
                                            .prepare = prepare,
                                            .deliver = deliver,
                                            .release = release};
    return swage_reweight(run, &request, &weights->summary);
}

void release_weights(file_weights *weights) {
    free(weights->at);
    swage_free(weights->summary);
    *weights = (file_weights){.scheme = weights->scheme};
}
