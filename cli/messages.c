/* Standard error, and the ways in which the process ends. */
#include <errno.h>
#include <stdarg.h>

#include "cli.h"

const cli_command *cli_running;
void (*cli_cleanup)(void);

static bool status_line_shown; /* guarded by the lock of stderr */

void cli_status_line(const char *text) {
    flockfile(stderr);
    if (*text || status_line_shown)
        fprintf(stderr, "\r%s\033[K", text);
    status_line_shown = *text;
    funlockfile(stderr);
}

/* Messages quote files, whose bytes must not steer the terminal. */
static CLI_PRINTF(2, 0) void say(const char *kind, const char *format, va_list arguments) {
    char text[8192];
    vsnprintf(text, sizeof text, format, arguments);
    for (char *at = text; *at; at++)
        if ((unsigned char)*at < ' ' && *at != '\n')
            *at = '?';
    flockfile(stderr);
    cli_status_line("");
    fprintf(stderr, "swage: %s%s\n", kind, text);
    funlockfile(stderr);
}

#define SAY(kind, format)                                                                          \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        say(kind, format, arguments);                                                              \
        va_end(arguments);                                                                         \
    } while (0)

/* Other threads may be at work, so nothing else is torn down. */
static _Noreturn void stop(int status) {
    if (cli_cleanup)
        cli_cleanup();
    _Exit(status);
}

void cli_fail(const char *format, ...) {
    SAY("error: ", format);
    stop(CLI_FAILED);
}

void cli_bad_usage(const char *format, ...) {
    SAY("error: ", format);
    if (cli_running)
        fprintf(stderr, "Usage: swage %s %s\nTry 'swage %s --help'.\n", cli_running->name,
                cli_running->usage, cli_running->name);
    else
        fputs("Try 'swage --help'.\n", stderr);
    stop(CLI_BAD_USAGE);
}

void cli_warn(const char *format, ...) { SAY("warning: ", format); }

static CLI_PRINTF(1, 2) void note(const char *format, ...) { SAY("", format); }

void cli_log(void *context, swage_level level, const char *message) {
    (void)context;
    note("%s%s",
         level >= SWAGE_ERROR     ? "error: "
         : level >= SWAGE_WARNING ? "warning: "
                                  : "",
         message);
}

void cli_exit(int status) {
    if (fflush(stdout) != 0 || ferror(stdout))
        cli_fail("cannot write to standard output: %s", strerror(errno ? errno : EIO));
    exit(status);
}

void *cli_need(void *memory) {
    if (!memory)
        cli_fail("out of memory");
    return memory;
}

void *cli_zeros(size_t n, size_t size) { return cli_need(calloc(n ? n : 1, size)); }

char *cli_format(const char *format, ...) {
    char *text;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return cli_need(length < 0 ? NULL : text);
}
