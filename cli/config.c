/* swage config. All folders are told from that of the library, so that a prefix can be moved. */
#include "config.h"

#include <dlfcn.h>
#include <errno.h>
#include <libgen.h>

#include "cli.h"
#include "packaging/layout.h"

/* Each is a flag, the path from the library's folder, and the flag's help. */
#define FOLDERS(X)                                                                                 \
    X("prefix", LIB_TO_PREFIX, "the installation, for CMAKE_PREFIX_PATH")                          \
    X("bindir", LIB_TO_BIN, "the folder of this command")                                          \
    X("includedir", LIB_TO_INCLUDE, "the folder that holds swage/swage.h")                         \
    X("libdir", ".", "the folder of libswage")                                                     \
    X("pkgconfigdir", LIB_TO_PKGCONFIG, "the folder of swage.pc, for PKG_CONFIG_PATH")             \
    X("datadir", LIB_TO_DATA "/swage", "the folder of the cards and examples")                     \
    X("demodir", LIB_TO_DATA "/swage/demo", "the folder of the demo, whose script is 'run'")       \
    X("sampledir", LIB_TO_DATA "/swage/samples", "the folder of the manual's sample files")        \
    X("docdir", LIB_TO_DOC, "the folder of the manual")                                            \
    X("plugindir", "swage/plugins", "the folder of the installed plugins")                         \
    X("pythondir", "swage/python", "the Python package swage, for PYTHONPATH")                     \
    X("hammer-pythondir", "swage/hammer/python", "the Python package hammer, for PYTHONPATH")      \
    X("hammer-prefix", "swage/hammer", "Hammer's packages: PKG_CONFIG_PATH, CMAKE_PREFIX_PATH")

#define AS_FOLDER(name, path, help) {name, path},
#define AS_FLAG(name, path, help) {name, 0, NULL, help},

static const struct { const char *name, *path; } folders[] = {FOLDERS(AS_FOLDER)};

/* The result has no "..", though the folder need not exist. */
static char *from_library(const char *path) {
    Dl_info library;
    char *file = dladdr(swage_version(), &library) ? realpath(library.dli_fname, NULL) : NULL;
    if (!file)
        cli_fail("cannot tell where libswage is: %s", strerror(errno));
    char *base = dirname(file);
    while (path[0] == '.' && (path[1] == '.' || !path[1])) {
        base = path[1] ? dirname(base) : base;
        path += strcspn(path, "/");
        path += *path == '/';
    }
    char *folder = cli_format("%s%s%s", base, *path && base[1] ? "/" : "", path);
    free(file);
    return folder;
}

/* As the library's search has it. */
static char *user_plugin_folder(void) {
    const char *data = getenv("XDG_DATA_HOME"), *home = getenv("HOME");
    if (data && data[0] == '/')
        return cli_format("%s/swage/plugins", data);
    if (!home || home[0] != '/')
        cli_fail(
            "the user has no plugin folder: neither XDG_DATA_HOME nor HOME is an absolute path");
    return cli_format("%s/.local/share/swage/plugins", home);
}

char *cli_config(const char *item) {
    for (size_t i = 0; i < sizeof folders / sizeof folders[0]; i++)
        if (!strcmp(item, folders[i].name))
            return from_library(folders[i].path);
    if (!strcmp(item, "user-plugindir"))
        return user_plugin_folder();
    if (!strcmp(item, "version"))
        return cli_format("%s", swage_version());
    char *folder = from_library(!strcmp(item, "libs") ? "." : LIB_TO_INCLUDE), *flags;
    /* Another toolchain's linker, such as conda's, does not find the libraries that libswage needs.
     */
    if (!strcmp(item, "libs"))
        flags =
            cli_format("-L%s -Wl,-rpath,%s -Wl,--allow-shlib-undefined -lswage", folder, folder);
    else if (!strcmp(item, "hammer-cflags"))
        flags = cli_format("-I%s/swage/compat -I%s", folder, folder);
    else
        flags = cli_format("-I%s", folder);
    free(folder);
    return flags;
}

static int config(const cli_arguments *arguments) {
    if (!arguments->n_settings)
        cli_bad_usage("say what to print, such as --prefix or --cflags");
    for (size_t i = 0; i < arguments->n_settings; i++) {
        char *value = cli_config(arguments->settings[i].name);
        puts(value);
        free(value);
    }
    return CLI_DONE;
}

const cli_command config_command = {
    .name = "config",
    .summary = "print compiler flags and the folders of this installation",
    .usage = "FLAG...",
    .details = "Each flag prints one line.\n",
    .example = "cc program.c $(swage config --cflags --libs)\n"
               "export PYTHONPATH=$(swage config --pythondir)\n",
    .flags = (const cli_flag[]){{"cflags", 0, NULL, "compiler flags for the C API and for plugins"},
                                {"hammer-cflags", 0, NULL, "the same, with Hammer/Hammer.hh"},
                                {"libs", 0, NULL, "linker flags for both"},
                                {"version", 0, NULL, "the version"},
                                FOLDERS(AS_FLAG) /**/
                                {"user-plugindir", 0, NULL, "the folder of the user's plugins"},
                                {0}},
    .run = config,
};
