#include "outcome.h"

#include <stdio.h>
#include <stdlib.h>

#include "terminal.h"

int cli_exit_code(tin_status status)
{
    if (status == TIN_OK)
        return EXIT_SUCCESS;
    return status == TIN_ERROR_USAGE ? CLI_EXIT_USAGE : CLI_EXIT_FAILURE;
}

void cli_print_failure(const tin_context *context, tin_status status)
{
    if (status != TIN_OK)
        cli_print_error("%s", tin_context_error(context));
}

int cli_print_report(tin_context *context, const tin_report *report, const cli_arguments *arguments)
{
    if (!report || (arguments->quiet && !arguments->json))
        return EXIT_SUCCESS;
    char *text;
    const tin_status status =
        tin_report_render(context, report, arguments->json ? "json" : "summary", &text);
    if (status == TIN_OK)
        (void)fputs(text, stdout);
    tin_text_free(text);
    cli_print_failure(context, status);
    return cli_exit_code(status);
}
