/* The checks of `swage check-plugin`. Each type of a plugin is checked in a process of its own,
 * which may change the run as it likes. */
#ifndef CLI_CHECK_H
#define CLI_CHECK_H

#include <swage/plugin.h>

#include "../cli.h"

/* It has a parametrization for every prefix, the one under test among them. */
#define CHECK_SCHEME "check"

typedef struct check_subject {
    swage_run *run;
    const cJSON *all;  /* swage_describe_plugins, of all plugins */
    const cJSON *type; /* the parametrization, amplitude or rate to check, from that */
} check_subject;

typedef enum check_verdict { CHECK_OK, CHECK_NOTE, CHECK_FAIL } check_verdict;

/* Prints one line of the report. */
void check_report(check_verdict verdict, const char *check, const char *format, ...)
    CLI_PRINTF(3, 4);

/* Reports the library's message as a failure, unless the status is SWAGE_OK. */
bool check_call(const char *check, swage_status status);

typedef struct check_codes {
    int32_t pdg[SWAGE_MAX_LEGS];
    size_t n;
} check_codes;

check_codes check_read_codes(const cJSON *array);

/* The first item of the list `all[list]` whose `key` has this value, or NULL. */
const cJSON *check_find(const cJSON *all, const char *list, const char *key, const char *value);

/* form_factors.c: the options, the values over the whole range, and the derivatives. */
void check_form_factors(const check_subject *subject);

/* events.c: these take n signatures. The first weighs random events of each. */
void check_events(const check_subject *subject, const cJSON *const *signatures, size_t n);
void check_rates(const check_subject *subject, const cJSON *const *signatures, size_t n);

#endif
