#include "terminal.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MAX_LINE = 4096 };

static const double redraw_seconds = 0.1;

double cli_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void cli_print_error(const char *format, ...)
{
    char line[MAX_LINE];
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(line, sizeof line, format, arguments) < 0)
        line[0] = '\0';
    va_end(arguments);
    for (char *c = line; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = ' ';
    (void)fprintf(stderr, "tinsmith: error: %s\n", line);
}

void cli_terminal_clear(cli_terminal *terminal)
{
    if (terminal->bar_is_shown)
        (void)fputs("\r\033[K", stderr);
    terminal->bar_is_shown = false;
}

static void print_warning(void *terminal, const char *message)
{
    cli_terminal_clear(terminal);
    (void)fprintf(stderr, "tinsmith: warning: %s\n", message);
}

static void draw_bar(cli_terminal *terminal)
{
    static const char full[] = "#########################";
    const int width = (int)sizeof full - 1;
    const double now = cli_seconds();
    if (now < terminal->next_draw)
        return;
    terminal->next_draw = now + redraw_seconds;
    terminal->bar_is_shown = true;
    (void)fprintf(stderr, "\r%-12s [%-*.*s] %3d%%\033[K", terminal->stage, width,
                  terminal->percent * width / 100, full, terminal->percent);
}

static int show_progress(void *data, const char *stage, double fraction)
{
    cli_terminal *terminal = data;
    const int percent = (int)(100 * fmin(fmax(fraction, 0), 1));
    const bool changed = percent != terminal->percent ||
                         strncmp(stage, terminal->stage, sizeof terminal->stage - 1) != 0;
    terminal->percent = percent;
    (void)snprintf(terminal->stage, sizeof terminal->stage, "%s", stage);
    if (terminal->style == CLI_PROGRESS_BAR)
        draw_bar(terminal);
    else if (changed)
        (void)fprintf(stderr, "progress %s %.2f\n", stage, percent / 100.0);
    return 0;
}

static cli_progress_style choose_style(const cli_arguments *arguments)
{
    if (strcmp(arguments->progress, "lines") == 0)
        return CLI_PROGRESS_LINES;
    const char *kind = getenv("TERM");
    const bool can_draw = isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0);
    const bool wanted = strcmp(arguments->progress, "auto") == 0 && !arguments->quiet;
    return can_draw && wanted ? CLI_PROGRESS_BAR : CLI_PROGRESS_NONE;
}

void cli_terminal_attach(cli_terminal *terminal, const cli_arguments *arguments,
                         tin_context *context)
{
    *terminal = (cli_terminal){.style = choose_style(arguments)};
    tin_context_set_warning_callback(context, print_warning, terminal);
    if (terminal->style != CLI_PROGRESS_NONE)
        tin_context_set_progress_callback(context, show_progress, terminal);
}
