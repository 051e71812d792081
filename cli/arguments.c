/* Flags and operands, and each command's --help. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>

#include "cli.h"

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

static size_t edit_distance(const char *a, const char *b) {
    enum { LONGEST = 64 };
    const size_t n = strnlen(b, LONGEST);
    size_t row[LONGEST + 1] = {0};
    for (size_t j = 0; j <= n; j++)
        row[j] = j;
    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= n; j++) {
            const bool differs = tolower((unsigned char)*a) != tolower((unsigned char)b[j - 1]);
            const size_t changed = diagonal + differs;
            diagonal = row[j];
            row[j] = least(changed, least(row[j], row[j - 1]) + 1);
        }
    }
    return row[n];
}

void cli_offer(cli_nearest *nearest, const char *name) {
    const bool shortened = !strncmp(nearest->wanted, name, strlen(nearest->wanted));
    const size_t distance = shortened ? 0 : edit_distance(nearest->wanted, name);
    if (!nearest->best || distance < nearest->distance) {
        nearest->best = name;
        nearest->distance = distance;
    }
}

static void print_indented(const char *lines) {
    for (size_t n; *lines; lines += n + (lines[n] != 0)) {
        n = strcspn(lines, "\n");
        printf("  %.*s\n", (int)n, lines);
    }
}

static _Noreturn void print_help(const cli_command *command) {
    printf("Usage: swage %s %s\n\n%c%s.\n", command->name, command->usage,
           toupper(command->summary[0]), command->summary + 1);
    if (command->details)
        printf("\n%s", command->details);
    puts("\nFlags:");
    cli_table table = {.columns = "l", .margin = "  "};
    for (const cli_flag *flag = command->flags; flag && flag->name; flag++) {
        const char letter[] = {flag->letter ? '-' : 0, flag->letter, ',', ' ', 0};
        cli_row(&table, "%4s--%s %s\t%s", letter, flag->name, flag->value ? flag->value : "",
                flag->help);
    }
    cli_row(&table, "-h, --help\tprint this help");
    cli_print_table(&table, stdout);
    if (command->example) {
        puts("\nExample:");
        print_indented(command->example);
    }
    cli_exit(CLI_DONE);
}

/* `value` gets what is attached to the flag, or NULL. */
static const cli_flag *find_flag(const cli_command *command, const char *word, const char **value) {
    const bool is_long = word[1] == '-';
    const char *start = word + 1 + is_long;
    const size_t length = strcspn(start, "=");
    char name[80];
    snprintf(name, sizeof name, "%.*s", (int)length, start);
    cli_nearest nearest = {.wanted = name};
    cli_offer(&nearest, "help");
    const cli_flag *found = NULL;
    for (const cli_flag *flag = command->flags; flag && flag->name; flag++) {
        const bool same = !strcmp(name, flag->name);
        if (same && !is_long) /* -output is not -o utput */
            cli_bad_usage("unknown flag: '%s'; did you mean '--%s'?", word, name);
        if (is_long ? same : *start == flag->letter)
            found = flag;
        cli_offer(&nearest, flag->name);
    }
    if (!found)
        cli_bad_usage("unknown flag: '%.*s'; did you mean '--%s'?", (int)(start + length - word),
                      word, nearest.best);
    const char *rest = start + (is_long ? length : 1);
    *value = !*rest ? NULL : rest + (*rest == '=');
    return found;
}

static void check_operands(const cli_command *command, const cli_arguments *arguments) {
    if (arguments->n_operands < command->least)
        cli_bad_usage("too few arguments");
    if (arguments->n_operands > command->most)
        cli_bad_usage("unexpected argument: '%s'", arguments->operands[command->most]);
}

cli_arguments cli_parse(const cli_command *command, int argc, char **argv) {
    cli_arguments arguments = {.operands = cli_zeros((size_t)argc + 1, sizeof(char *)),
                               .settings = cli_zeros((size_t)argc + 1, sizeof(cli_setting))};
    bool flags_ended = command->raw;
    for (int i = 0; i < argc; i++) {
        const char *word = argv[i], *value;
        if (flags_ended || word[0] != '-' || !word[1]) {
            arguments.operands[arguments.n_operands++] = word;
        } else if (!strcmp(word, "--")) {
            flags_ended = true;
        } else if (!strcmp(word, "--help") || !strcmp(word, "-h")) {
            print_help(command);
        } else {
            const cli_flag *flag = find_flag(command, word, &value);
            if (!flag->value && value)
                cli_bad_usage("--%s takes no value", flag->name);
            if (flag->value && !value && i + 1 < argc && strncmp(argv[i + 1], "--", 2) != 0)
                value = argv[++i];
            if (flag->value && !value)
                cli_bad_usage("--%s needs a value: %s", flag->name, flag->value);
            arguments.settings[arguments.n_settings++] =
                (cli_setting){flag->name, value ? value : ""};
        }
    }
    if (!command->raw)
        check_operands(command, &arguments);
    return arguments;
}

const char *cli_value(const cli_arguments *arguments, const char *name) {
    for (size_t i = arguments->n_settings; i-- > 0;)
        if (!strcmp(arguments->settings[i].name, name))
            return arguments->settings[i].value;
    return NULL;
}

int cli_choice(const cli_arguments *arguments, const char *name, const char *choices) {
    const char *value = cli_value(arguments, name);
    if (!value)
        return 0;
    int place = 0;
    for (const char *at = choices; *at; place++) {
        const size_t length = strcspn(at, ",");
        if (strlen(value) == length && !strncmp(value, at, length))
            return place;
        at += length + strspn(at + length, ", ");
    }
    cli_bad_usage("--%s cannot be '%s'; the choices are %s", name, value, choices);
}

uint64_t cli_count(const cli_arguments *arguments, const char *name, uint64_t most) {
    const char *value = cli_value(arguments, name);
    if (!value)
        return 0;
    char *end;
    errno = 0;
    const uint64_t count = strtoull(value, &end, 10);
    if (!isdigit((unsigned char)*value) || *end || errno || count < 1 || count > most)
        cli_bad_usage("--%s needs a whole number from 1 to %" PRIu64 ", not '%s'", name, most,
                      value);
    return count;
}

size_t cli_numbers(const cli_arguments *arguments, const char *name, double *numbers,
                   size_t capacity) {
    const char *value = cli_value(arguments, name);
    size_t n = 0;
    for (const char *at = value; at; n++) {
        char *end;
        const double number = strtod(at, &end);
        if (end == at || (*end && *end != ',') || !isfinite(number) || n == capacity)
            cli_bad_usage("--%s needs %s, not '%s'", name,
                          capacity > 1 ? "a few numbers with commas between them"
                                       : "one number, with a point for decimals",
                          value);
        numbers[n] = number;
        at = *end ? end + 1 : NULL;
    }
    return n;
}
