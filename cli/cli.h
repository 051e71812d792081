/* What the subcommands share. They use the public API alone.
 *
 * A subcommand is one file that defines `const cli_command NAME_command`, and one line in each of
 * main.c and module.mk. A failure prints its message and ends the process where it happens. */
#ifndef CLI_H
#define CLI_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cJSON.h>
#include <swage/swage.h>

#define CLI_PRINTF(format_at, first) __attribute__((format(printf, format_at, first)))

enum { CLI_DONE, CLI_FAILED, CLI_BAD_USAGE }; /* exit statuses */

/* ---- Commands and their arguments: arguments.c ---- */

typedef struct cli_flag {
    const char *name;  /* "output", for --output */
    char letter;       /* 'o', for -o; or 0 */
    const char *value; /* "FILE"; NULL if it takes none */
    const char *help;
} cli_flag;

typedef struct cli_setting {
    const char *name, *value; /* the value is "" for a flag that takes none */
} cli_setting;

typedef struct cli_arguments {
    const char **operands;
    size_t n_operands;
    cli_setting *settings; /* the flags that were given, in their order */
    size_t n_settings;
} cli_arguments;

#define CLI_ANY SIZE_MAX

typedef struct cli_command {
    const char *name;
    const char *summary;   /* one line, for `swage --help` */
    const char *usage;     /* what follows "swage NAME " */
    const char *details;   /* optional: lines that each end with \n */
    const char *example;   /* likewise */
    const cli_flag *flags; /* optional; a row of zeros ends them */
    size_t least, most;    /* operands */
    bool raw;              /* all arguments, --help too, are passed on as operands */
    int (*run)(const cli_arguments *arguments); /* returns the exit status */
} cli_command;

/* Ends the process after --help or a mistake. */
cli_arguments cli_parse(const cli_command *command, int argc, char **argv);

/* The last value of a flag; NULL if it was not given. */
const char *cli_value(const cli_arguments *arguments, const char *name);

/* The place of a flag's value among choices such as "table, json"; 0 if it was not given. */
int cli_choice(const cli_arguments *arguments, const char *name, const char *choices);

/* A flag's whole number from 1 to `most`; 0 if it was not given. */
uint64_t cli_count(const cli_arguments *arguments, const char *name, uint64_t most);

/* Reads a flag's numbers, which commas separate, and returns how many it has. */
size_t cli_numbers(const cli_arguments *arguments, const char *name, double *numbers,
                   size_t capacity);

/* Start from {.wanted = name} and offer every valid name. */
typedef struct cli_nearest {
    const char *wanted, *best;
    size_t distance;
} cli_nearest;

void cli_offer(cli_nearest *nearest, const char *name);

/* ---- Messages and memory: messages.c ---- */

/* The command that is running, or NULL. */
extern const cli_command *cli_running;

/* Called before the process ends with a failure, to discard unfinished files; may be NULL. */
extern void (*cli_cleanup)(void);

_Noreturn void cli_fail(const char *format, ...) CLI_PRINTF(1, 2);
_Noreturn void cli_bad_usage(const char *format, ...) CLI_PRINTF(1, 2);
void cli_warn(const char *format, ...) CLI_PRINTF(1, 2);

/* Fails with the library's message, unless the status is SWAGE_OK. */
static inline void cli_check(swage_status status) {
    if (status != SWAGE_OK)
        cli_fail("%s", swage_error());
}

/* Fails if anything printed could not be written, and ends the process. */
_Noreturn void cli_exit(int status);

/* A swage_log_function for standard error. */
void cli_log(void *context, swage_level level, const char *message);

/* Shows a line on standard error that the next one, or any message, replaces; "" clears it. */
void cli_status_line(const char *text);

/* These fail if there is no memory. The caller frees the result. */
void *cli_need(void *memory) __attribute__((returns_nonnull));
void *cli_zeros(size_t n, size_t size) __attribute__((returns_nonnull));
char *cli_format(const char *format, ...) CLI_PRINTF(1, 2) __attribute__((returns_nonnull));

/* ---- Runs, and the flags that change them: settings.c ---- */

