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

#endif
