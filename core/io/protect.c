/* Keeps an output from replacing the files that it is made of, or others like them. */
#include <sys/stat.h>
#include <unistd.h>

#include "io/source.h"
#include "io/table/reader.h"
#include "run/provenance.h"
#include "settings/generator.h"

/* "-" stands for the standard stream with the descriptor `standard`. */
static bool find_file(const char *path, int standard, struct stat *file) {
    return (swg_same(path, "-") ? fstat(standard, file) : stat(path, file)) == 0;
}

static bool is_file(const char *path, const struct stat *wanted) {
    struct stat file;
    return find_file(path, STDIN_FILENO, &file) && file.st_dev == wanted->st_dev &&
           file.st_ino == wanted->st_ino;
}

static bool is_card(const swage_run *run, const struct stat *target) {
    SWG_EACH(card, swg_provenance_of(run)->cards)
        if (!swg_same(card->name, "-") && is_file(card->name, target))
            return true;
    return false;
}

static bool is_decay_file(const swage_run *run, const struct stat *target) {
    const swg_generator *generator = swg_generator_of(run);
    for (size_t i = 0; generator && i < generator->files.n_paths; i++)
        if (is_file(generator->files.paths[i], target))
            return true;
    return generator && is_file(generator->files.particle_table, target);
}

/* Whether a file starts as a HepMC file does, or as a table with the columns of the run's card. A
 * ROOT or Parquet file is taken to have events, unless it is one of Swage's files of weights. */
static bool has_events(const swage_run *run, const char *path) {
    if (swage_identify_table(path, NULL) != SWAGE_TABLE_NONE)
        return !swg_is_weights_file(path);
    swg_source source;
    const bool opens = swg_source_open(&source, run, path, NULL) == SWAGE_OK;
    const bool found = source.kind == &swg_hepmc_kind || (opens && source.kind == &swg_table_kind);
    swg_source_close(&source);
    return found;
}

static swage_status check_content(const swage_run *run, const char *output) {
    if (swage_identify_file(output) != SWAGE_FILE_OTHER || !has_events(run, output))
        return SWAGE_OK;
    return swg_fail(SWAGE_INVALID,
                    "the output %s is a file of events, and would be lost. Was the output's name "
                    "left out before a pattern? Choose another name, or remove the file first",
                    output);
}

swage_status swage_check_output(const swage_run *run, const char *output, const char *const *inputs,
                                size_t n) {
    SWG_REQUIRE(run && output && (inputs || !n));
    struct stat target;
    if (!find_file(output, STDOUT_FILENO, &target) || !S_ISREG(target.st_mode))
        return SWAGE_OK;
    bool is_input = is_card(run, &target) || is_decay_file(run, &target);
    for (size_t i = 0; i < n && !is_input; i++)
        is_input = inputs[i] && is_file(inputs[i], &target);
    if (is_input)
        return swg_fail(SWAGE_INVALID, "the output %s is also an input; choose another name",
                        output);
    return swg_same(output, "-") ? SWAGE_OK : check_content(run, output);
}
