/* Regular meshes of any size, for the tests and the benchmark of the writers. */
#ifndef TIN_TESTS_SHEETS_H
#define TIN_TESTS_SHEETS_H

#include "io/write/writer.h"

/* Two triangles in each of these squares of one hilly 10 m lattice in UTM. Sheets that abut have
 * the same vertices along their seam. */
tin_surface make_sheet(tin_context *context, int column, int row, int columns, int rows);

tin_georef make_sheet_georef(tin_context *context);

/* One whole transaction, which may overwrite. */
tin_status write_sheets(tin_context *context, const char *path, const tin_write_options *options,
                        const tin_surface *sheets, size_t count, const tin_georef *georef);

#endif
