#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "help.h"
#include "outcome.h"
#include "parse.h"
#include "process.h"
#include "terminal.h"

static void print_version(void)
{
    printf("tinsmith %s\n", tin_version());
}

/* What may stand in place of a command. */
static const struct {
    const char *word;
    void (*print)(void);
} requests[] = {
    {"--help", cli_print_overview},
    {"-h", cli_print_overview},
    {"help", cli_print_overview},
    {"--version", print_version},
    {"-V", print_version},
    {"version", print_version},
    {"--man-page", cli_print_man_page},
    {"--bash-completion", cli_print_completion},
};

static int run(const cli_arguments *arguments)
{
    tin_context *context = tin_context_create();
    if (!context) {
        cli_print_error("out of memory");
        return CLI_EXIT_FAILURE;
    }
    cli_terminal terminal;
    cli_terminal_attach(&terminal, arguments, context);
    tin_context_set_threads(context, arguments->threads);

    tin_report *report = NULL;
    cli_cancel_on_signals(context);
    const tin_status status = arguments->command->run(context, arguments, &report);
    cli_cancel_on_signals(NULL);
    cli_terminal_clear(&terminal);

    cli_print_failure(context, status);
    const int print_code = cli_print_report(context, report, arguments);
    tin_report_free(report);
    tin_context_free(context);
    return status != TIN_OK ? cli_exit_code(status) : print_code;
}

/* `words` follow the program's name, and end with NULL. */
static int dispatch(const char **words)
{
    if (!words[0]) {
        cli_print_error("missing COMMAND; try 'tinsmith build INPUT OUTPUT' or 'tinsmith --help'");
        return CLI_EXIT_USAGE;
    }
    if (words[1] && (strcmp(words[0], "help") == 0 || strcmp(words[0], "--help") == 0)) {
        words[0] = words[1];
        words[1] = "--help";
    }
    for (size_t i = 0; i < sizeof requests / sizeof *requests; i++)
        if (strcmp(words[0], requests[i].word) == 0) {
            requests[i].print();
            return EXIT_SUCCESS;
        }

    const cli_command *command = cli_find_command(words[0]);
    cli_arguments arguments;
    if (!command || !cli_parse(command, words + 1, &arguments))
        return CLI_EXIT_USAGE;
    if (!arguments.help)
        return run(&arguments);
    cli_print_help(command);
    return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    cli_prepare_process();
    const int code = dispatch((const char **)argv + (argc > 0));
    const bool printed = cli_flush_output();
    cli_pass_on_signal();
    return printed ? code : CLI_EXIT_FAILURE;
}
