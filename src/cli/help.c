#include "help.h"

#include <stdio.h>
#include <string.h>

enum { LINE_WIDTH = 80, HELP_COLUMN = 24, CHOICE_WIDTH = 10 };

/* Prints from column `at`, and starts further lines at `indent`. */
static void print_wrapped(const char *text, int at, int indent)
{
    for (bool first = true; *text; first = false) {
        const int length = (int)strcspn(text, " ");
        if (!first && at + 1 + length > LINE_WIDTH)
            at = printf("\n%*s", indent, "") - 1;
        else if (!first)
            at += printf(" ");
        at += printf("%.*s", length, text);
        text += length;
        text += strspn(text, " ");
    }
    printf("\n");
}

static void print_term(int indent, int width, const char *term, const char *help)
{
    const int help_column = indent + width + 1;
    if (printf("%*s%-*s", indent, "", width, term) < help_column)
        printf(" ");
    else
        printf("\n%*s", help_column, "");
    print_wrapped(help, help_column, help_column);
}

static void print_option(const cli_option *option)
{
    char term[LINE_WIDTH];
    (void)snprintf(term, sizeof term, "--%s%s%s", option->name, option->value ? " " : "",
                   option->value ? option->value : "");
    print_term(2, HELP_COLUMN - 3, term, option->help);
    const char *choice;
    const char *help;
    for (size_t i = 0; (choice = cli_choice_at(option, i, &help)); i++)
        print_term(HELP_COLUMN + 2, CHOICE_WIDTH, choice, help);
}

static void print_formats(const char *title, const char *kind)
{
    printf("\n%s:\n", title);
    const char *extension;
    const char *help;
    for (size_t i = 0; (extension = tin_option_choice(kind, i, &help)); i++) {
        printf("  .%-*s", HELP_COLUMN - 3, extension);
        print_wrapped(help, HELP_COLUMN, HELP_COLUMN);
    }
}

static void print_example(const cli_command *command, const cli_example *example)
{
    printf("  # %s\n  tinsmith %s %s\n", example->purpose, command->name, example->arguments);
}

void cli_print_help(const cli_command *command)
{
    printf("Usage: tinsmith %s %s [OPTIONS]\n\n", command->name, command->operands);
    print_wrapped(command->description, 0, 0);
    printf("\nExamples:\n");
    for (const cli_example *example = command->examples; example->purpose; example++)
        print_example(command, example);

    const cli_option_group *titled = NULL;
    const cli_option_group *group;
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i, &group)); i++) {
        if (group != titled)
            printf("\n%s:\n", group->title);
        titled = group;
        print_option(option);
    }
    if (command->writes_tin)
        print_formats("Output formats", "output");
    print_formats("Report formats", "report");
}

void cli_print_overview(void)
{
    printf("tinsmith: " CLI_TAGLINE "\n\n"
           "Usage: tinsmith COMMAND FILE... [OPTIONS]\n\nCommands:\n");
    for (const cli_command *const *command = cli_commands; *command; command++)
        print_term(2, CHOICE_WIDTH, (*command)->name, (*command)->summary);
    printf("\nExamples:\n");
    for (const cli_command *const *command = cli_commands; *command; command++)
        print_example(*command, (*command)->examples);
    printf("\n'tinsmith COMMAND --help' lists a command's options. Without a command:\n"
           "  --version, --man-page, --bash-completion\n");
}
