/* A child process in Python that reads or writes files for the command.
 *
 * A message to or from it is a line of JSON, followed by as many bytes as its member "bytes" says,
 * in parts that are each padded to 8 bytes. python/swage/_serve.py has the other end. The child
 * ends when the command does, and then discards what it has not committed. */
#ifndef CLI_CHILD_H
#define CLI_CHILD_H

#include <sys/types.h>

#include "../cli.h"

typedef struct cli_child {
    pid_t pid; /* 0 before it is started */
    int socket;
    FILE *answers;
    cJSON *answer; /* the last one */
    char *content; /* its bytes */
    size_t size, capacity;
    char *error; /* why the last call has failed */
} cli_child;

typedef struct cli_part {
    const void *bytes;
    size_t size;
} cli_part;

static inline size_t cli_padded(size_t size) { return (size + 7) / 8 * 8; }

/* `task` is "read" or "write", and `needs` has the bits of python.h. Fails, and says what to
 * install, if no Python has these modules. */
void cli_start_child(cli_child *child, const char *task, unsigned needs);

/* Sends a message, which it deletes, and n parts. These two return false after a failure. */
bool cli_tell_child(cli_child *child, cJSON *message, const cli_part *parts, size_t n);
bool cli_hear_child(cli_child *child);

/* Ends the child, if it was started, and waits for it. */
void cli_end_child(cli_child *child);

#endif
