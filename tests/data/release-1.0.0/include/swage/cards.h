/* Cards: a run's settings as YAML. docs/cards.md has the grammar.
 *
 * Load the plugins first, because names are checked as they are read. A message starts with the
 * card's name and the line. What came before a mistake stays applied. */
#ifndef SWAGE_CARDS_H
#define SWAGE_CARDS_H

#include <swage/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Reads a run card, of which Hammer's header card is a part. A section of the header card replaces
 * what was declared for it before; options and histograms are added. `name` is what messages call
 * the text, and may be NULL. */
swage_status swage_read_card(swage_run *run, const char *path);
swage_status swage_read_card_text(swage_run *run, const char *text, const char *name);

/* Reads an option card, such as "BtoD*CLN: {RhoSq: 1.3}". Other options keep their values. */
swage_status swage_read_options(swage_run *run, const char *path);
swage_status swage_read_options_text(swage_run *run, const char *text, const char *name);

/* The header card: processes, schemes, phase space and specializations. The caller frees it. */
swage_status swage_write_card(const swage_run *run, char **text);

enum {
    SWAGE_OPTIONS_DEFAULTS = 1, /* the defaults, in place of the present values */
    SWAGE_OPTIONS_EXPLAINED = 2 /* with each option's line of help as a comment */
};

/* The option card of one group, or of all if `group` is NULL. The caller frees it. */
swage_status swage_write_options(const swage_run *run, const char *group, unsigned flags,
                                 char **text);

#ifdef __cplusplus
}
#endif

#endif
