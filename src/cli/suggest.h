/* Finds the word that a mistyped one was meant to be. */
#ifndef TIN_CLI_SUGGEST_H
#define TIN_CLI_SUGGEST_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *typed;
    const char *best; /* NULL until a candidate is close enough */
    size_t distance;
} cli_suggestion;

void cli_consider(cli_suggestion *suggestion, const char *candidate);

/* Whether other tools, or our other commands, call our option `name`. Neither has its dashes. */
bool cli_is_known_as(const char *option, const char *name);

#endif
