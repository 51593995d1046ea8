/* Options. Each field is the command-line option of the same name, and messages call it by that.
 *
 * Fill a struct with its defaults function, then change what you need:
 *
 *     tin_build_options options;
 *     tin_build_options_init(&options, sizeof options);
 *     options.criterion = "abn";
 *
 * Later releases only append fields, whose default is zero, and read no further than `size`, so
 * compiled programs keep working. A NULL struct means all the defaults. Strings are borrowed for
 * the call.
 */
#ifndef TINSMITH_OPTIONS_H
#define TINSMITH_OPTIONS_H

#include <stdint.h>

#include "tinsmith/context.h"

#ifdef __cplusplus
extern "C" {
#endif

/* By default, all is as the input says. */
typedef struct tin_input_options {
    size_t size;
    const char *crs;       /* anything PROJ reads, or "none", in place of the input's own */
    const char *z_unit;    /* "m", "ft" or "us-ft", in place of the input's own; converts nothing */
    const char *columns;   /* of a text file: "xyz", "pnezd", "penzd", or three names with commas */
    const char *layer;     /* a layer, subdataset or archive member, where the file has several */
    double nodata;         /* the value to mask, in place of the input's own; NaN keeps that */
    int64_t ignore_nodata; /* non-zero takes every finite value as a height: --nodata none */
    int64_t band;          /* counted from 1; 0 is the first, unless the file is a colour image */
} tin_input_options;

/* A vertical distance. */
typedef struct tin_length {
    double value;     /* NaN for none */
    const char *unit; /* "m", "cm", "mm", "ft", "us-ft" or "in"; NULL for the terrain's own */
} tin_length;

/* Processes that share one build, as under MPI. All call tin_run_build with the same arguments, and
 * see the same files. They take tiles by number and meet after each pass over the raster; the
 * leader then writes the output. The callbacks run one at a time, on any thread. */
typedef struct tin_crew {
    size_t size; /* sizeof(tin_crew); zero the struct first, for the fields of later releases */
    void *user_data;
    int64_t leads; /* non-zero in exactly one member */

    /* Counts 0, 1, 2... over the whole crew, from 0 again after each meeting. */
    uint64_t (*take_number)(void *user_data);

    /* Waits for all, and replaces each value by its sum over the crew, modulo 2^64. All members
     * bring the same small count. Returns non-zero if one will not come because its call has
     * ended; this call then ends with TIN_CANCELLED. */
    int (*meet)(void *user_data, uint64_t *values, size_t count);
} tin_crew;

#define TIN_ORDER_UNLIMITED INT32_MAX

/* Fields start as NULL, NaN or -1, which stand for the defaults in brackets. */
typedef struct tin_build_options {
    size_t size;

    /* "vip", "greedy", "refine" or "all". [For a raster, refine; with a criterion, vip, or greedy
     * if there is an error target too. For points, all, or greedy if there is any target.] */
    const char *select;

    /* Targets. The first one reached ends the selection. [3% of a raster, if none is set] */
    int64_t vertices;
    double vertex_percent; /* of the valid cells or points, in place of `vertices` */
    tin_length max_error;
    tin_length rmse;

    /* What edge flips then lower: "abn", "jnd", "wabn", "dlp", "dfp", "plc", "error" or "type-o".
     * ["none"] */
    const char *criterion;
    const char *objective;  /* "max" or "sum" [max; sum for error] */
    const char *solver;     /* "lop", "lop-inc", "exact" or "exact-kls" [lop] */
    int64_t order;          /* from 0, or TIN_ORDER_UNLIMITED [3; 1 for the exact solvers] */
    double boundary_buffer; /* percent of the vertices [5 under max, else 0] */
    const char *delaunay;   /* "flip" or "watson" [flip] */

    /* For refine alone. */
    const char *effort;  /* "normal" or "high" [normal] */
    double max_aspect;   /* 0 is equilateral; may be infinite [15] */
    int64_t fit_heights; /* non-zero frees the vertices' heights; starts as 0 */

    const char *voids;      /* "keep" or "bridge" [keep] */
    const char *breaklines; /* a file of lines */
    const char *clip;       /* a file of polygons */

    int64_t checkpoints;            /* how many random cells [900 of a raster] */
    const char *checkpoint_file;    /* surveyed points, in place of `checkpoints` */
    const char *checkpoint_columns; /* that file's, as `columns` is the input's */
    uint64_t seed;                  /* of the random cells; starts as 1 */

    /* For tin_run_build alone; see docs/large-terrains.md. */
    int64_t tile;         /* the most cells along a tile's side; 0 tiles only if memory is short */
    int64_t memory;       /* bytes, for the whole process; 0 for half of what is available */
    const char *work;     /* a folder that keeps finished tiles */
    int64_t shard;        /* with `work`: make only this share of the tiles, and no output */
    int64_t shard_count;  /* 0 for no sharding; shards are 1 to this, and 0 is the last too */
    const tin_crew *crew; /* the other processes that make this call; NULL for none */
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
