/* Assertions on the core's own indices and sizes. Input is checked with statuses, never with these.
 *
 * The library must not abort its host, so they are compiled in only by
 * `configure --enable-assertions`, which the builds of the tests use. */
#ifndef SWG_ASSERTION_H
#define SWG_ASSERTION_H

#include <assert.h>

#ifdef SWG_ASSERTIONS
#define SWG_ASSERT(condition) assert(condition)
#else
#define SWG_ASSERT(condition) ((void)sizeof(condition))
#endif

#endif
