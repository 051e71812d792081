/* What the tests of saved files share. */
#ifndef SWAGE_TEST_SAVED_H
#define SWAGE_TEST_SAVED_H

#include "support.h"

/* cmocka's group setup and teardown: the tests run in an empty folder of their own. */
int enter_scratch_folder(void **state);
int leave_scratch_folder(void **state);

/* Hidden ones included. */
size_t count_files(void);

/* The caller frees the bytes. */
typedef struct file_bytes {
    unsigned char *at;
    size_t n;
} file_bytes;

file_bytes read_bytes(const char *path);
void write_bytes(const char *path, const void *bytes, size_t n);
bool same_bytes(const char *a, const char *b);

/* Gathers messages, as the context of gather_message. */
typedef struct messages {
    char text[8192];
    size_t n;
} messages;

void gather_message(void *context, swage_level level, const char *message);

/* A run without plugins that has loaded a whole file. */
swage_run *open_file(const char *path);

/* What swage_describe_file gives, for cJSON_Delete. */
cJSON *describe_file(const char *path);

/* A started run for the sample dst-tau-isgw2, with the schemes Var (BLPRVar) and Plain (CLN), the
 * specialization Tensor and the histograms q2 and grid; `options` (may be NULL) is an option card.
 */
swage_run *sample_run(const char *options);

/* Fills a run with the first `limit` events of a sample whose numbers are `part` modulo `parts`,
 * and saves it. The events get base weights of both signs and the column x, and are saved too if
 * `keep_events`. Without a path, nothing is saved. */
typedef struct share {
    const char *sample; /* NULL for dst-tau-isgw2 */
    unsigned part, parts, limit;
    bool keep_events;
} share;

void fill_share(swage_run *run, share what, const char *path);

/* Gives every parameter of the run a value that depends on its name and the seed alone. */
void set_any_point(swage_run *run, uint64_t seed);

/* Two runs have the same counts, and the same sums to rtol of each bin's size, at such a point. */
void assert_same_histogram(swage_run *a, swage_run *b, swage_histogram_query query, double rtol);

/* The same for all schemes and specializations of all histograms of `a`. */
void assert_same_histograms(swage_run *a, swage_run *b, double rtol);

#endif