/* clang-format off */
#define CLI_WC_FLAG {"wc", 0, "SPACE:NAME=VALUE", "set a Wilson coefficient, or a coordinate of SPACE@NAME"}, \
    {"wcxf", 0, "FILE", "set the coefficients that a WCxf file has; --wc overrides them"}, \
    {"wcxf-scale", 0, "GEV", "run them to this scale; default: that of the form factors"}, \
    {"eta-ew", 0, "X", "divide them by this electroweak factor; default: 1.0066"}
#define CLI_SHIFT_FLAG {"shift", 0, "CLASS:NAME=VALUE", "shift a form-factor variation"}
#define CLI_SET_FLAG {"set", 0, "YAML", "set options, as in an option card"}
#define CLI_CARD_FLAG {"card", 0, "CARD", "read this run card first"}
#define CLI_FORMAT_FLAG {"format", 0, "FORMAT", "table (default) or json"}
/* clang-format on */

/* Sends a run's warnings to standard error. */
void cli_start_log(swage_run *run);

/* A run that logs to standard error. */
swage_run *cli_new_run(void);

/* The same with the plugins, and with the card of --card if there is one. */
swage_run *cli_run_with_plugins(const cli_arguments *arguments);

/* If the run has no plugin, these say where it looked. The first fails. */
void cli_need_plugins(const swage_run *run);
void cli_warn_without_plugins(const swage_run *run);

/* Applies each --set; then each --wcxf, --wc and --shift, to the numerator. */
void cli_apply_options(swage_run *run, const cli_arguments *arguments);
void cli_apply_point(swage_run *run, const cli_arguments *arguments);

/* What --specialization names or, without it, the one whose coordinates are set; else NULL. */
const char *cli_specialization(const cli_arguments *arguments, swage_run *run);

/* Warns of coefficients that are set, but have no effect in this specialization, which may be "".
 */
void cli_check_specialized(swage_run *run, const char *specialization);

/* Whether a parameter of a group differs from the Standard Model with zero shifts. */
bool cli_group_is_set(swage_run *run, const char *group);

/* The length of a list; and its names joined by ", ", for the caller to free. */
size_t cli_list_size(const swage_run *run, swage_list list, const char *of);
char *cli_list_text(const swage_run *run, swage_list list, const char *of);

/* What a flag names or, without the flag, the only name of a list. Fails if it has several. */
const char *cli_chosen(const cli_arguments *arguments, const char *flag, const swage_run *run,
                       swage_list list, const char *of);

/* ---- Tables, JSON and CSV: output.c ---- */

/* Start from {.columns = "lrr"}: a letter for each column, left or right. The last letter stands
 * for any further columns. */
typedef struct cli_table {
    const char *columns;
    const char *margin; /* optional: what each line starts with */
    char **rows;
    size_t n_rows;
} cli_table;

/* Starts a row, or adds cells to the last one. A tab separates cells. */
void cli_row(cli_table *table, const char *format, ...) CLI_PRINTF(2, 3);
void cli_cells(cli_table *table, const char *format, ...) CLI_PRINTF(2, 3);

/* Prints the table, unless `stream` is NULL, and frees its rows. Control characters show as '?'. */
void cli_print_table(cli_table *table, FILE *stream);

/* Whether --format asks for JSON rather than a table. */
static inline bool cli_wants_json(const cli_arguments *arguments) {
    return cli_choice(arguments, "format", "table, json") == 1;
}

/* Numbers that read back exactly; they fail for one that is not finite. */
cJSON *cli_json_number(double value);
cJSON *cli_json_numbers(const double *values, size_t n);

/* Parses the library's JSON, and frees the text. */
cJSON *cli_take_json(char *text);

/* A member of an object; NULL, "" or 0 if it is missing. */
static inline const cJSON *cli_member(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}
const char *cli_json_text(const cJSON *object, const char *key);
double cli_json_value(const cJSON *object, const char *key);

/* The texts or numbers of an array, joined; for the caller to free. */
char *cli_json_join(const cJSON *array, const char *separator);

/* Prints JSON to standard output, and deletes it. */
void cli_print_json(cJSON *json);

/* Prints one of the two, and frees both. */
void cli_print_either(bool as_json, cli_table *table, cJSON *json);

/* Writes text as one CSV field that a spreadsheet does not take for a formula. */
void cli_put_csv(FILE *stream, const char *text);

#endif
