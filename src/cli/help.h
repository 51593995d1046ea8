/* Everything that is made from the tables. All print to stdout. */
#ifndef TIN_CLI_HELP_H
#define TIN_CLI_HELP_H

#include "cli.h"

#define CLI_TAGLINE "turn elevation rasters and points into small, accurate TINs"

void cli_print_overview(void);
void cli_print_help(const cli_command *command);
void cli_print_man_page(void);
void cli_print_completion(void);

#endif
