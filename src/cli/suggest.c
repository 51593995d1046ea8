#include "suggest.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { MAX_WORD = 40, LEAST_PART = 3 };

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, changes and swaps of neighbours. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t cost[MAX_WORD + 1][MAX_WORD + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++)
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[a_length][b_length];
}

void cli_consider(cli_suggestion *suggestion, const char *candidate)
{
    const char *typed = suggestion->typed;
    const size_t typed_length = strlen(typed);
    const size_t length = strlen(candidate);
    if (typed_length > MAX_WORD || length > MAX_WORD)
        return;
    const size_t distance = edit_distance(typed, typed_length, candidate, length);
    const bool is_part = smaller(typed_length, length) >= LEAST_PART &&
                         (strstr(candidate, typed) || strstr(typed, candidate));
    const bool is_close = is_part || distance <= (length + 1) / 3;
    if (is_close && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

bool cli_is_known_as(const char *option, const char *name)
{
    static const char *const synonyms[][2] = {
        {"a_nodata", "nodata"},
        {"a_srs", "crs"},
        {"against", "like"},
        {"algorithm", "select"},
        {"b", "band"},
        {"boundary", "clip"},
        {"cutline", "clip"},
        {"dem", "against"},
        {"dem", "like"},
        {"e", "max-error"},
        {"epsg", "crs"},
        {"error", "max-error"},
        {"force", "overwrite"},
        {"j", "threads"},
        {"jobs", "threads"},
        {"k", "order"},
        {"like", "against"},
        {"mask", "clip"},
        {"max-points", "vertices"},
        {"method", "select"},
        {"n", "vertices"},
        {"o", "out"},
        {"output", "out"},
        {"points", "vertices"},
        {"raster", "against"},
        {"raster", "like"},
        {"resolution", "cell-size"},
        {"s_srs", "crs"},
        {"silent", "quiet"},
        {"srcnodata", "nodata"},
        {"t_srs", "to-crs"},
        {"tolerance", "max-error"},
        {"tr", "cell-size"},
        {"units", "z-unit"},
        {"z-tolerance", "max-error"},
    };
    for (size_t i = 0; i < sizeof synonyms / sizeof *synonyms; i++)
        if (strcasecmp(name, synonyms[i][0]) == 0 && strcmp(option, synonyms[i][1]) == 0)
            return true;
    return false;
}
