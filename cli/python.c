#include "python.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "config.h"

/* In the order of the bits of `needs`, and then those that are always needed. */
static const struct {
    const char *module, *pip, *debian;
} modules[] = {{"iminuit", "iminuit", "python3-iminuit"},
               {"matplotlib", "matplotlib", "python3-matplotlib"},
               {"uproot", "uproot", NULL},
               {"awkward", "awkward", NULL},
               {"pyarrow", "pyarrow", NULL},
               {"numpy", "numpy", "python3-numpy"},
               {"cffi", "cffi", "python3-cffi"}};

enum {
    N_MODULES = sizeof modules / sizeof modules[0],
    ALWAYS = 32 | 64,
    ANSWERED = 64,
    CHANNEL = 3
};

/* With -c, Python would import from the working directory. */
#define PROLOGUE "import sys; sys.path[:] = filter(None, sys.path)\n"

/* The exit status is ANSWERED plus a bit for each argument that is missing, of at most 7. */
static const char probe[] =
    PROLOGUE "from importlib.util import find_spec\n"
             "assert sys.version_info >= (3, 9)\n"
             "sys.exit(64 + sum(1 << i for i, m in enumerate(sys.argv[1:]) if not find_spec(m)))";

static const char start[] = PROLOGUE "sys.path.insert(0, sys.argv[1])\n"
                                     "from swage._command import main\n"
                                     "sys.exit(main(*sys.argv[2:]))";

static const char serve[] = PROLOGUE "sys.path.insert(0, sys.argv[1])\n"
                                     "from swage._serve import main\n"
                                     "main(sys.argv[2])";

/* Takes the bits of the probe's answer back to those of `needs`. */
static int spread(unsigned answer, unsigned needs) {
    unsigned missing = 0;
    for (unsigned bit = 1; bit <= needs; bit <<= 1) {
        if (needs & bit) {
            missing |= answer & 1 ? bit : 0;
            answer >>= 1;
        }
    }
    return answer ? -1 : (int)missing;
}

/* The bits of the modules that an interpreter lacks; -1 if it is no Python that will do. */
static int lacking(const char *python, unsigned needs) {
    const char *words[3 + N_MODULES + 1] = {python, "-c", probe};
    for (size_t i = 0, n = 3; i < N_MODULES; i++)
        if (needs >> i & 1)
            words[n++] = modules[i].module;
    posix_spawn_file_actions_t silence;
    if (posix_spawn_file_actions_init(&silence) != 0)
        cli_fail("out of memory");
    for (int descriptor = 0; descriptor < 3; descriptor++)
        posix_spawn_file_actions_addopen(&silence, descriptor, "/dev/null", O_RDWR, 0);
    pid_t child;
    int status = 0;
    const bool ran = posix_spawnp(&child, python, &silence, NULL, (char **)words, environ) == 0 &&
                     waitpid(child, &status, 0) == child && WIFEXITED(status);
    posix_spawn_file_actions_destroy(&silence);
    return ran ? spread((unsigned)WEXITSTATUS(status) - ANSWERED, needs) : -1;
}

static _Noreturn void say_what_to_install(const char *python, unsigned missing) {
    char pip[160] = "", debian[160] = "";
    bool debian_has_all = true;
    for (size_t i = 0, p = 0, d = 0; i < N_MODULES; i++) {
        if (!(missing >> i & 1))
            continue;
        p += (size_t)snprintf(pip + p, sizeof pip - p, " %s", modules[i].pip);
        debian_has_all &= modules[i].debian != NULL;
        if (modules[i].debian)
            d += (size_t)snprintf(debian + d, sizeof debian - d, " %s", modules[i].debian);
    }
    const char *other = debian_has_all ? "apt install" : "conda install -c conda-forge";
    if (!python)
        cli_fail("no Python 3.9 or later was found; install it with '%s %s%s', or name one in "
                 "SWAGE_PYTHON",
                 other, debian_has_all ? "python3" : "python", debian_has_all ? debian : pip);
    cli_fail("%s lacks some modules; install them with '%s -m pip install%s' or '%s%s', or name "
             "another Python in SWAGE_PYTHON",
             python, python, pip, other, debian_has_all ? debian : pip);
}

/* Returns the Python that lacks the fewest modules, for the caller to free, or NULL. The command's
 * own folder comes first, because in a conda environment it has the Python that Swage was installed
 * for. Relative folders are left out. */
