#ifndef TIN_CLI_PARSE_H
#define TIN_CLI_PARSE_H

#include "cli.h"

/* Both print a usage error when they fail. */
const cli_command *cli_find_command(const char *name);

/* `words` follow the command's name and end with NULL. The operands are moved to their front. */
bool cli_parse(const cli_command *command, const char **words, cli_arguments *arguments);

#endif
