/* The main of a fuzz target without libFuzzer. It runs the files that its arguments name, or else
 * those of the target's folder in SWAGE_FUZZ_CORPUS. */
#include "fuzz.h"

#include <glob.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* The buffer has the file's exact size, so that AddressSanitizer sees a read past its end. */
static bool replay(const char *path) {
    struct stat info;
    FILE *file = stat(path, &info) == 0 ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    const size_t size = (size_t)info.st_size;
    uint8_t *data = malloc(size ? size : 1);
    const bool whole = data && fread(data, 1, size, file) == size;
    fclose(file);
    if (whole)
        LLVMFuzzerTestOneInput(data, size);
    free(data);
    return whole;
}

static int replay_all(char *const *paths, size_t n) {
    for (size_t i = 0; i < n; i++) {
        fprintf(stderr, "%s\n", paths[i]);
        if (!replay(paths[i])) {
            fprintf(stderr, "cannot read %s\n", paths[i]);
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}

/* The program's name, less the prefix that libtool gives to one that is not installed. */
static const char *target_name(const char *program) {
    const char *slash = strrchr(program, '/'), *name = slash ? slash + 1 : program;
    return strncmp(name, "lt-", 3) == 0 ? name + 3 : name;
}

int main(int argc, char **argv) {
    if (LLVMFuzzerInitialize)
        LLVMFuzzerInitialize(&argc, &argv);
    if (argc > 1)
        return replay_all(argv + 1, (size_t)argc - 1);

    const char *corpus = getenv("SWAGE_FUZZ_CORPUS");
    char pattern[4096];
    snprintf(pattern, sizeof pattern, "%s/%s/*", corpus ? corpus : "tests/fuzz/corpus",
             target_name(argv[0]));
    glob_t files;
    if (glob(pattern, 0, NULL, &files) != 0) {
        fprintf(stderr, "no input matches %s\n", pattern);
        return EXIT_FAILURE;
    }
    const int status = replay_all(files.gl_pathv, files.gl_pathc);
    globfree(&files);
    return status;
}
