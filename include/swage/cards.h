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

/* Reads the run card at `path`. Hammer's header card is a part of a run card. A section of the
 * header card replaces what was declared for it before; options and histograms are added.
 *
 * SWAGE_IO: the file cannot be read. SWAGE_INVALID: the YAML or a value is wrong. SWAGE_UNKNOWN:
 * a name stands for nothing. SWAGE_LIMIT: the card is too large or too deep. SWAGE_STATE: a
 * histogram's name is in use, or no plugins are loaded. */
swage_status swage_read_card(swage_run *run, const char *path);

/* The same for a card in `text`. `name` is what messages call it, and may be NULL. */
swage_status swage_read_card_text(swage_run *run, const char *text, const char *name);

/* These two read an option card, such as "BtoD*CLN: {RhoSq: 1.3}". Other options keep their
 * values. The arguments and the statuses are those of the two calls above. */
swage_status swage_read_options(swage_run *run, const char *path);
swage_status swage_read_options_text(swage_run *run, const char *text, const char *name);

/* Reads any YAML file as a card is read, with the same limits and messages, and gives it as JSON.
 * Each node is a pair [line, value]. The value is null, a scalar's text, an array of nodes or an
 * object of nodes. The caller frees `*json`.
 *
 * SWAGE_IO: the file cannot be read. SWAGE_INVALID: it is not YAML. SWAGE_LIMIT: it is too large
 * or too deep. */
swage_status swage_read_yaml(const char *path, char **json);

/* Gives the run's header card: its processes, schemes, phase space and specializations. The
 * caller frees `*text`. */
swage_status swage_write_card(const swage_run *run, char **text);

enum {
    SWAGE_OPTIONS_DEFAULTS = 1, /* the defaults, in place of the present values */
    SWAGE_OPTIONS_EXPLAINED = 2 /* with each option's line of help as a comment */
};

/* Gives the option card of one `group`, or of all groups if that is NULL. `flags` is a sum of
 * the constants above. The caller frees `*text`.
 *
 * SWAGE_UNKNOWN: there is no such group. */
swage_status swage_write_options(const swage_run *run, const char *group, unsigned flags,
                                 char **text);

#ifdef __cplusplus
}
#endif

#endif
