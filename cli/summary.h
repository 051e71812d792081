/* What became of the events of a pass. */
#ifndef CLI_SUMMARY_H
#define CLI_SUMMARY_H

#include <swage/reweight.h>

/* Prints the counts to standard error. Long lists are cut unless it is to be `whole`. */
void cli_print_summary(const swage_summary *summary, bool whole);

#endif
