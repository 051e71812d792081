/* How a failure travels: a status up the stack, and a message in the thread's own buffer. */
#ifndef SWG_ERROR_H
#define SWG_ERROR_H

#include <swage/base.h>

#define SWG_PRINTF(format_at, first) __attribute__((format(printf, format_at, first)))

#define SWG_ERROR_SIZE 2048

/* The arguments may point into the present message. */
void swg_set_error(const char *format, ...) SWG_PRINTF(1, 2);
void swg_prefix_error(const char *format, ...) SWG_PRINTF(1, 2);

/* return swg_fail(SWAGE_INVALID, "what is wrong with %s", name); */
#define swg_fail(status, ...) (swg_set_error(__VA_ARGS__), (status))
#define swg_no_memory() swg_fail(SWAGE_NO_MEMORY, "out of memory")

/* Returns from the caller if a call fails. */
#define SWG_TRY(call)                                                                              \
    do {                                                                                           \
        const swage_status swg_status_ = (call);                                                   \
        if (swg_status_ != SWAGE_OK)                                                               \
            return swg_status_;                                                                    \
    } while (0)

/* The same, with a place such as "card.yml:3" and ": " put before the message. */
#define SWG_TRY_AT(call, ...)                                                                      \
    do {                                                                                           \
        const swage_status swg_status_ = (call);                                                   \
        if (swg_status_ != SWAGE_OK) {                                                             \
            swg_prefix_error(__VA_ARGS__);                                                         \
            return swg_status_;                                                                    \
        }                                                                                          \
    } while (0)

/* Returns from the caller if an allocation gave NULL. */
#define SWG_NEED(pointer)                                                                          \
    do {                                                                                           \
        if (!(pointer))                                                                            \
            return swg_no_memory();                                                                \
    } while (0)

/* Returns from a public function that got NULL for something it needs. */
#define SWG_REQUIRE(condition)                                                                     \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return swg_fail(SWAGE_INVALID, "%s: bad argument: it needs %s", __func__, #condition); \
    } while (0)

#endif
