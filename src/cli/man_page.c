#include <stdio.h>

#include "help.h"

/* Prints text that roff takes literally, then markup. */
static void print_text(const char *text, const char *markup)
{
    if (*text == '.' || *text == '\'')
        printf("\\&");
    for (; *text; text++) {
        if (*text == '-')
            printf("\\-");
        else if (*text == '\\')
            printf("\\e");
        else
            putchar(*text);
    }
    printf("%s", markup);
}

static void print_term(const char *prefix, const char *term, const char *value, const char *help)
{
    printf(".TP\n\\fB%s", prefix);
    print_text(term, value ? "\\fR \\fI" : "");
    print_text(value ? value : "", "\\fR\n");
    print_text(help, "\n");
}

static void print_option(const cli_option *option)
{
    print_term("\\-\\-", option->name, option->value, option->help);
    printf(".RS\n");
    const char *choice;
    const char *help;
    for (size_t i = 0; (choice = cli_choice_at(option, i, &help)); i++)
        print_term("", choice, NULL, help);
    printf(".RE\n");
}

/* The command whose section describes an option; the later ones only name it. */
static const cli_command *first_user(const cli_option *wanted)
{
    const cli_option *option;
    for (const cli_command *const *command = cli_commands; *command; command++)
        for (size_t i = 0; (option = cli_option_at(*command, i, NULL)); i++)
            if (option == wanted)
                return *command;
    return NULL;
}

/* Commands give one name several meanings, as with --crs, so this says whose applies. */
static void print_borrowed(const cli_command *command, const cli_command *lender)
{
    bool is_first = true;
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i, NULL)); i++) {
        if (first_user(option) != lender)
            continue;
        if (is_first)
            printf(".PP\nAs for %s:\n", lender->name);
        is_first = false;
        printf("\\fB\\-\\-");
        print_text(option->name, "\\fR\n");
    }
}

static void print_command(const cli_command *command)
{
    printf(".SS tinsmith %s ", command->name);
    print_text(command->operands, "\n");
    print_text(command->description, "\n");
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i, NULL)); i++)
        if (first_user(option) == command)
            print_option(option);
    for (const cli_command *const *other = cli_commands; *other; other++)
        if (*other != command)
            print_borrowed(command, *other);
    for (const cli_example *example = command->examples; example->purpose; example++) {
        printf(".PP\n");
        print_text(example->purpose, ":\n.RS\n.EX\ntinsmith ");
        print_text(command->name, " ");
        print_text(example->arguments, "\n.EE\n.RE\n");
    }
}

static void print_formats(const char *title, const char *kind)
{
    printf(".SH %s\n", title);
    const char *extension;
    const char *help;
    for (size_t i = 0; (extension = tin_option_choice(kind, i, &help)); i++)
        print_term(".", extension, NULL, help);
}

void cli_print_man_page(void)
{
    printf(".TH TINSMITH 1 \"\" \"Tinsmith %s\" \"User Commands\"\n.nr HY 0\n.nh\n.ad l\n"
           ".SH NAME\ntinsmith \\- " CLI_TAGLINE "\n.SH SYNOPSIS\n.nf\n",
           tin_version());
    for (const cli_command *const *command = cli_commands; *command; command++) {
        printf("\\fBtinsmith %s\\fR ", (*command)->name);
        print_text((*command)->operands, " [OPTIONS]\n");
    }
    printf("\\fBtinsmith\\fR ");
    print_text("--help | --version | --man-page | --bash-completion", "\n.fi\n.SH DESCRIPTION\n");
    print_text("A TIN, or triangulated irregular network, stands for a terrain with far fewer "
               "points than a raster. Tinsmith builds them, and measures their error.",
               "\n.PP\n");
    print_text("Results go to standard output; progress, warnings and errors go to standard error. "
               "Outputs appear complete or not at all. An existing one needs --overwrite, and an "
               "input is never replaced.",
               "\n.SH COMMANDS\n");
    for (const cli_command *const *command = cli_commands; *command; command++)
        print_command(*command);
    print_formats("OUTPUT FORMATS", "output");
    print_formats("REPORT FORMATS", "report");
    printf(".SH EXIT STATUS\n");
    print_term("", "0", NULL, "success");
    print_term("", "1", NULL, "a failure; existing files are as they were");
    print_term("", "2", NULL, "a mistake in the command line");
    printf(".SH ENVIRONMENT\n");
    print_term("", "TINSMITH_SIMD=off", NULL, "use no vector instructions; results are the same");
    printf(".SH SEE ALSO\n.BR gdalinfo (1),\n.BR ogrinfo (1),\n"
           "and the manual in Tinsmith's docs folder.\n");
}
