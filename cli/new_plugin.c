/* swage new-plugin: copies the installed template, with the plugin's name filled in. */
#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

#include "cli.h"
#include "config.h"

enum { LONGEST_NAME = 64 };

static const char *const files[] = {"Makefile", "README.md", "plugin.c", "test.c"};

typedef struct replacement {
    const char *from, *to;
} replacement;

static void check_name(const char *name) {
    size_t n = 0;
    while (isalnum((unsigned char)name[n]))
        n++;
    if (name[n] || !isalpha((unsigned char)name[0]) || n > LONGEST_NAME)
        cli_bad_usage("'%s' cannot name a parametrization: use up to %d letters and digits, a "
                      "letter first",
                      name, LONGEST_NAME);
    if (n >= 3 && !strcmp(name + n - 3, "Var"))
        cli_bad_usage("'%s' cannot name a parametrization: the ending Var is for its variations",
                      name);
}

static void warn_if_taken(const char *name) {
    swage_run *run;
    cli_check(swage_run_new(&run));
    cli_check(swage_load_plugins(run, NULL));
    const char *taken;
    for (size_t i = 0; (taken = swage_name(run, SWAGE_LIST_PARAMETRIZATIONS, "BtoD*", i)); i++)
        if (!strcmp(taken, name))
            cli_warn("there is a parametrization %s already; once installed, this one replaces it",
                     name);
    swage_run_free(run);
}

static void make_empty_folder(const char *path) {
    if (mkdir(path, 0777) == 0)
        return;
    DIR *folder = errno == EEXIST ? opendir(path) : NULL;
    if (!folder)
        cli_fail("cannot make the folder %s: %s", path, strerror(errno));
    for (const struct dirent *entry; (entry = readdir(folder));)
        if (entry->d_name[0] != '.')
            cli_fail("%s exists and is not empty; name another folder with --output", path);
    closedir(folder);
}

static char *read_template(const char *data, const char *file) {
    char *path = cli_format("%s/plugin-template/%s", data, file), *text = NULL;
    size_t capacity = 0;
    FILE *stream = fopen(path, "r");
    if (!stream || getdelim(&text, &capacity, 0, stream) < 0)
        cli_fail("cannot read the template %s: %s", path, strerror(errno));
    fclose(stream);
    free(path);
    return text;
}

/* A row of zeros ends the replacements. */
static void write_file(const char *folder, const char *file, const char *text,
                       const replacement *replacements) {
    char *path = cli_format("%s/%s", folder, file);
    FILE *stream = fopen(path, "wx");
    if (!stream)
        cli_fail("cannot write %s: %s", path, strerror(errno));
    while (*text) {
        const replacement *match = replacements;
        while (match->from && strncmp(text, match->from, strlen(match->from)) != 0)
            match++;
        match->from ? fputs(match->to, stream) : fputc(*text, stream);
        text += match->from ? strlen(match->from) : 1;
    }
    if (ferror(stream) || fclose(stream) != 0)
        cli_fail("cannot write %s: %s", path, strerror(errno));
    free(path);
}

static int new_plugin(const cli_arguments *arguments) {
    enum { N_FILES = sizeof files / sizeof files[0] };
    const char *name = arguments->operands[0], *output = cli_value(arguments, "output");
    const char *folder = output ? output : name;
    check_name(name);
    warn_if_taken(name);
    char *data = cli_config("datadir"), *bin = cli_config("bindir"), *texts[N_FILES];
    const replacement replacements[] = {{"MyModel", name}, {"@bindir@", bin}, {0}};
    for (size_t i = 0; i < N_FILES; i++)
        texts[i] = read_template(data, files[i]);
    make_empty_folder(folder);
    for (size_t i = 0; i < N_FILES; i++) {
        write_file(folder, files[i], texts[i], replacements);
        free(texts[i]);
    }
    printf("Wrote a working plugin to %s. Put your formulas in its plugin.c, and then:\n\n"
           "  make -C %s check install\n"
           "  swage list 'BtoD*'\n",
           folder, folder);
    free(bin);
    free(data);
    return CLI_DONE;
}

const cli_command new_plugin_command = {
    .name = "new-plugin",
    .summary = "write a form-factor plugin to start from",
    .usage = "NAME [-o FOLDER]",
    .details = "The new folder has a parametrization NAME for B -> D*, its test, and a Makefile.\n"
               "'make install' there puts the plugin in the user's plugin folder.\n",
    .example = "swage new-plugin MyModel\n"
               "make -C MyModel check install\n",
    .flags =
        (const cli_flag[]){{"output", 'o', "FOLDER", "the folder to make; default: NAME"}, {0}},
    .least = 1,
    .most = 1,
    .run = new_plugin,
};
