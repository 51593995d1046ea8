/* The tables of commands and options. Parsing, help, the man page and completion all read them. */
#ifndef TIN_CLI_CLI_H
#define TIN_CLI_CLI_H

#include <stdbool.h>
#include <stddef.h>

#include "tinsmith/tinsmith.h"

enum { CLI_EXIT_FAILURE = 1, CLI_EXIT_USAGE = 2 };
enum { CLI_MAX_REPORTS = 16, CLI_MAX_OPTIONS = 64, CLI_MAX_GROUPS = 8 };

typedef struct cli_command cli_command;
typedef struct cli_option cli_option;

/* A parsed command line. The strings are argv's. */
typedef struct {
    const cli_command *command;
    const char **operands; /* ends with NULL */
    size_t operand_count;

    tin_input_options input;
    tin_input_options tin; /* of a finished TIN; `input` is then its DEM's or its points' */
    tin_build_options build;
    tin_output_options output;
    const char *reports[CLI_MAX_REPORTS + 1];

    const char *progress;
    int threads;
    bool json, quiet, help;

    struct {
        const cli_option *option;
        const char *text;
    } given[CLI_MAX_OPTIONS];
    size_t given_count;
} cli_arguments;

/* Stores an option's text in its field. Returns NULL, or what the option takes, for the error. */
typedef const char *(*cli_parser)(const char *text, void *field, cli_arguments *arguments);

struct cli_option {
    const char *name;  /* without the dashes; NULL ends a table */
    const char *value; /* its placeholder in help; NULL for a switch */
    const char *help;
    cli_parser parse; /* NULL if the command reads it with cli_given */
    size_t field;     /* CLI_FIELD(member) */
};

#define CLI_FIELD(member) offsetof(cli_arguments, member)

typedef struct {
    const char *title;
    const cli_option *options;
} cli_option_group;

typedef struct {
    const char *purpose; /* NULL ends a table */
    const char *arguments;
} cli_example;

struct cli_command {
    const char *name;
    const char *operands; /* "INPUT OUTPUT"; with "..." after the last, it may repeat */
    const char *summary;
    const char *description;
    bool writes_tin; /* help then lists the output formats */
    /* Ends with NULL. An option hides those of the same name after it. */
    const cli_option_group *groups[CLI_MAX_GROUPS + 1];
    const cli_example *examples;

    /* A report is printed even with a failure, as when a check finds faults. */
    tin_status (*run)(tin_context *context, const cli_arguments *arguments, tin_report **report);
};

/* Ends with NULL. */
extern const cli_command *const cli_commands[];

extern const cli_command cli_build_command;
extern const cli_command cli_compare_command;
extern const cli_command cli_check_command;
extern const cli_command cli_convert_command;
extern const cli_command cli_sample_command;
extern const cli_command cli_voronoi_command;
extern const cli_command cli_info_command;

extern const cli_option_group cli_selection_options;
extern const cli_option_group cli_criterion_options;
extern const cli_option_group cli_boundary_options;
extern const cli_option_group cli_tile_options;
extern const cli_option_group cli_input_options;
extern const cli_option_group cli_tin_options;
extern const cli_option_group cli_dem_options;
extern const cli_option_group cli_output_options;
extern const cli_option_group cli_checkpoint_options;
extern const cli_option_group cli_general_options;

/* The command's options in the order of its help, or NULL past the last. `group` may be NULL. */
const cli_option *cli_option_at(const cli_command *command, size_t index,
                                const cli_option_group **group);

/* The words that the option takes; NULL past the last, and for any other kind of option. */
const char *cli_choice_at(const cli_option *option, size_t index, const char **help);

/* The option's last value, empty for a switch, or NULL if it was not given. */
const char *cli_given(const cli_arguments *arguments, const char *name);

#endif
