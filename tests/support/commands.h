/* The commands as rows of a table, and small files to run them on. */
#ifndef TIN_TESTS_COMMANDS_H
#define TIN_TESTS_COMMANDS_H

#include <stdbool.h>

#include "tinsmith/tinsmith.h"

#define LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef enum { BUILD, COMPARE, CHECK, CONVERT, SAMPLE, VORONOI, INFO } command_kind;

/* Options by their names in the API. Zero stands for the default. Outputs are overwritten. */
typedef struct {
    command_kind kind;
    const char *input, *output;
    const char *other; /* the DEM of check and convert, or the points of sample */
    const char *const *lists;
    const char *const *reports;
    const char *crs, *to_crs, *layers, *values;
    const char *select, *criterion, *solver, *delaunay, *effort, *voids;
    const char *breaklines, *clip, *checkpoint_file, *work;
    double max_error, rmse, boundary_buffer, cell_size;
    int64_t vertices, tile, fit_heights;
} command;

tin_status run_command(tin_context *context, const command *row);

/* Seeded hills of 10 m cells, with a few voids, in the working folder: dem.asc, the same as
 * points.csv, and lines.csv, clip.csv and marks.csv to go with either. They fit EPSG:32610. */
void write_command_inputs(tin_context *context, int columns, int rows);

#endif
