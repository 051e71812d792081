/* swage merge */
#include <errno.h>
#include <unistd.h>

#include "cli.h"
#include "guard.h"

/* Returns what a run file says of itself, or NULL if it cannot be read. */
static cJSON *describe(const char *path) {
    char *text = NULL;
    if (swage_identify_file(path) == SWAGE_FILE_OTHER || swage_describe_file(path, false, &text))
        return NULL;
    return cli_take_json(text);
}

static bool same_input(const cJSON *a, const cJSON *b) {
    return cJSON_Compare(cli_member(a, "digest"), cli_member(b, "digest"), true) &&
           cJSON_Compare(cli_member(a, "name"), cli_member(b, "name"), true);
}

/* Takes out of `wanted` the inputs that went into a run file. */
static void cross_out(cJSON *wanted, const char *path) {
    cJSON *about = describe(path);
    const cJSON *input;
    cJSON_ArrayForEach(input, cli_member(about, "inputs")) {
        cJSON *match = wanted->child;
        while (match && !same_input(match, input))
            match = match->next;
        cJSON_Delete(cJSON_DetachItemViaPointer(wanted, match));
    }
    cJSON_Delete(about);
}

/* Returns the name of an input that the present output has and the sum would lack, for the caller
 * to free, or NULL. That is the sign of `-o shard?.swage` with the output's name forgotten. */
static char *lost_input(const char *output, const cli_arguments *arguments) {
    cJSON *old = describe(output);
    cJSON *inputs = cJSON_GetObjectItemCaseSensitive(old, "inputs");
    for (size_t i = 0; inputs && inputs->child && i < arguments->n_operands; i++)
        cross_out(inputs, arguments->operands[i]);
    char *name =
        inputs && inputs->child ? cli_format("%s", cli_json_text(inputs->child, "name")) : NULL;
    cJSON_Delete(old);
    return name;
}

/* The sum is made beside the old file first, so that a failed merge changes nothing. */
static void merge_and_keep_old(const char *output, const char *lost,
                               const cli_arguments *arguments) {
    char *sum = cli_format("%s.%ld.new", output, (long)getpid()), *old = cli_format("%s~", output);
    cli_check(swage_merge_files(sum, arguments->operands, arguments->n_operands, cli_log, NULL));
    if (rename(output, old) != 0 || rename(sum, output) != 0)
        cli_fail("cannot replace %s: %s; the sum is in %s", output, strerror(errno), sum);
    cli_warn("%s had events that the sum lacks, such as those of %s; the old file is now %s",
             output, lost, old);
    free(sum);
    free(old);
}

static int merge(const cli_arguments *arguments) {
    const char *output = cli_value(arguments, "output");
    if (!output)
        cli_bad_usage("name the merged file with -o");
    swage_run *run = cli_new_run();
    cli_check(swage_check_output(run, output, NULL, 0));
    swage_run_free(run);
    cli_guard_temporary(output);
    char *lost = lost_input(output, arguments);
    if (lost)
        merge_and_keep_old(output, lost, arguments);
    else
        cli_check(
            swage_merge_files(output, arguments->operands, arguments->n_operands, cli_log, NULL));
    free(lost);
    return CLI_DONE;
}

const cli_command merge_command = {
    .name = "merge",
    .summary = "add run files",
    .usage = "-o OUT RUN...",
    .details = "The files must agree in their binning, schemes, options and specializations.\n"
               "Every record is checked. OUT appears whole or not at all, and may be a RUN.\n"
               "If an earlier OUT has events that the sum lacks, it is kept as OUT~.\n",
    .example = "swage merge -o all.swage shards/*.swage\n",
    .flags = (const cli_flag[]){{"output", 'o', "OUT", "the merged run file"}, {0}},
    .least = 1,
    .most = CLI_ANY,
    .run = merge,
};
