/* A run's life: making it, loading its plugins, starting it, freeing it. */
#include "run/run.h"

#include "engine/rates.h"
#include "settings/options.h"
#include "settings/schemes.h"

swage_isa swg_choose_isa(void) {
#if defined(__x86_64__)
    const char *wish = secure_getenv("SWAGE_ISA");
    if (!(wish && swg_same(wish, "baseline")) && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("fma"))
        return SWAGE_ISA_AVX2;
#endif
    return SWAGE_ISA_BASELINE;
}

static swage_status set_up(swage_run *run) {
    pthread_mutexattr_t recursive;
    pthread_mutexattr_init(&recursive);
    pthread_mutexattr_settype(&recursive, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&run->lock, &recursive);
    pthread_mutexattr_destroy(&recursive);
    run->isa = swg_choose_isa();
    run->axes = SWG_NEW(&run->arena, swg_axes, 1);
    SWG_NEED(run->axes);
    swg_axes_init(run->axes);
    run->registry = SWG_NEW(&run->arena, swg_registry, 1);
    run->input_scheme.name = swg_intern(run, SWAGE_INPUT_SCHEME);
    SWG_NEED(run->registry && run->input_scheme.name);
    SWG_TRY(swg_log_new(&run->log));
    SWG_TRY(swg_options_new(run));
    SWG_TRY(swage_point_new(run, &run->points[0]));
    return swage_point_new(run, &run->points[1]);
}

swage_status swage_run_new(swage_run **result) {
    SWG_REQUIRE(result);
    *result = NULL;
    swage_run *run = calloc(1, sizeof *run);
    SWG_NEED(run);
    const swage_status status = set_up(run);
    if (status == SWAGE_OK)
        *result = run;
    else
        swage_run_free(run);
    return status;
}

static void detach(swg_attachment attachment) {
    if (attachment.release)
        attachment.release(attachment.data);
}

void swage_run_free(swage_run *run) {
    if (!run)
        return;
    detach(run->provenance);
    detach(run->columns);
    if (run->histograms)
        swg_histograms_free(run->histograms);
    for (int side = 0; side < 2; side++) {
        swage_point_free(run->points[side]);
        SWG_RELEASE(run->phase_space[side]);
    }
    SWG_EACH(scheme, run->schemes)
        SWG_RELEASE(scheme->choices);
    SWG_RELEASE(run->input_scheme.choices);
    SWG_RELEASE(run->schemes);
    SWG_RELEASE(run->included);
    SWG_RELEASE(run->forbidden);
    SWG_RELEASE(run->specializations);
    SWG_RELEASE(run->weight_specializations);
    SWG_RELEASE(run->rates);
    SWG_RELEASE(run->credits);
    SWG_RELEASE(run->blind_spots);
    swg_options_free(run->options);
    swg_log_free(run->log);
    if (run->axes)
        swg_axes_release(run->axes);
    if (run->registry)
        swg_registry_release(run->registry);
    swg_map_release(&run->names);
    swg_arena_release(&run->rate_arena);
    swg_arena_release(&run->arena);
    pthread_mutex_destroy(&run->lock);
    free(run);
}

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

void swg_changed(swage_run *run, bool rates) {
    run->generation++;
    if (!rates || !run->rates.n || swg_histograms_use(run, NULL))
        return;
    for (size_t i = run->rates.n; i-- > 0;)
        if (run->rates.at[i]->computed)
            SWG_REMOVE(run->rates, i);
    if (!run->rates.n)
        swg_forget_rates(run);
}

/* A space's columns are its coefficients that repeat no other, block by block. */
static swage_status define_space(swage_run *run, const swage_space *space) {
    const size_t n = space->n_coefficients;
    const swage_coefficient *list = space->coefficients;
    const char **names = SWG_NEW(&run->arena, const char *, n);
    double *defaults = SWG_NEW(&run->arena, double, n);
    uint32_t *blocks = SWG_NEW(&run->arena, uint32_t, n);
    swg_axis_term *terms = SWG_NEW(&run->arena, swg_axis_term, n);
    SWG_NEED(names && defaults && blocks && terms);
    int32_t columns = 0;
    for (size_t first = 0, block = 0; first < n; first++) {
        if (names[first])
            continue;
        for (size_t i = first; i < n; i++) {
            if (list[i].block != list[first].block)
                continue;
            names[i] = list[i].name;
            defaults[i] = list[i].value;
            terms[i] = (swg_axis_term){columns, (int32_t)i, SWG_ONE};
            for (size_t j = 0; list[i].same_as && j < i; j++)
                if (swg_same(list[j].name, list[i].same_as))
                    terms[i].column = terms[j].column;
            if (!list[i].same_as)
                blocks[columns++] = (uint32_t)block;
        }
        block++;
    }
    const swg_axis description = {.name = space->name,
                                  .is_complex = true,
                                  .n_parameters = n,
                                  .parameters = names,
                                  .defaults = defaults,
                                  .n_terms = n,
                                  .terms = terms,
                                  .n_columns = (size_t)columns,
                                  .blocks = blocks};
    const swg_axis *loaded = swg_axes_find(run->axes, space->name), *axis;
    if (loaded && !swg_axis_alike(loaded, &description))
        return swg_fail(SWAGE_MISMATCH,
                        "the plugins define the space %s otherwise than the file "
                        "that was loaded",
                        space->name);
    return swg_axes_define(run->axes, &description, &axis);
}

/* Takes in what the registry has gained since it had `spaces` spaces. */
static swage_status adopt_plugins(swage_run *run, size_t spaces) {
    swg_changed(run, true);
    for (size_t i = spaces; i < run->registry->spaces.n; i++)
        SWG_TRY(define_space(run, run->registry->spaces.at[i].type));
    return swg_options_adopt(run);
}

static void warn_of_plugin(void *run, const char *message) {
    swg_log(run, SWAGE_WARNING, "%s", message);
}

swage_status swage_load_plugins(swage_run *run, const char *folders) {
    SWG_REQUIRE(run);
    const size_t spaces = run->registry->spaces.n;
    SWG_TRY(swg_registry_load_folders(run->registry, folders, (swg_listener){warn_of_plugin, run}));
    return adopt_plugins(run, spaces);
}

swage_status swage_load_plugin(swage_run *run, const char *path) {
    SWG_REQUIRE(run && path);
    const size_t spaces = run->registry->spaces.n;
    SWG_TRY(swg_registry_load_file(run->registry, path, (swg_listener){warn_of_plugin, run}));
    return adopt_plugins(run, spaces);
}

swage_status swage_describe_plugins(const swage_run *run, char **json) {
    SWG_REQUIRE(run && json);
    return swg_registry_describe(run->registry, run->isa, json);
}

swage_status swage_start(swage_run *run) {
    SWG_REQUIRE(run);
    if (run->registry->folders.n)
        SWG_TRY(swg_registry_check_loaded(run->registry));
    if (run->registry->modules.n)
        SWG_TRY(swg_check_schemes(run));
    SWG_TRY(swg_options_settle(run));
    if (run->forbidden.n && !run->included.n)
        swg_log(run, SWAGE_WARNING,
                "processes are forbidden but none is included, so none will be accepted");
    if (run->histograms)
        swg_histograms_reset(run);
    swg_forget_rates(run);
    swg_forget_inputs(run);
    swage_reconcile_specializations(run);
    run->blind_spots.n = 0;
    run->started = true;
    swg_changed(run, false);
    return SWAGE_OK;
}
