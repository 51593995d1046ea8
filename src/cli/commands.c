#include <string.h>

#include "cli.h"

const cli_command *const cli_commands[] = {
    &cli_build_command,  &cli_compare_command, &cli_check_command, &cli_convert_command,
    &cli_sample_command, &cli_voronoi_command, &cli_info_command,  NULL,
};

static const cli_option *first_named(const cli_command *command, const char *name)
{
    for (const cli_option_group *const *group = command->groups; *group; group++)
        for (const cli_option *option = (*group)->options; option->name; option++)
            if (strcmp(option->name, name) == 0)
                return option;
    return NULL;
}

const cli_option *cli_option_at(const cli_command *command, size_t index,
                                const cli_option_group **group)
{
    for (const cli_option_group *const *place = command->groups; *place; place++)
        for (const cli_option *option = (*place)->options; option->name; option++) {
            if (first_named(command, option->name) != option || index-- > 0)
                continue;
            if (group)
                *group = *place;
            return option;
        }
    return NULL;
}

const char *cli_given(const cli_arguments *arguments, const char *name)
{
    for (size_t i = 0; i < arguments->given_count; i++)
        if (strcmp(arguments->given[i].option->name, name) == 0)
            return arguments->given[i].text;
    return NULL;
}
