/* The form-factor classes in `swage list`. */
#ifndef CLI_LIST_CLASSES_H
#define CLI_LIST_CLASSES_H

#include "cli.h"

/* Prints the classes that have `wanted` as their prefix, their name or both; all if it is NULL. */
void cli_list_classes(swage_run *run, const char *wanted, bool as_json);

#endif
