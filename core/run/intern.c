/* The one copy that a run keeps of each name. */
#include "run/run.h"

const char *swg_intern(swage_run *run, const char *text) {
    const size_t size = strlen(text);
    pthread_mutex_lock(&run->lock);
    char *copy = swg_map_find(&run->names, text, size);
    if (!copy) {
        copy = swg_arena_text(&run->arena, text);
        if (copy && swg_map_put(&run->names, text, size, copy) != SWAGE_OK)
            copy = NULL;
    }
    pthread_mutex_unlock(&run->lock);
    return copy;
}
