/* The keys of a scheme: which decays each stands for, and which of several wins. */
#ifndef SWG_KEYS_H
#define SWG_KEYS_H

#include "settings/classes.h"

/* What a scheme says in the place of a class, to ask for a decay's spin correlation. */
#define SWG_SPIN_CHOICE "Spin"

/* Sets of charged leptons have a bit for each of e, mu and tau. */
enum { SWG_NO_LEPTON = 0, SWG_ALL_LEPTONS = 7 };

/* Returns the set of charged leptons among a vertex's daughters. */
unsigned swg_leptons_of(swg_vertex vertex);

/* Fills in what a choice's key stands for. A key that is none of these may still be a prefix. */
swage_status swg_read_key(swage_run *run, swg_choice *choice);

/* Returns the modes of a transition that a key stands for, as bits. */
unsigned swg_key_modes(const swg_choice *choice, const swage_transition *transition);

static inline bool swg_asks_for_spin(const swg_choice *choice) {
    return choice && swg_same(choice->name, SWG_SPIN_CHOICE);
}

/* Of the keys that cover a decay, one that names fewer leptons wins over one that names more, that
 * over one that names none, and that over a lone parent. Among equals the last in byte order wins.
 * These two return the winner, or NULL. */

/* For a mode of a transition with a set of leptons. Keys that only ask for spin do not count. */
const swg_choice *swg_mode_choice(const swg_scheme *scheme, const swage_transition *transition,
                                  int mode, unsigned leptons);

/* For a canonical vertex of either charge. */
const swg_choice *swg_vertex_choice(const swage_run *run, const swg_scheme *scheme,
                                    swg_vertex vertex);

/* Returns whether a key with a line, or one that asks for spin, covers a decay that it can act on.
 */
bool swg_key_has_amplitude(const swage_run *run, const swg_choice *choice);

/* Returns whether some key of the run gives a line, or asks for spin. */
bool swg_keys_give_lines(const swage_run *run);

/* Returns whether a key that names a lepton covers a transition beside another key, which is when
 * release 1.0.0 would take the scheme for another. */
bool swg_keys_tell_leptons_apart(const swage_run *run);

/* Warns of each key of a scheme that other keys leave nothing to. */
void swg_warn_of_hidden_keys(const swage_run *run, const swg_scheme *scheme);

#endif
