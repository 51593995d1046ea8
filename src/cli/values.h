/* The kinds of value that options take. Each is a cli_parser for a field of the type named. Ranges
 * and contradictions are the library's to check. */
#ifndef TIN_CLI_VALUES_H
#define TIN_CLI_VALUES_H

#include "cli.h"

/* bool */
const char *cli_parse_switch(const char *text, void *field, cli_arguments *arguments);

/* int64_t */
const char *cli_parse_flag(const char *text, void *field, cli_arguments *arguments);
const char *cli_parse_band(const char *text, void *field, cli_arguments *arguments);
const char *cli_parse_order(const char *text, void *field, cli_arguments *arguments);

/* const char *. A word is one of the option's choices. */
const char *cli_parse_text(const char *text, void *field, cli_arguments *arguments);
const char *cli_parse_word(const char *text, void *field, cli_arguments *arguments);

/* double */
const char *cli_parse_number(const char *text, void *field, cli_arguments *arguments);
const char *cli_parse_percent(const char *text, void *field, cli_arguments *arguments);

/* tin_length */
const char *cli_parse_length(const char *text, void *field, cli_arguments *arguments);

/* int */
const char *cli_parse_threads(const char *text, void *field, cli_arguments *arguments);

/* uint64_t */
const char *cli_parse_seed(const char *text, void *field, cli_arguments *arguments);

/* These know their own fields. */
const char *cli_parse_vertices(const char *text, void *field, cli_arguments *arguments);
const char *cli_parse_nodata(const char *text, void *field, cli_arguments *arguments);
const char *cli_parse_checkpoints(const char *text, void *field, cli_arguments *arguments);
const char *cli_parse_report(const char *text, void *field, cli_arguments *arguments);

#endif
