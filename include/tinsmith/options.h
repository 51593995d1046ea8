/* Options. Each field is the command-line option of the same name, and messages call it by that.
 *
 * Fill a struct with its defaults function, then change what you need:
 *
 *     tin_build_options options;
 *     tin_build_options_init(&options, sizeof options);
 *     options.criterion = "abn";
 *
 * Later releases only append fields, and give those past `size` their defaults, so compiled
 * programs keep working. A NULL struct means all the defaults. Strings are borrowed for the call.
 */
#ifndef TINSMITH_OPTIONS_H
#define TINSMITH_OPTIONS_H

#include <stdint.h>

#include "tinsmith/context.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tin_input_options {
    size_t size;
    const char *crs;     /* anything PROJ reads, in place of the input's own */
    const char *z_unit;  /* "m", "ft" or "us-ft", in place of the input's own */
    const char *columns; /* of a text file: "xyz", "pnezd", "penzd", or three names with commas */
    const char *layer;   /* a layer, subdataset or archive member, where the file has several */
    double nodata;       /* a value to mask; NaN for none beyond what the input declares */
    int ignore_nodata;   /* non-zero takes every finite value as a height: --nodata none */
    int band;            /* counted from 1; 0 leaves the choice to the reader */
} tin_input_options;

/* A vertical distance. */
typedef struct tin_length {
    double value;     /* NaN for none */
    const char *unit; /* "m", "cm", "mm", "ft", "us-ft" or "in"; NULL for the terrain's own */
} tin_length;

#define TIN_ORDER_UNLIMITED INT32_MAX

/* NULL, NaN and -1 leave a choice to Tinsmith; docs/usage.md gives the rules. */
typedef struct tin_build_options {
    size_t size;
    const char *select; /* "vip", "greedy", "refine" or "all" */

    /* Targets. The first one reached ends the selection. */
    int64_t vertices;
    double vertex_percent; /* of the valid cells or points, in place of `vertices` */
    tin_length max_error;
    tin_length rmse;

    const char
        *criterion; /* "none", "abn", "jnd", "wabn", "dlp", "dfp", "plc", "error", "type-o" */
    const char *objective;  /* "max" or "sum" */
    const char *solver;     /* "lop", "lop-inc", "exact" or "exact-kls" */
    int64_t order;          /* from 0, or TIN_ORDER_UNLIMITED */
    double boundary_buffer; /* percent of the vertices */
    const char *delaunay;   /* "flip" or "watson" */

    const char *effort;  /* "normal" or "high" */
    double max_aspect;   /* may be infinite */
    int64_t fit_heights; /* non-zero frees the vertices' heights */

    const char *voids;      /* "keep" or "bridge" */
    const char *breaklines; /* a file of lines */
    const char *clip;       /* a file of polygons */

    int64_t checkpoints;            /* how many random cells */
    const char *checkpoint_file;    /* surveyed points, in place of `checkpoints` */
    const char *checkpoint_columns; /* that file's, as `columns` is the input's */
    uint64_t seed;                  /* of the random cells */
} tin_build_options;

typedef struct tin_output_options {
    size_t size;
    const char *to_crs;         /* anything PROJ reads; NULL keeps the input's CRS */
    const char *layers;         /* any of "triangles,vertices,edges"; NULL for triangles alone */
    const char *values;         /* of a raster output: "height", the default, or "error" */
    double cell_size;           /* of a raster output, in map units; NaN for the input's cells */
    const char *const *reports; /* report files, written with the output; ends with NULL */
    int64_t overwrite;          /* non-zero replaces existing files, though never an input */
} tin_output_options;

/* `size` is the size of the caller's struct. */
TIN_API void tin_input_options_init(tin_input_options *options, size_t size);
TIN_API void tin_build_options_init(tin_build_options *options, size_t size);
TIN_API void tin_output_options_init(tin_output_options *options, size_t size);

/* Lists the words an option takes, for menus and help. `option` is its command-line name without
 * the dashes, or "output" or "report" for file extensions. Returns a static string, or NULL past
 * the last word. `help`, unless NULL, gets a short description. */
TIN_API const char *tin_option_choice(const char *option, size_t index, const char **help);

#ifdef __cplusplus
}
#endif

#endif