static char *search(unsigned needs, unsigned *fewest_missing) {
    const char *path = getenv("PATH");
    char *own = cli_config("bindir"), *best = NULL;
    char *folders = cli_format("%s:%s:/usr/bin", own, path ? path : "");
    free(own);
    unsigned fewest = needs;
    for (char *rest = folders; rest && (!best || fewest);) {
        char *python = cli_format("%s/python3", strsep(&rest, ":"));
        const int missing =
            python[0] == '/' && access(python, X_OK) == 0 ? lacking(python, needs) : -1;
        if (missing >= 0 &&
            (!best || __builtin_popcount((unsigned)missing) < __builtin_popcount(fewest))) {
            free(best);
            best = cli_format("%s", python);
            fewest = (unsigned)missing;
        }
        free(python);
    }
    free(folders);
    *fewest_missing = fewest;
    return best;
}

static char *find_python(unsigned needs) {
    signal(SIGCHLD, SIG_DFL); /* if a parent has it ignored, no child can be waited for */
    const char *chosen = getenv("SWAGE_PYTHON");
    if (!chosen || !*chosen) {
        unsigned fewest = 0;
        char *best = search(needs, &fewest);
        if (fewest)
            say_what_to_install(best, fewest);
        return best;
    }
    const int missing = lacking(chosen, needs);
    if (missing < 0)
        cli_fail("SWAGE_PYTHON is '%s', which does not run as Python 3.9 or later", chosen);
    if (missing)
        say_what_to_install(chosen, (unsigned)missing);
    return cli_format("%s", chosen);
}

bool cli_has_python(void) {
    signal(SIGCHLD, SIG_DFL);
    const char *chosen = getenv("SWAGE_PYTHON");
    if (chosen && *chosen)
        return lacking(chosen, ALWAYS) == 0;
    unsigned fewest = 0;
    free(search(ALWAYS, &fewest));
    return fewest == 0;
}

/* The folder that has the package, for the caller to free. */
static char *find_package(void) {
    char *folder = cli_config("pythondir"), *module = cli_format("%s/swage/_command.py", folder);
    if (access(module, R_OK) != 0)
        cli_fail("the Python package is not in %s; 'make install' puts it there", folder);
    free(module);
    return folder;
}

void cli_hand_over(const cli_arguments *arguments, unsigned needs) {
    char *folder = find_package(), *python = find_python(needs | ALWAYS);
    const char *first[] = {python, "-c", start, folder, cli_running->name, arguments->operands[0]};
    const size_t n = sizeof first / sizeof first[0];
    char **words = cli_zeros(n + arguments->n_settings + 1, sizeof *words);
    memcpy(words, first, sizeof first);
    for (size_t i = 0; i < arguments->n_settings; i++)
        words[n + i] =
            cli_format("%s=%s", arguments->settings[i].name, arguments->settings[i].value);
    execvp(python, words);
    cli_fail("cannot run %s: %s", python, strerror(errno));
}

void cli_hand_over_all(const cli_arguments *arguments, unsigned needs) {
    cli_arguments all = *arguments;
    all.settings = cli_zeros(all.n_settings + all.n_operands, sizeof *all.settings);
    memcpy(all.settings, arguments->settings, all.n_settings * sizeof *all.settings);
    for (size_t i = 1; i < all.n_operands; i++)
        all.settings[all.n_settings++] = (cli_setting){"operand", all.operands[i]};
    cli_hand_over(&all, needs);
}

pid_t cli_spawn_python(const char *task, unsigned needs, int channel) {
    char *folder = find_package(), *python = find_python(needs | ALWAYS);
    const char *words[] = {python, "-c", serve, folder, task, NULL};
    /* The child must neither take the command's input, nor mix anything into its results. */
    posix_spawn_file_actions_t streams;
    const int copy = fcntl(channel, F_DUPFD_CLOEXEC, CHANNEL + 1);
    if (copy < 0 || posix_spawn_file_actions_init(&streams) != 0)
        cli_fail("cannot run %s: %s", python, strerror(errno));
    posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&streams, STDERR_FILENO, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&streams, copy, CHANNEL);
    pid_t child = 0;
    const int error = posix_spawnp(&child, python, &streams, NULL, (char **)words, environ);
    if (error)
        cli_fail("cannot run %s: %s", python, strerror(error));
    posix_spawn_file_actions_destroy(&streams);
    close(copy);
    free(python);
    free(folder);
    return child;
}
