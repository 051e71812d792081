#include "guard.h"

#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

/* ---- The standard streams ---- */

/* A closed stream gets a file that is open the wrong way. Using it then fails as it did before,
 * but no other file can take its number. */
static void fill_if_closed(int fd) {
    if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
        _Exit(CLI_FAILED);
}

/* stdio loses what it cannot write at once. The parent shares the flag, so it must not be cleared;
 * opening the pipe again gives this process a flag of its own. */
static void make_blocking(int fd) {
    struct stat about;
    if (!(fcntl(fd, F_GETFL) & O_NONBLOCK) || fstat(fd, &about) != 0 || S_ISREG(about.st_mode))
        return;
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    const int own = open(path, O_WRONLY | O_NONBLOCK | O_NOCTTY);
    if (own < 0)
        return;
    if (fcntl(own, F_SETFL, 0) == 0)
        dup2(own, fd);
    close(own);
}

void cli_guard_streams(void) {
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        fill_if_closed(fd);
    make_blocking(STDOUT_FILENO);
    make_blocking(STDERR_FILENO);
}

/* ---- Signals ---- */

/* The library numbers its temporary files in a folder from 0, so one name for each output covers
 * them. A handler cannot build a name, so they are all made beforehand. */
enum { MOST_OUTPUTS = 4, MOST_NAMES = MOST_OUTPUTS * MOST_OUTPUTS };
static char *temporary_names[MOST_NAMES];
static volatile sig_atomic_t n_temporary_names;

static void remove_temporaries(int signal_number) {
    for (int i = 0; i < n_temporary_names; i++)
        unlink(temporary_names[i]);
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void catch_signals(void) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof signals / sizeof signals[0]; i++) {
        struct sigaction action;
        if (sigaction(signals[i], NULL, &action) != 0 || action.sa_handler == SIG_IGN)
            continue; /* nohup has asked for that */
        action = (struct sigaction){.sa_handler = remove_temporaries};
        sigaction(signals[i], &action, NULL);
    }
}

/* Returns where a path's links lead, for the caller to free. The file need not exist. */
static char *link_target(const char *path) {
    enum { MOST_LINKS = 40, LONGEST = 4096 };
    char *target = cli_format("%s", path), link[LONGEST];
    ssize_t n;
    for (int i = 0; i < MOST_LINKS && (n = readlink(target, link, sizeof link)) > 0; i++) {
        char *next = link[0] == '/' ? cli_format("%.*s", (int)n, link)
                                    : cli_format("%s/%.*s", dirname(target), (int)n, link);
        free(target);
        target = next;
    }
    return target;
}

void cli_guard_temporary(const char *output) {
    char *target = link_target(output);
    const char *folder = dirname(target);
    for (int i = 0; i < MOST_OUTPUTS && n_temporary_names < MOST_NAMES; i++) {
        temporary_names[n_temporary_names] =
            cli_format("%s/.swage-%ld-%d.tmp", folder, (long)getpid(), i);
        n_temporary_names++;
    }
    free(target);
    catch_signals();
}

/* ---- Which file an output is ---- */

void cli_guard_output(const swage_run *run, const cli_arguments *arguments, const char *output) {
    if (!output)
        return;
    cli_check(swage_check_output(run, output, arguments->operands, arguments->n_operands));
    cli_guard_temporary(output);
}

static bool same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool find_file(const char *path, int standard, struct stat *file) {
    return (strcmp(path, "-") != 0 ? stat(path, file) : fstat(standard, file)) == 0;
}

static bool find_folder(const char *path, struct stat *folder) {
    char *copy = cli_format("%s", path);
    const bool found = stat(dirname(copy), folder) == 0;
    free(copy);
    return found;
}

static const char *last_part(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool cli_same_output(const char *a, const char *b) {
    struct stat first, second;
    if (find_file(a, STDOUT_FILENO, &first) && find_file(b, STDOUT_FILENO, &second))
        return same_file(&first, &second) && !S_ISCHR(first.st_mode);
    return !strcmp(last_part(a), last_part(b)) && find_folder(a, &first) &&
           find_folder(b, &second) && same_file(&first, &second);
}
