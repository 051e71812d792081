/* Messages, with levels and a cap on each kind of warning. */
#include "run/log.h"
#include "base/text.h"
#include "run/run.h"

typedef struct warning_kind {
    const char *format;
    unsigned count;
} warning_kind;

struct swg_log {
    swage_log_function function;
    void *context;
    swage_level level;
    unsigned repeats;
    SWG_ARRAY(warning_kind) kinds;
    pthread_mutex_t lock;
};

swage_status swg_log_new(struct swg_log **log) {
    *log = calloc(1, sizeof **log);
    SWG_NEED(*log);
    pthread_mutex_init(&(*log)->lock, NULL);
    return SWAGE_OK;
}

void swg_log_free(struct swg_log *log) {
    if (!log)
        return;
    SWG_RELEASE(log->kinds);
    pthread_mutex_destroy(&log->lock);
    free(log);
}

void swage_set_log(swage_run *run, swage_log_function function, void *context, swage_level level,
                   unsigned repeats) {
    if (!run)
        return;
    struct swg_log *log = run->log;
    log->function = function;
    log->context = context;
    log->level = level;
    log->repeats = repeats;
    log->kinds.n = 0;
}

/* How often this kind of warning has come, this time included; it stops counting past the cap. */
static unsigned count_warning(struct swg_log *log, const char *format) {
    SWG_EACH(kind, log->kinds)
        if (kind->format == format)
            return kind->count += kind->count <= log->repeats;
    (void)SWG_PUSH(log->kinds, (warning_kind){format, 1});
    return 1;
}

void swg_log(const swage_run *run, swage_level level, const char *format, ...) {
    struct swg_log *log = run->log;
    if (!log->function || level < log->level)
        return;
    char message[SWG_ERROR_SIZE];
    va_list arguments;
    va_start(arguments, format);
    swg_vformat(message, sizeof message, format, arguments);
    va_end(arguments);
    pthread_mutex_lock(&log->lock);
    const unsigned count = level == SWAGE_WARNING && log->repeats ? count_warning(log, format) : 0;
    if (count && count == log->repeats) {
        const size_t n = strlen(message);
        swg_format(message + n, sizeof message - n, " (no more warnings of this kind are shown)");
    }
    if (count <= log->repeats)
        log->function(log->context, level, message);
    pthread_mutex_unlock(&log->lock);
}

void swg_warn_once(const swage_run *run, const char *format, ...) {
    struct swg_log *log = run->log;
    if (!log->function || SWAGE_WARNING < log->level)
        return;
    pthread_mutex_lock(&log->lock);
    bool is_new = true;
    SWG_EACH(kind, log->kinds)
        is_new &= kind->format != format;
    if (is_new && SWG_PUSH(log->kinds, (warning_kind){format, 1})) {
        char message[SWG_ERROR_SIZE];
        va_list arguments;
        va_start(arguments, format);
        swg_vformat(message, sizeof message, format, arguments);
        va_end(arguments);
        log->function(log->context, SWAGE_WARNING, message);
    }
    pthread_mutex_unlock(&log->lock);
}

swage_status swg_tolerate(const swage_run *run, swage_status status) {
    if (status != SWAGE_UNKNOWN || !swg_switch(run, SWG_LENIENT))
        return status;
    swg_log(run, SWAGE_WARNING, "%s%s%s", swg_or_empty(run->place), run->place ? ": " : "",
            swage_error());
    return SWAGE_OK;
}
