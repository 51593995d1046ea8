/* A bash completion script. Where it offers no words, bash offers file names. */
#include <stdio.h>

#include "help.h"

static void print_cases(const cli_command *command)
{
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i, NULL)); i++) {
        if (!cli_choice_at(option, 0, NULL))
            continue;
        printf("    '%s --%s '*) words='", command->name, option->name);
        const char *choice;
        for (size_t j = 0; (choice = cli_choice_at(option, j, NULL)); j++)
            printf("%s ", choice);
        printf("' ;;\n");
    }
    printf("    '%s '*' -'*) words='", command->name);
    for (size_t i = 0; (option = cli_option_at(command, i, NULL)); i++)
        printf("--%s ", option->name);
    printf("' ;;\n");
}

void cli_print_completion(void)
{
    printf("# bash completion for tinsmith\n"
           "_tinsmith() {\n"
           "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
           "    local words=''\n"
           "    # bash cuts --name=value into three words.\n"
           "    [[ $current == = ]] && current=''\n"
           "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
           "    case \"${COMP_WORDS[1]} $previous $current\" in\n");
    for (const cli_command *const *command = cli_commands; *command; command++)
        print_cases(*command);
    printf("    esac\n"
           "    if [[ $COMP_CWORD == 1 || $COMP_CWORD$previous == 2help ]]; then\n"
           "        words='");
    for (const cli_command *const *command = cli_commands; *command; command++)
        printf("%s ", (*command)->name);
    printf("--help --version'\n"
           "    fi\n"
           "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n"
           "}\n"
           "complete -o default -F _tinsmith tinsmith\n");
}
