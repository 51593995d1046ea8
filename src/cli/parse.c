#include "parse.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "suggest.h"
#include "terminal.h"

#define usage_error(...) (cli_print_error(__VA_ARGS__), false)

enum { MAX_NAME = 64, MAX_CHOICE_LIST = 256 };

const cli_command *cli_find_command(const char *name)
{
    cli_suggestion suggestion = {.typed = name};
    for (const cli_command *const *command = cli_commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0)
            return *command;
        cli_consider(&suggestion, (*command)->name);
    }
    cli_consider(&suggestion, "--help");
    cli_consider(&suggestion, "--version");
    if (strchr(name, '.') && access(name, F_OK) == 0)
        cli_print_error("a command comes first, as in 'tinsmith build %s tin.shp'", name);
    else if (suggestion.best)
        cli_print_error("unknown command '%s'; did you mean '%s'?", name, suggestion.best);
    else if (name[0] == '-')
        cli_print_error("a command comes before '%s'; 'tinsmith --help' lists the commands", name);
    else
        cli_print_error("unknown command '%s'; 'tinsmith --help' lists the commands", name);
    return NULL;
}

static const cli_option *find_option(const cli_command *command, const char *name)
{
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i, NULL)); i++)
        if (strcmp(option->name, name) == 0)
            break;
    return option;
}

static bool is_one_of(const char *name, const char *const *names)
{
    while (*names && strcmp(*names, name) != 0)
        names++;
    return *names != NULL;
}

static const char *synonym_of(const cli_command *command, const char *name)
{
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i, NULL)); i++)
        if (cli_is_known_as(option->name, name))
            return option->name;
    return NULL;
}

static const char *nearest_option(const cli_command *command, const char *name)
{
    cli_suggestion suggestion = {.typed = name};
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i, NULL)); i++)
        cli_consider(&suggestion, option->name);
    return suggestion.best;
}

static bool refuse_option(const cli_command *command, const char *word, const char *name)
{
    static const char *const file_words[] = {"i", "input", "o", "out", "output", NULL};
    static const char *const format_words[] = {"f", "of", "format", NULL};
    const bool has_output = strstr(command->operands, "OUTPUT") != NULL;
    if (has_output && is_one_of(name, file_words))
        return usage_error("unknown option '%s'; files need none: tinsmith %s %s", word,
                           command->name, command->operands);
    if (has_output && is_one_of(name, format_words))
        return usage_error("unknown option '%s'; OUTPUT's extension picks the format", word);
    const char *synonym = synonym_of(command, name);
    for (const cli_command *const *other = cli_commands; *other && !synonym; other++)
        if (find_option(*other, name) && !find_option(command, name))
            return usage_error("--%s is an option of '%s', not of '%s'; see 'tinsmith %s --help'",
                               name, (*other)->name, command->name, command->name);
    const char *nearest = synonym ? synonym : nearest_option(command, name);
    if (nearest)
        return usage_error("unknown option '%s'; did you mean --%s?", word, nearest);
    return usage_error("unknown option '%s'; see 'tinsmith %s --help'", word, command->name);
}

static bool check_choice(const cli_option *option, const char *text)
{
    cli_suggestion suggestion = {.typed = text};
    char list[MAX_CHOICE_LIST] = "";
    const char *choice;
    for (size_t i = 0; (choice = cli_choice_at(option, i, NULL)); i++) {
        if (strcmp(choice, text) == 0)
            return true;
        cli_consider(&suggestion, choice);
        const size_t length = strlen(list);
        (void)snprintf(list + length, sizeof list - length, "%s%s", i > 0 ? ", " : "", choice);
    }
    if (!*list)
        return true;
    if (suggestion.best)
        return usage_error("--%s takes one of %s, not '%s'; did you mean %s?", option->name, list,
                           text, suggestion.best);
    return usage_error("--%s takes one of %s, not '%s'", option->name, list, text);
}

