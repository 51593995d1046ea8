/* How a command's result reaches the user. */
#ifndef TIN_CLI_OUTCOME_H
#define TIN_CLI_OUTCOME_H

#include "cli.h"

int cli_exit_code(tin_status status);

/* Prints the context's error line, unless the status is TIN_OK. */
void cli_print_failure(const tin_context *context, tin_status status);

/* Prints the summary or the JSON, as asked, unless the report is NULL. Returns an exit code. */
int cli_print_report(tin_context *context, const tin_report *report,
                     const cli_arguments *arguments);

#endif
