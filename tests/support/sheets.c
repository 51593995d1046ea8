#include "support/sheets.h"

#include "io/crs.h"
#include "support/testing.h"

static void add_square(tin_mesh *mesh, uint32_t x, uint32_t y, uint32_t columns)
{
    const uint32_t south_west = y * (columns + 1) + x;
    const uint32_t north_west = south_west + columns + 1;
    const uint32_t lower = tin_mesh_add_triangle(mesh, south_west, south_west + 1, north_west + 1);
    const uint32_t upper = tin_mesh_add_triangle(mesh, south_west, north_west + 1, north_west);
    tin_mesh_attach(mesh, lower + 2, upper);
    if (x > 0)
        tin_mesh_attach(mesh, upper + 2, lower - 6 + 1);
    if (y > 0)
        tin_mesh_attach(mesh, lower, upper - 6 * columns + 1);
}

tin_surface make_sheet(tin_context *context, int column, int row, int columns, int rows)
{
    const double to_map[6] = {500005, 10, 0, 5000005, 0, 10};
    tin_surface sheet = {.frame = tin_frame_of_lattice(to_map, 1, 1, 1)};
    for (int y = row; y <= row + rows; y++)
        for (int x = column; x <= column + columns; x++) {
            const tin_point vertex = {x, y, 500 + 20 * sin(0.3 * x) * cos(0.2 * y)};
            assert_ok(context, TIN_ARRAY_PUSH(context, &sheet.vertices, vertex));
        }
    assert_ok(context, tin_mesh_reserve(context, &sheet.mesh, 2 * (size_t)columns * rows));
    for (int y = 0; y < rows; y++)
        for (int x = 0; x < columns; x++)
            add_square(&sheet.mesh, x, y, columns);
    return sheet;
}

tin_georef make_sheet_georef(tin_context *context)
{
    tin_georef georef = {0};
    const tin_georef_source source = {.path = "sheet", .user_crs = "EPSG:32610"};
    assert_ok(context, tin_georef_resolve(context, &source, &georef));
    return georef;
}

static tin_status lend_sheet(void *sheets, size_t index, const tin_surface **piece)
{
    *piece = (const tin_surface *)sheets + index;
    return TIN_OK;
}

tin_status write_sheets(tin_context *context, const char *path, const tin_write_options *options,
                        const tin_surface *sheets, size_t count, const tin_georef *georef)
{
    tin_context_begin(context);
    tin_transaction *transaction;
    TIN_TRY(tin_transaction_create(context, true, &transaction));
    tin_writer *writer;
    const tin_pieces pieces = {count, lend_sheet, (void *)sheets};
    tin_status status = tin_writer_create(context, transaction, path, options, &writer);
    if (status == TIN_OK)
        status = tin_writer_write_pieces(writer, &pieces, georef);
    if (status == TIN_OK)
        status = tin_transaction_commit(transaction);
    tin_writer_free(writer);
    tin_transaction_free(transaction);
    return tin_context_end(context, status);
}
