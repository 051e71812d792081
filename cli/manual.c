/* swage manual */
#include <errno.h>
#include <glob.h>

#include "cli.h"
#include "config.h"

/* Returns a page's name, which is that of its file, for the caller to free. */
static char *name_of(const char *path) {
    const char *file = strrchr(path, '/') + 1;
    return cli_format("%.*s", (int)(strlen(file) - strlen(".md")), file);
}

static FILE *open_page(const char *path) {
    FILE *page = fopen(path, "r");
    if (!page)
        cli_fail("cannot open %s: %s", path, strerror(errno));
    return page;
}

static void list_pages(const glob_t *pages, const char *folder) {
    cli_table table = {.columns = "l", .margin = "  "};
    for (size_t i = 0; i < pages->gl_pathc; i++) {
        char *name = name_of(pages->gl_pathv[i]), title[256] = "";
        FILE *page = open_page(pages->gl_pathv[i]);
        cli_row(&table, "%s\t%s", name, fscanf(page, "# %255[^\n]", title) == 1 ? title : "");
        fclose(page);
        free(name);
    }
    cli_print_table(&table, stdout);
    printf("\n'swage manual PAGE' prints one. They are Markdown files in %s.\n", folder);
}

static void print_page(const glob_t *pages, const char *wanted) {
    char **names = cli_zeros(pages->gl_pathc, sizeof *names);
    cli_nearest nearest = {.wanted = wanted};
    size_t found = pages->gl_pathc;
    for (size_t i = 0; i < pages->gl_pathc; i++) {
        names[i] = name_of(pages->gl_pathv[i]);
        cli_offer(&nearest, names[i]);
        if (!strcmp(names[i], wanted))
            found = i;
    }
    if (found == pages->gl_pathc)
        cli_fail("the manual has no page '%s'; did you mean '%s'?", wanted, nearest.best);
    FILE *page = open_page(pages->gl_pathv[found]);
    for (int letter; (letter = getc(page)) != EOF;)
        putchar(letter);
    fclose(page);
    for (size_t i = 0; i < pages->gl_pathc; i++)
        free(names[i]);
    free(names);
}

static int manual(const cli_arguments *arguments) {
    char *top = cli_config("docdir"), *folder = cli_format("%s/docs", top);
    /* The folder's own name may have the characters of a pattern. */
    char *pattern = cli_zeros(2 * strlen(folder) + sizeof "/*.md", 1), *end = pattern;
    for (const char *letter = folder; *letter; *end++ = *letter++)
        if (strchr("*?[\\", *letter))
            *end++ = '\\';
    stpcpy(end, "/*.md");
    glob_t pages;
    if (glob(pattern, 0, NULL, &pages) != 0)
        cli_fail("the manual is not in %s; 'make install' puts it there", folder);
    if (arguments->n_operands)
        print_page(&pages, arguments->operands[0]);
    else
        list_pages(&pages, folder);
    globfree(&pages);
    free(pattern);
    free(folder);
    free(top);
    return CLI_DONE;
}

const cli_command manual_command = {
    .name = "manual",
    .summary = "list the pages of the manual, or print one",
    .usage = "[PAGE]",
    .example = "swage manual tutorial | less\n",
    .most = 1,
    .run = manual,
};