static bool store(const cli_option *option, const char *text, cli_arguments *arguments)
{
    if (!check_choice(option, text))
        return false;
    const char *expected =
        option->parse ? option->parse(text, (char *)arguments + option->field, arguments) : NULL;
    if (expected)
        return usage_error("--%s takes %s, not '%s'", option->name, expected, text);

    size_t slot = 0;
    while (slot < arguments->given_count && arguments->given[slot].option != option)
        slot++;
    if (slot == CLI_MAX_OPTIONS)
        return usage_error("too many options");
    arguments->given_count += slot == arguments->given_count;
    arguments->given[slot].option = option;
    arguments->given[slot].text = text;
    return true;
}

/* Takes "--name", "--name=value" or "--name value", and leaves *place on the last word it used. */
static bool parse_option(const char ***place, cli_arguments *arguments)
{
    const char *word = **place;
    if (strcmp(word, "-h") == 0)
        word = "--help";
    if (strcmp(word, "-q") == 0)
        word = "--quiet";
    const size_t dashes = strspn(word, "-");
    const char *equals = strchr(word, '=');
    char name[MAX_NAME];
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(word + dashes, "="), word + dashes);

    const cli_option *option = dashes == 2 ? find_option(arguments->command, name) : NULL;
    if (!option)
        return refuse_option(arguments->command, word, name);
    if (!option->value)
        return equals ? usage_error("--%s takes no value", name) : store(option, "", arguments);
    if (equals)
        return store(option, equals + 1, arguments);
    const char *value = (*place)[1];
    if (!value || strncmp(value, "--", 2) == 0)
        return usage_error("--%s needs a value: --%s %s", name, name, option->value);
    ++*place;
    return store(option, value, arguments);
}

static bool refuse_operand(const cli_command *command, const char *word)
{
    static const char *const units[] = {"%", "m", "cm", "mm", "ft", "us-ft", "in", "M", "G", NULL};
    const char *dem_option = synonym_of(command, "dem");
    if (is_one_of(word, units))
        return usage_error("unexpected argument '%s'; join it to its number, as in 5%s", word,
                           word);
    if (dem_option && access(word, F_OK) == 0)
        return usage_error("unexpected argument '%s'; if it is the DEM, put --%s before it", word,
                           dem_option);
    return usage_error("unexpected argument '%s'; usage: tinsmith %s %s [OPTIONS]", word,
                       command->name, command->operands);
}

static bool check_operands(const cli_arguments *arguments)
{
    const cli_command *command = arguments->command;
    const char *missing = command->operands;
    for (size_t i = 0; i < arguments->operand_count; i++) {
        if (!*arguments->operands[i])
            return usage_error("a file name is empty; usage: tinsmith %s %s [OPTIONS]",
                               command->name, command->operands);
        if (!*missing && !strstr(command->operands, "..."))
            return refuse_operand(command, arguments->operands[i]);
        missing += strcspn(missing, " ");
        missing += *missing == ' ';
    }
    if (*missing)
        return usage_error("missing %s; usage: tinsmith %s %s [OPTIONS]", missing, command->name,
                           command->operands);
    return true;
}

bool cli_parse(const cli_command *command, const char **words, cli_arguments *arguments)
{
    *arguments = (cli_arguments){.command = command, .operands = words, .progress = "auto"};
    tin_input_options_init(&arguments->input, sizeof arguments->input);
    arguments->tin = arguments->input;
    tin_build_options_init(&arguments->build, sizeof arguments->build);
    tin_output_options_init(&arguments->output, sizeof arguments->output);
    arguments->output.reports = arguments->reports;

    bool options_ended = false;
    for (const char **place = words; *place && !arguments->help; place++) {
        const char *word = *place;
        if (options_ended || word[0] != '-' || word[1] == '\0')
            words[arguments->operand_count++] = word;
        else if (strcmp(word, "--") == 0)
            options_ended = true;
        else if (!parse_option(&place, arguments))
            return false;
    }
    words[arguments->operand_count] = NULL;
    return arguments->help || check_operands(arguments);
}
