/* Where the parts of this installation are. */
#ifndef CLI_CONFIG_H
#define CLI_CONFIG_H

/* What `swage config --ITEM` prints, such as "pythondir"; for the caller to free. */
char *cli_config(const char *item);

#endif
