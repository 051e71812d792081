/* A run's settings as plain data: taken from a run or a record, compared, and put into a run. */
#ifndef SWG_HEADER_H
#define SWG_HEADER_H

#include "event/declared.h"
#include "io/saved/record.h"
#include "settings/generator.h"

typedef struct swg_texts {
    const char *const *at;
    size_t n;
} swg_texts;

typedef struct swg_saved_scheme {
    const char *name;
    const swg_choice *choices;
    size_t n_choices;
} swg_saved_scheme;

typedef struct swg_saved_specialization {
    const char *name, *space;
    swg_texts coordinates;
    size_t n_coefficients;
    const swage_complex *vectors; /* [origin, then each coordinate][coefficient] */
} swg_saved_specialization;

typedef struct swg_saved_option {
    const char *group, *name;
    swage_value value;
    bool changed;
} swg_saved_option;

/* A parameter that does not have its default. */
typedef struct swg_saved_value {
    swage_side side; /* the numerator or the denominator */
    const char *group, *name;
    swage_complex value;
} swg_saved_value;

/* Start from {0}. What it points to is in its arena, or belongs to the run that it is of. */
typedef struct swg_header {
    SWG_ARRAY(swg_axis) axes;      /* spaces and classes, by name */
    SWG_ARRAY(swg_texts) rules[2]; /* included, forbidden */
    swg_texts phase_space[SWG_SIDES];
    SWG_ARRAY(swg_saved_scheme) schemes; /* the input scheme too, unless it is empty */
    SWG_ARRAY(swg_saved_specialization) specializations;
    swg_texts weight_specializations;
    SWG_ARRAY(swg_saved_option) options;
    SWG_ARRAY(swg_saved_value) values;
    SWG_ARRAY(swg_credit) credits;
    SWG_ARRAY(swg_declaration)
    particles; /* names and further codes; masses are among the options */
    swg_decay_files decay_files;
    bool chooses_by_vertex; /* it has decay files, lines, or keys that tell the leptons apart */
    bool is_hammers; /* it has the changed options alone, and among them those of unused classes */
    swg_arena arena;
} swg_header;

void swg_header_release(swg_header *header);

/* Release the header even if these fail. */
swage_status swg_header_of(const swage_run *run, swg_header *header);
swage_status swg_read_header(swg_record_reader *reader, swg_header *header);

swage_status swg_write_header(swg_record_writer *writer, const swage_run *run);

/* Gives the run these settings in the place of its own. */
swage_status swg_header_restore(swage_run *run, const swg_header *header, bool numerator_point);

/* Hammer's merging: schemes and specializations are united, options keep their values, and the
 * lists of processes and of phase space are emptied. */
swage_status swg_header_unite(swage_run *run, const swg_header *header);

/* SWAGE_MISMATCH, which names the difference, unless results that were made under the header may be
 * added to the run's. */
swage_status swg_header_compare(const swage_run *run, const swg_header *header);

/* The same, and if they may, the run takes what it needs for them.
 * For `events`, the run may lack schemes, have more specializations, and fill in its own way. */
swage_status swg_header_join(swage_run *run, const swg_header *header, bool events);

/* SWAGE_MISMATCH if the run includes processes that events saved under the header may have lost. A
 * run without rules takes whatever was saved. */
swage_status swg_header_check_rules(swage_run *run, const swg_header *header);

/* ---- Parts ---- */

const swg_saved_scheme *
swg_header_scheme(const swg_header *header, const swg_header *from,
                  const swg_saved_scheme *like); /* which is one of `from` */
const swg_saved_specialization *swg_header_specialization(const swg_header *header,
                                                          const swg_saved_specialization *like);
const swg_saved_option *swg_header_option(const swg_header *header, const swg_saved_option *like);

/* SWAGE_MISMATCH, which names the difference, if they are not the same. */
swage_status swg_compare_schemes(const swg_saved_scheme *own, const swg_saved_scheme *other);
swage_status swg_compare_specializations(const swg_saved_specialization *own,
                                         const swg_saved_specialization *other);

/* Declares the header's particles. SWAGE_MISMATCH: the run gives a name or a code another meaning.
 */
swage_status swg_header_declare(swage_run *run, const swg_header *header);

/* The decay files, in header_lines.c. */
void swg_take_lines(const swage_run *run, swg_header *header);
void swg_put_lines(swg_text *out, const swg_header *header);
void swg_get_lines(swg_cursor *in, swg_header *header);
swage_status swg_compare_lines(const swg_decay_files *own, const swg_decay_files *other);
swage_status swg_join_lines(swage_run *run, const swg_decay_files *files);
swage_status swg_restore_lines(swage_run *run, const swg_decay_files *files);

/* Adds the header's credits, and warns of a plugin that the run has in another version. */
swage_status swg_header_credit(swage_run *run, const swg_header *header);

/* A value as YAML would have it, cut to fit, for messages. */
swg_label swg_value_label(const swage_value *value);

#endif
