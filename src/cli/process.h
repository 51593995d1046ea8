/* Signals and the standard streams. */
#ifndef TIN_CLI_PROCESS_H
#define TIN_CLI_PROCESS_H

#include "cli.h"

/* Turns broken pipes and file size limits into write errors, and keeps the files that are opened
 * later from taking a closed standard stream's place. */
void cli_prepare_process(void);

/* Makes Ctrl-C, SIGTERM and SIGHUP cancel the context. NULL detaches it. */
void cli_cancel_on_signals(tin_context *context);

/* If one came, ends the process by that signal, so that a calling script stops too. */
void cli_pass_on_signal(void);

/* Prints an error and returns false if stdout could not take everything. */
bool cli_flush_output(void);

#endif
