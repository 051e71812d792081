/* Finding modules in folders, and opening them with libltdl. */
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <ltdl.h>
#include <pthread.h>
#include <sys/stat.h>

#include "base/system.h"
#include "registry/registry.h"

/* libltdl has global state. */
static pthread_mutex_t ltdl_lock = PTHREAD_MUTEX_INITIALIZER;

static swage_status open_module(const char *path, void **handle, const swage_plugin **descriptor) {
    /* libltdl binds lazily, which would leave a missing symbol to end the program at its first
     * use, and it says "file not found" whatever went wrong. So ask the system's loader first. */
    void *eager = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!eager)
        return swg_fail(SWAGE_INVALID, "%s", dlerror());
    pthread_mutex_lock(&ltdl_lock);
    lt_dlhandle module = NULL;
    lt_dladvise advice;
    if (lt_dlinit() == 0) {
        if (lt_dladvise_init(&advice) == 0) {
            if (lt_dladvise_local(&advice) == 0)
                module = lt_dlopenadvise(path, advice);
            lt_dladvise_destroy(&advice);
        }
        if (module)
            *descriptor = lt_dlsym(module, "swage_plugin_descriptor");
        else
            lt_dlexit();
    }
    pthread_mutex_unlock(&ltdl_lock);
    dlclose(eager);
    *handle = module;
    return module ? SWAGE_OK : swg_fail(SWAGE_INVALID, "libltdl cannot open it");
}

/* The system's loader gives the library that it has open under a path, even if the file has been
 * replaced since. Under another spelling of the path it compares the files themselves. So the bits
 * of the file's inode are written into the path, as steps that lead nowhere. Returns false if the
 * path is then too long. */
static bool spell_for_file(const char *path, uint64_t inode, char spelling[PATH_MAX]) {
    const char *file = strrchr(path, '/') + 1, *folder = file - 1;
    while (folder > path && folder[-1] != '/')
        folder--;
    size_t n = (size_t)swg_format(spelling, PATH_MAX, "%.*s./", (int)(file - path), path);
    for (; inode > 0 && n < PATH_MAX; inode >>= 1)
        n += (size_t)(inode & 1 ? swg_format(spelling + n, PATH_MAX - n, "../%.*s",
                                             (int)(file - folder), folder)
                                : swg_format(spelling + n, PATH_MAX - n, "./"));
    return n < PATH_MAX &&
           n + (size_t)swg_format(spelling + n, PATH_MAX - n, "%s", file) < PATH_MAX;
}

/* Opens the file that has the module's path now. Other runs keep the code that they have loaded. */
static swage_status open_present_file(swg_module *module, swg_listener listener,
                                      const swage_plugin **descriptor) {
    void *open = dlopen(module->path, RTLD_NOW | RTLD_LOCAL | RTLD_NOLOAD);
    if (!open)
        return open_module(module->path, &module->handle, descriptor);
    dlclose(open);
    char spelling[PATH_MAX];
    if (spell_for_file(module->path, module->inode, spelling))
        return open_module(spelling, &module->handle, descriptor);
    swg_set_error("%s is loaded already, and its path is too long to tell whether it has changed",
                  module->path);
    listener.warn(listener.context, swage_error());
    return open_module(module->path, &module->handle, descriptor);
}

static void warn_if_changed(const swg_module *module, swg_listener listener) {
    struct stat about;
    if (!module->handle || stat(module->path, &about) != 0 ||
        (about.st_ino == module->inode && about.st_mtime == module->modified))
        return;
    swg_set_error("%s has changed since this run loaded it; the run keeps the old code, and a new "
                  "run gets the new",
                  module->path);
    listener.warn(listener.context, swage_error());
}

static void close_module(void *handle) {
    pthread_mutex_lock(&ltdl_lock);
    lt_dlclose(handle);
    lt_dlexit();
    pthread_mutex_unlock(&ltdl_lock);
}

static swage_status load(swg_registry *registry, const char *path, swg_listener listener) {
    char real[PATH_MAX];
    struct stat about;
    if (!realpath(path, real) || stat(real, &about) != 0)
        return swg_fail(SWAGE_IO, "%s", strerror(errno));
    SWG_EACH(module, registry->modules) {
        if (swg_same((*module)->path, real)) {
            warn_if_changed(*module, listener);
            return SWAGE_OK;
        }
    }
    swg_module *module = SWG_NEW(&registry->arena, swg_module, 1);
    SWG_NEED(module && SWG_RESERVE(registry->modules, registry->modules.n + 1));
    module->path = swg_arena_text(&registry->arena, real);
    SWG_NEED(module->path);
    const swage_plugin *descriptor = NULL;
    module->inode = about.st_ino;
    module->modified = about.st_mtime;
    SWG_TRY(open_present_file(module, listener, &descriptor));
    const swage_status status =
        descriptor ? swg_module_read(descriptor, &registry->arena, module)
                   : swg_fail(SWAGE_INVALID, "it lacks the symbol swage_plugin_descriptor, which "
                                             "SWAGE_PLUGIN defines");
    if (status != SWAGE_OK) {
        close_module(module->handle);
        return status;
    }
    registry->modules.at[registry->modules.n++] = module;
    return swg_registry_add(registry, module, listener);
}

swage_status swg_registry_load_file(swg_registry *registry, const char *path,
                                    swg_listener listener) {
    SWG_TRY_AT(load(registry, path, listener), "%s", path);
    return SWAGE_OK;
}

swage_status swg_registry_add_descriptor(swg_registry *registry, const swage_plugin *descriptor,
                                         const char *origin, swg_listener listener) {
    swg_module *module = SWG_NEW(&registry->arena, swg_module, 1);
    SWG_NEED(module && (module->path = swg_arena_text(&registry->arena, origin)));
    SWG_TRY(swg_module_read(descriptor, &registry->arena, module));
    SWG_NEED(SWG_PUSH(registry->modules, module));
    return swg_registry_add(registry, module, listener);
}

