/* The command never calls setlocale, so numbers are read with a decimal point everywhere. */
#include "values.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_THREADS = 1024, MAX_BAND = 1 << 20 };

/* Doubles count exactly up to here. */
static const double max_count = 0x1p53;

/* Returns what follows a finite decimal number, or NULL if the text starts with none. */
static const char *scan_number(const char *text, double *number)
{
    char *end;
    *number = strtod(text, &end);
    const bool is_decimal = (size_t)(end - text) <= strspn(text, "+-.0123456789eE");
    return end > text && is_decimal && isfinite(*number) ? end : NULL;
}

static bool is_number(const char *text, const char *suffix, double *number)
{
    const char *rest = scan_number(text, number);
    return rest && strcmp(rest, suffix) == 0;
}

static bool is_count(const char *text, double least, double most, int64_t *count)
{
    double number;
    if (!is_number(text, "", &number) || number != floor(number) || number < least || number > most)
        return false;
    *count = (int64_t)number;
    return true;
}

const char *cli_parse_switch(const char *text, void *field, cli_arguments *arguments)
{
    (void)text, (void)arguments;
    *(bool *)field = true;
    return NULL;
}

const char *cli_parse_flag(const char *text, void *field, cli_arguments *arguments)
{
    (void)text, (void)arguments;
    *(int64_t *)field = 1;
    return NULL;
}

const char *cli_parse_order(const char *text, void *field, cli_arguments *arguments)
{
    (void)arguments;
    *(int64_t *)field = TIN_ORDER_UNLIMITED;
    const bool valid = strcasecmp(text, "inf") == 0 || is_count(text, 0, max_count, field);
    return valid ? NULL : "a whole number from 0, or inf";
}

const char *cli_parse_text(const char *text, void *field, cli_arguments *arguments)
{
    (void)arguments;
    *(const char **)field = text;
    return *text ? NULL : "a value";
}

const char *cli_parse_word(const char *text, void *field, cli_arguments *arguments)
{
    return cli_parse_text(text, field, arguments) ? "a word" : NULL;
}

const char *cli_parse_number(const char *text, void *field, cli_arguments *arguments)
{
    (void)arguments;
    *(double *)field = INFINITY;
    const bool valid = strcasecmp(text, "inf") == 0 || is_number(text, "", field);
    return valid ? NULL : "a number such as 2.5";
}

const char *cli_parse_percent(const char *text, void *field, cli_arguments *arguments)
{
    (void)arguments;
    double *percent = field;
    const bool valid = is_number(text, "", percent) || is_number(text, "%", percent);
    return valid && *percent >= 0 ? NULL : "a percentage such as 5 or 2.5%";
}

const char *cli_parse_length(const char *text, void *field, cli_arguments *arguments)
{
    (void)arguments;
    tin_length *length = field;
    const char *unit = scan_number(text, &length->value);
    if (!unit || strpbrk(unit, ",.%0123456789"))
        return "a height difference such as 0.5, 0.5m or 2ft";
    unit += strspn(unit, " ");
    length->unit = *unit ? unit : NULL;
    return NULL;
}

const char *cli_parse_band(const char *text, void *field, cli_arguments *arguments)
{
    (void)arguments;
    return is_count(text, 1, MAX_BAND, field) ? NULL : "a band's number, counted from 1";
}

const char *cli_parse_threads(const char *text, void *field, cli_arguments *arguments)
{
    (void)arguments;
    int64_t count;
    if (!is_count(text, 0, MAX_THREADS, &count))
        return "a count up to 1024, or 0 for all";
    *(int *)field = (int)count;
    return NULL;
}

const char *cli_parse_seed(const char *text, void *field, cli_arguments *arguments)
{
    (void)arguments;
    errno = 0;
    *(uint64_t *)field = strtoull(text, NULL, 10);
    const bool valid = errno == 0 && *text && strspn(text, "0123456789") == strlen(text);
    return valid ? NULL : "a whole number from 0";
}

const char *cli_parse_vertices(const char *text, void *field, cli_arguments *arguments)
{
    (void)field;
    tin_build_options *build = &arguments->build;
    build->vertices = -1;
    if (is_number(text, "%", &build->vertex_percent))
        return NULL;
    build->vertex_percent = NAN;
    return is_count(text, 0, max_count, &build->vertices)
               ? NULL
               : "a count such as 5000, or a share such as 3%";
}

const char *cli_parse_nodata(const char *text, void *field, cli_arguments *arguments)
{
    (void)field;
    tin_input_options *input = &arguments->input;
    input->nodata = NAN;
    /* NaN is never a height, so naming it leaves nothing else to mask. */
    input->ignore_nodata = strcasecmp(text, "none") == 0 || strcasecmp(text, "nan") == 0;
    return input->ignore_nodata || is_number(text, "", &input->nodata) ? NULL : "a number, or none";
}

const char *cli_parse_checkpoints(const char *text, void *field, cli_arguments *arguments)
{
    (void)field;
    tin_build_options *build = &arguments->build;
    double number;
    build->checkpoints = -1;
    build->checkpoint_file = *text && !is_number(text, "", &number) ? text : NULL;
    return build->checkpoint_file || is_count(text, 0, max_count, &build->checkpoints)
               ? NULL
               : "a count, or a file of points";
}

const char *cli_parse_report(const char *text, void *field, cli_arguments *arguments)
{
    (void)field;
    for (size_t i = 0; i < CLI_MAX_REPORTS; i++)
        if (!arguments->reports[i])
            return cli_parse_text(text, (void *)&arguments->reports[i], arguments);
    return "at most 16 files";
}
