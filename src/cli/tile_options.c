/* The options for terrains larger than memory. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "values.h"

/* Returns what follows the digits, or NULL if there are none or too many. */
static const char *scan_count(const char *text, int64_t *count)
{
    const size_t digits = strspn(text, "0123456789");
    *count = strtoll(text, NULL, 10);
    return digits > 0 && digits < 10 ? text + digits : NULL;
}

static const char *parse_tile(const char *text, void *field, cli_arguments *arguments)
{
    (void)arguments;
    const char *rest = scan_count(text, field);
    return rest && !*rest && *(int64_t *)field > 0 ? NULL : "a number of cells, such as 1024";
}

static const char *parse_memory(const char *text, void *field, cli_arguments *arguments)
{
    (void)arguments;
    static const char prefixes[] = "KMGT";
    char *rest;
    double bytes = strtod(text, &rest);
    const char *prefix = *rest ? strchr(prefixes, toupper((unsigned char)*rest)) : NULL;
    if (prefix) {
        bytes = ldexp(bytes, 10 * (int)(prefix - prefixes + 1));
        rest += tolower((unsigned char)rest[1]) == 'i' ? 2 : 1;
    }
    if ((*rest && strcasecmp(rest, "B") != 0) || !(bytes >= 1 && bytes < 0x1p62))
        return "a size such as 500M or 2G";
    *(int64_t *)field = (int64_t)bytes;
    return NULL;
}

static const char *parse_shard(const char *text, void *field, cli_arguments *arguments)
{
    (void)field;
    tin_build_options *build = &arguments->build;
    const char *rest = scan_count(text, &build->shard);
    rest = rest && *rest == '/' ? scan_count(rest + 1, &build->shard_count) : NULL;
    return rest && !*rest && build->shard_count > 0 ? NULL : "a number and a count, such as 3/8";
}

static const cli_option tiles[] = {
    {"memory", "SIZE",
     "work in tiles if a raster would need more than this, such as 500M or 2G (default: half of "
     "what is available)",
     parse_memory, CLI_FIELD(build.memory)},
    {"tile", "CELLS", "work in tiles with sides of at most this many cells", parse_tile,
     CLI_FIELD(build.tile)},
    {"work", "DIR", "work in tiles and keep them here, so that the same command can resume",
     cli_parse_text, CLI_FIELD(build.work)},
    {"shard", "I/N",
     "make only the Ith of N shares of the tiles, for --work; a run without --shard then writes "
     "OUTPUT",
     parse_shard, 0},
    {0},
};

const cli_option_group cli_tile_options = {"Large terrains", tiles};
