/* Finds the word that a mistyped one was meant to be. */
#ifndef TIN_CLI_SUGGEST_H
#define TIN_CLI_SUGGEST_H

#include <stddef.h>

typedef struct {
    const char *typed;
    const char *best; /* NULL until a candidate is close enough */
    size_t distance;
} cli_suggestion;

void cli_consider(cli_suggestion *suggestion, const char *candidate);

/* Our name for an option that other tools call `name`, or NULL. Neither has its dashes. */
const char *cli_option_known_as(const char *name);

#endif
