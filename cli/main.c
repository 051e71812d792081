/* The swage command: finds the subcommand, and runs it. */
#include <signal.h>

#include "blas.h"
#include "cli.h"
#include "guard.h"

/* In the order of `swage --help`. */
/* clang-format off */
#define COMMANDS(X) \
    X(reweight) \
    X(eval) \
    X(merge) \
    X(info) \
    X(list) \
    X(options) \
    X(ff) \
    X(rate) \
    X(predict) \
    X(cite) \
    X(check_denominator) \
    X(fit) \
    X(plot) \
    X(manual) \
    X(config) \
    X(new_plugin) \
    X(check_plugin) \
    /* end */
/* clang-format on */

#define DECLARE(name) extern const cli_command name##_command;
COMMANDS(DECLARE)
#define ADDRESS(name) &name##_command,
static const cli_command *const commands[] = {COMMANDS(ADDRESS) NULL};

static void print_help(FILE *stream) {
    fputs("Usage: swage COMMAND [ARGUMENTS]\n\n"
          "Reweights simulated semileptonic b-hadron decays to any Wilson coefficients\n"
          "and form factors.\n\nCommands:\n",
          stream);
    cli_table table = {.columns = "l", .margin = "  "};
    for (size_t i = 0; commands[i]; i++)
        cli_row(&table, "%s\t%s", commands[i]->name, commands[i]->summary);
    cli_print_table(&table, stream);
    fputs("\nExample:\n"
          "  swage info events.hepmc > card.yml\n"
          "  swage reweight card.yml events.hepmc -o run.swage\n"
          "  swage eval run.swage --wc BtoCTauNu:T_qLlL=0.2\n\n"
          "'swage COMMAND --help' describes a command, and 'swage --version' prints the version.\n",
          stream);
}

static const cli_command *find_command(const char *name) {
    cli_nearest nearest = {.wanted = name};
    cli_offer(&nearest, name[0] == '-' ? "--help" : "help");
    cli_offer(&nearest, "--version");
    for (size_t i = 0; commands[i]; i++) {
        if (!strcmp(name, commands[i]->name))
            return commands[i];
        cli_offer(&nearest, commands[i]->name);
    }
    cli_bad_usage("unknown command: '%s'; did you mean '%s'?", name, nearest.best);
}

static void *allocate(size_t size) { return cli_need(malloc(size ? size : 1)); }

int main(int argc, char **argv) {
    cli_confine_blas();
    cli_guard_streams();
    /* No result is printed with a part missing. */
    cJSON_InitHooks(&(cJSON_Hooks){allocate, free});
    /* A closed pipe and a file-size limit become failed writes, which have a message. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    if (argc < 2) {
        print_help(stderr);
        return CLI_BAD_USAGE;
    }
    if (!strcmp(argv[1], "--version")) {
        printf("swage %s\n", swage_version());
        cli_exit(CLI_DONE);
    }
    const bool help =
        !strcmp(argv[1], "--help") || !strcmp(argv[1], "-h") || !strcmp(argv[1], "help");
    if (help && argc == 2) {
        print_help(stdout);
        cli_exit(CLI_DONE);
    }
    cli_running = find_command(argv[1 + help]);
    static cli_arguments arguments;
    arguments = help ? cli_parse(cli_running, 1, (char *[]){"--help"})
                     : cli_parse(cli_running, argc - 2, argv + 2);
    const int status = cli_running->run(&arguments);
    free(arguments.operands);
    free(arguments.settings);
    cli_exit(status);
}