static swage_status skip(swg_registry *registry, const char *path, swg_listener listener) {
    const swg_skipped skipped = {swg_arena_text(&registry->arena, path),
                                 swg_arena_text(&registry->arena, swage_error())};
    SWG_NEED(skipped.path && skipped.reason && SWG_PUSH(registry->skipped, skipped));
    swg_prefix_error("skipped %s", path);
    listener.warn(listener.context, swage_error());
    return SWAGE_OK;
}

static int is_module(const struct dirent *entry) {
    const size_t n = strlen(entry->d_name);
    return entry->d_name[0] != '.' && n > 3 && swg_same(entry->d_name + n - 3, ".so");
}

/* alphasort would follow the locale. */
static int by_bytes(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static swage_status load_folder(swg_registry *registry, const char *folder, swg_listener listener) {
    SWG_NEED(folder);
    if (folder[0] != '/') {
        swg_set_error("a plugin folder must be an absolute path");
        return skip(registry, folder, listener);
    }
    SWG_EACH(known, registry->folders)
        if (swg_same(*known, folder))
            return SWAGE_OK;
    SWG_NEED(SWG_PUSH(registry->folders, folder));
    struct dirent **entries = NULL;
    const int n = scandir(folder, &entries, is_module, by_bytes);
    if (n < 0 && errno != ENOENT) {
        swg_set_error("%s", strerror(errno));
        return skip(registry, folder, listener);
    }
    swage_status status = SWAGE_OK;
    for (int i = 0; i < n; i++) {
        char path[PATH_MAX];
        swg_format(path, sizeof path, "%s/%s", folder, entries[i]->d_name);
        free(entries[i]);
        if (status == SWAGE_OK)
            status = load(registry, path, listener);
        if (status != SWAGE_OK && status != SWAGE_NO_MEMORY)
            status = skip(registry, path, listener);
    }
    free(entries);
    return status;
}

static swage_status load_list(swg_registry *registry, const char *list, swg_listener listener) {
    for (size_t n; *list; list += n + (list[n] == ':')) {
        n = strcspn(list, ":");
        if (n > 0)
            SWG_TRY(load_folder(registry, swg_arena_printf(&registry->arena, "%.*s", (int)n, list),
                                listener));
    }
    return SWAGE_OK;
}

static swage_status load_user_folder(swg_registry *registry, swg_listener listener) {
    const char *base = swg_environment("XDG_DATA_HOME"), *below = "";
    if (!base || base[0] != '/') {
        base = swg_environment("HOME");
        below = "/.local/share";
    }
    if (!base || base[0] != '/')
        return SWAGE_OK;
    return load_folder(
        registry, swg_arena_printf(&registry->arena, "%s%s/swage/plugins", base, below), listener);
}

/* The installed folder lies beside the library, so that a prefix can be moved. */
static swage_status load_installed_folder(swg_registry *registry, swg_listener listener) {
    const char *path = swg_library_path();
    if (!path)
        return SWAGE_OK;
    const int length = (int)(strrchr(path, '/') - path);
    const char *folder = swg_arena_printf(&registry->arena, "%.*s/swage/plugins", length, path);
    return load_folder(registry, folder, listener);
}

static void warn_of_waiting_transitions(const swg_registry *registry, swg_listener listener) {
    SWG_EACH(borrower, registry->borrowers) {
        if (borrower->like)
            continue;
        swg_set_error("%s: the transition %s is like %s, which no plugin declares",
                      borrower->module->path, borrower->type->prefix, borrower->type->like);
        listener.warn(listener.context, swage_error());
    }
}

swage_status swg_registry_load_folders(swg_registry *registry, const char *folders,
                                       swg_listener listener) {
    if (folders)
        return load_list(registry, folders, listener);
    SWG_TRY(load_list(registry, swg_or_empty(swg_environment("SWAGE_PLUGIN_PATH")), listener));
    SWG_TRY(load_user_folder(registry, listener));
    SWG_TRY(load_installed_folder(registry, listener));
    warn_of_waiting_transitions(registry, listener);
    return SWAGE_OK;
}

swage_status swg_registry_check_loaded(const swg_registry *registry) {
    if (registry->modules.n)
        return SWAGE_OK;
    if (!registry->folders.n)
        return swg_fail(SWAGE_STATE, "no plugins are loaded: call swage_load_plugins first");
    swg_set_error("no plugins were found; looked in %s", registry->folders.at[0]);
    for (size_t i = 1; i < registry->folders.n; i++)
        swg_set_error("%s, %s", swage_error(), registry->folders.at[i]);
    return SWAGE_STATE;
}

void swg_registry_release(swg_registry *registry) {
    SWG_EACH(module, registry->modules)
        if ((*module)->handle)
            close_module((*module)->handle);
    SWG_RELEASE(registry->modules);
    SWG_RELEASE(registry->folders);
    SWG_RELEASE(registry->skipped);
    SWG_RELEASE(registry->spaces);
    SWG_RELEASE(registry->transitions);
    SWG_RELEASE(registry->amplitudes);
    SWG_RELEASE(registry->parametrizations);
    SWG_RELEASE(registry->waiting_sets);
    SWG_RELEASE(registry->models);
    SWG_RELEASE(registry->corrections);
    SWG_RELEASE(registry->variants);
    SWG_RELEASE(registry->borrowers);
    swg_particles_release(&registry->particles);
    swg_map_release(&registry->decays);
    swg_arena_release(&registry->arena);
}
