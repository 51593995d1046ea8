/* What goes to stderr: errors, warnings and progress. */
#ifndef TIN_CLI_TERMINAL_H
#define TIN_CLI_TERMINAL_H

#include "cli.h"

typedef enum { CLI_PROGRESS_NONE, CLI_PROGRESS_BAR, CLI_PROGRESS_LINES } cli_progress_style;

typedef struct {
    cli_progress_style style;
    char stage[32];
    int percent;
    double next_draw; /* on the monotonic clock */
    bool bar_is_shown;
} cli_terminal;

/* Takes over the context's progress and warnings; `terminal` must outlive its calls. */
void cli_terminal_attach(cli_terminal *terminal, const cli_arguments *arguments,
                         tin_context *context);
void cli_terminal_clear(cli_terminal *terminal);

/* One line, whatever the arguments hold. */
void cli_print_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Safe in a signal handler. */
double cli_seconds(void);

#endif
