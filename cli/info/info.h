/* The two halves of `swage info`. */
#ifndef CLI_INFO_H
#define CLI_INFO_H

#include "../cli.h"

void cli_describe_run_file(const char *path, bool verify, bool json);
void cli_describe_events(const cli_arguments *arguments, bool json);

#endif
