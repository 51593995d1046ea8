/* Writes a TIN in the format that a path's extension names. */
#ifndef TIN_IO_WRITE_WRITER_H
#define TIN_IO_WRITE_WRITER_H

#include "io/georef.h"
#include "io/write/output.h"
#include "mesh/surface.h"
#include "terrain/grid.h"

/* All zeros is the default. Strings must outlive the writer. */
typedef struct {
    const char *to_crs; /* --to-crs */
    const char *layers; /* --layers: any of "triangles,vertices,edges"; GIS formats only */

    /* Raster output only. */
    const char *values; /* --values: "height" (the default), or "error" against `like` */
    double cell_size;   /* --cell-size, in map units; it takes precedence over `like` */
    const struct tin_grid_source *like; /* may be filled in after tin_writer_create */
} tin_write_options;

/* The raster whose cells a raster output has. It must be in the TIN's frame. */
typedef struct tin_grid_source {
    int32_t width, height;
    /* Lends a grid that holds at least this window, until the next call. Errors only. */
    tin_status (*fetch)(void *data, int32_t column, int32_t row, int32_t width, int32_t height,
                        const tin_grid **grid);
    void *data;
} tin_grid_source;

/* A source that lends this whole grid. */
tin_grid_source tin_grid_source_of(const tin_grid *grid);

/* A TIN too large for memory, in pieces that share one frame. The writer goes through them in order
 * several times, first for totals and bounds. Border vertices at the same plan position are one
 * vertex in the output, so seams need no marking. A piece may be empty. */
typedef struct {
    size_t count;
    /* Lends a piece until the next call; the same one for the same index every time. */
    tin_status (*fetch)(void *data, size_t index, const tin_surface **piece);
    void *data;
} tin_pieces;

typedef struct tin_writer tin_writer;

/* Call before the work starts: checks the extension and the options (TIN_ERROR_USAGE), and adds the
 * format's files to the transaction. `options` may be NULL. */
tin_status tin_writer_create(tin_context *context, tin_transaction *transaction, const char *path,
                             const tin_write_options *options, tin_writer **writer);

/* Optional, once the input is open: refuses early what writing would refuse in the end, such as
 * --to-crs without a CRS or a shapefile past 2 GB. `triangles` is a lower bound, or 0. */
tin_status tin_writer_check(tin_writer *writer, const tin_georef *georef, uint64_t triangles);

/* Either writes the files, which appear when the transaction is committed. */
tin_status tin_writer_write(tin_writer *writer, const tin_surface *surface,
                            const tin_georef *georef);
tin_status tin_writer_write_pieces(tin_writer *writer, const tin_pieces *pieces,
                                   const tin_georef *georef);

/* NULL is allowed. */
void tin_writer_free(tin_writer *writer);

/* For help text: false past the last format. The extension has its dot. */
bool tin_describe_format(size_t index, const char **extension, const char **description);

#endif
