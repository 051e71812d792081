/* A run's life: making it, loading its plugins, starting it, freeing it. */
#include "run/run.h"

#include "base/system.h"
#include "engine/rates.h"
#include "histogram/histogram.h"
#include "run/log.h"
#include "run/provenance.h"
#include "settings/options.h"
#include "settings/results.h"
#include "settings/schemes.h"
#include "settings/spaces.h"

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
    SWG_TRY(swage_point_new(run, &run->points[SWG_SIDE_NUMERATOR]));
    return swage_point_new(run, &run->points[SWG_SIDE_DENOMINATOR]);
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
    detach(run->lines);
    detach(run->corrections);
    detach(run->generator);
    detach(run->provenance);
    detach(run->columns);
    detach(run->reader);
    detach(run->output);
    if (run->histograms)
        swg_histograms_free(run->histograms);
    for (enum swg_side side = 0; side < SWG_SIDES; side++) {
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

/* Takes in what the registry has gained since it had `spaces` spaces. */
static swage_status adopt_plugins(swage_run *run, size_t spaces) {
    swg_invalidate(run, SWG_STALE_PLANS | SWG_STALE_RATES, "the set of plugins");
    for (size_t i = spaces; i < run->registry->spaces.n; i++)
        SWG_TRY(swg_define_space(run, run->registry->spaces.at[i].type));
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

swage_status swage_add_plugin(swage_run *run, const swage_plugin *plugin, const char *origin) {
    SWG_REQUIRE(run && plugin && origin);
    const size_t spaces = run->registry->spaces.n;
    SWG_TRY(swg_registry_add_descriptor(run->registry, plugin, origin,
                                        (swg_listener){warn_of_plugin, run}));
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
    return SWAGE_OK;
}
