#include "child.h"

#include <errno.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../python.h"

enum { SOCKET_BUFFER = 4 << 20 /* of which the system may grant less */ };

void cli_start_child(cli_child *child, const char *task, unsigned needs) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        cli_fail("cannot make a channel to Python: %s", strerror(errno));
    for (size_t i = 0; i < 2; i++)
        setsockopt(ends[i], SOL_SOCKET, SO_SNDBUF, &(int){SOCKET_BUFFER}, sizeof(int));
    *child = (cli_child){.pid = cli_spawn_python(task, needs, ends[1]),
                         .socket = ends[0],
                         .answers = cli_need(fdopen(ends[0], "r"))};
    close(ends[1]);
}

static bool fail(cli_child *child, char *error) {
    free(child->error);
    child->error = error;
    return false;
}

static bool report_end(cli_child *child) {
    siginfo_t end = {0};
    shutdown(child->socket, SHUT_RDWR);
    waitid(P_PID, (id_t)child->pid, &end, WEXITED | WNOWAIT);
    return fail(child, cli_format("the Python process for ROOT and Parquet files has ended %s %d",
                                  end.si_code == CLD_EXITED ? "with the status" : "by the signal",
                                  end.si_status));
}

static bool read_content(cli_child *child) {
    child->size = (size_t)cli_json_value(child->answer, "bytes");
    if (child->size > child->capacity) {
        free(child->content);
        child->capacity = 2 * child->size;
        child->content = cli_need(malloc(child->capacity));
    }
    return !child->size || fread(child->content, 1, child->size, child->answers) == child->size;
}

bool cli_hear_child(cli_child *child) {
    char *line = NULL;
    size_t capacity = 0;
    cJSON_Delete(child->answer);
    child->answer = getline(&line, &capacity, child->answers) > 0 ? cJSON_Parse(line) : NULL;
    free(line);
    if (!child->answer || !read_content(child))
        return report_end(child);
    const char *error = cli_json_text(child->answer, "error");
    return !*error || fail(child, cli_format("%s", error));
}

static bool send_all(const cli_child *child, const char *bytes, size_t size) {
    while (size) {
        const ssize_t sent = write(child->socket, bytes, size);
        if (sent < 0 && errno == EINTR)
            continue;
        if (sent <= 0)
            return false;
        bytes += sent;
        size -= (size_t)sent;
    }
    return true;
}

bool cli_tell_child(cli_child *child, cJSON *message, const cli_part *parts, size_t n) {
    static const char zeros[8];
    size_t size = 0;
    for (size_t i = 0; i < n; i++)
        size += cli_padded(parts[i].size);
    cJSON_AddNumberToObject(message, "bytes", (double)size);
    char *line = cli_need(cJSON_PrintUnformatted(message));
    bool sent = send_all(child, line, strlen(line)) && send_all(child, "\n", 1);
    for (size_t i = 0; sent && i < n; i++)
        sent = send_all(child, parts[i].bytes, parts[i].size) &&
               send_all(child, zeros, cli_padded(parts[i].size) - parts[i].size);
    free(line);
    cJSON_Delete(message);
    /* A child that no longer listens has left its reason. */
    return sent || (cli_hear_child(child) && report_end(child));
}

void cli_end_child(cli_child *child) {
    if (!child->pid)
        return;
    fclose(child->answers);
    waitpid(child->pid, NULL, 0);
    cJSON_Delete(child->answer);
    free(child->content);
    free(child->error);
    *child = (cli_child){0};
}
