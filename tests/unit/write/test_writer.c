/* What the command line cannot show: pieces, limits, and a program's locale. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include <gdal.h>
#include <ogr_api.h>

#include "io/mesh/assemble.h"
#include "io/write/layer_file.h"
#include "support/scratch.h"
#include "support/sheets.h"

enum { COLUMNS = 12, ROWS = 9, PIECES = 5 };

typedef struct {
    tin_surface whole, pieces[PIECES];
    tin_georef georef;
} terrain;

/* Four tiles that meet in one vertex, and an empty one. */
static terrain make_tiles(tin_context *context)
{
    return (terrain){
        .whole = make_sheet(context, 0, 0, COLUMNS, ROWS),
        .pieces = {make_sheet(context, 0, 0, 5, 4),
                   make_sheet(context, 5, 4, 7, 5),
                   {.vertices = {0}},
                   make_sheet(context, 5, 0, 7, 4),
                   make_sheet(context, 0, 4, 5, 5)},
        .georef = make_sheet_georef(context),
    };
}

static void free_tiles(terrain *tiles)
{
    tin_surface_free(&tiles->whole);
    for (int i = 0; i < PIECES; i++)
        tin_surface_free(&tiles->pieces[i]);
    tin_georef_free(&tiles->georef);
}

static void write_both(tin_context *context, const terrain *tiles, const char *whole,
                       const char *pieces, const tin_write_options *options)
{
    assert_ok(context, write_sheets(context, whole, options, &tiles->whole, 1, &tiles->georef));
    assert_ok(context,
              write_sheets(context, pieces, options, tiles->pieces, PIECES, &tiles->georef));
}

static void assert_is_whole_sheet(tin_context *context, const char *path)
{
    tin_mesh_file file = {0};
    assert_ok(context, tin_mesh_file_read(context, path, &(tin_read_options){0}, &file));
    const tin_frame frame = tin_frame_of_points(1, 1, 1);
    tin_surface surface = {0};
    tin_faults faults;
    assert_ok(context, tin_assemble(context, &file, &frame, &surface, &faults));
    assert_int_equal(faults.count, 0);
    assert_int_equal(surface.vertices.count, (COLUMNS + 1) * (ROWS + 1));
    assert_int_equal(surface.mesh.triangle_count, 2 * COLUMNS * ROWS);
    tin_surface_free(&surface);
    tin_mesh_file_free(&file);
}

static off_t size_of(const char *path)
{
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    return status.st_size;
}

static void pieces_share_the_vertices_on_their_seams(void **state)
{
    terrain tiles = make_tiles(*state);
    const tin_write_options reprojected = {.to_crs = "EPSG:3035"};
    static const char *const paths[] = {"a.shp", "a.2dm", "a.obj", "a.xml", "a.ply"};
    for (size_t i = 0; i < TIN_COUNT_OF(paths); i++) {
        write_both(*state, &tiles, "whole.ply", paths[i], i % 2 ? &reprojected : NULL);
        assert_is_whole_sheet(*state, paths[i]);
    }
    /* Reading welds vertices, so only the size shows that each is there once. */
    assert_int_equal(size_of("a.ply"), size_of("whole.ply"));
    free_tiles(&tiles);
}

static GIntBig count_edges(const char *path, const char *filter)
{
    GDALDatasetH dataset = GDALOpenEx(path, GDAL_OF_VECTOR, NULL, NULL, NULL);
    assert_non_null(dataset);
    OGRLayerH layer = GDALDatasetGetLayer(dataset, 0);
    assert_int_equal(OGR_L_SetAttributeFilter(layer, filter), OGRERR_NONE);
    const GIntBig count = OGR_L_GetFeatureCount(layer, true);
    GDALClose(dataset);
    return count;
}

static void seams_are_inner_edges(void **state)
{
    terrain tiles = make_tiles(*state);
    tin_mesh_add_flags(&tiles.pieces[0].mesh, 2, TIN_LINK_CONSTRAINED);
    write_both(*state, &tiles, "a.shp", "b.shp", &(tin_write_options){.layers = "edges"});
    GDALAllRegister();
    assert_int_equal(count_edges("b.shp", "kind = 'border'"), 2 * (COLUMNS + ROWS));
    assert_int_equal(count_edges("b.shp", "kind = 'breakline'"), 1);
    assert_int_equal(count_edges("b.shp", NULL), 3 * COLUMNS * ROWS + COLUMNS + ROWS);
    free_tiles(&tiles);
}

static void read_cells(const char *path, float cells[ROWS + 1][COLUMNS + 1])
{
    GDALDatasetH dataset = GDALOpen(path, GA_ReadOnly);
    assert_non_null(dataset);
    assert_int_equal(GDALRasterIO(GDALGetRasterBand(dataset, 1), GF_Read, 0, 0, COLUMNS + 1,
                                  ROWS + 1, cells, COLUMNS + 1, ROWS + 1, GDT_Float32, 0, 0),
                     CE_None);
    GDALClose(dataset);
}

static void pieces_fill_one_raster(void **state)
{
    terrain tiles = make_tiles(*state);
    const tin_grid_source like = {.width = COLUMNS + 1, .height = ROWS + 1};
    write_both(*state, &tiles, "a.tif", "b.tif", &(tin_write_options){.like = &like});
    float cells[ROWS + 1][COLUMNS + 1];
    read_cells("b.tif", cells);
    for (size_t i = 0; i < tiles.whole.vertices.count; i++) {
        const tin_point vertex = tiles.whole.vertices.items[i];
        assert_near(cells[ROWS - (int)vertex.y][(int)vertex.x], vertex.z, 1e-4);
    }
    free_tiles(&tiles);
}

static tin_status lend_again(void *sheet, size_t index, const tin_surface **piece)
{
    (void)index;
    *piece = sheet;
    return TIN_OK;
}

static void a_shapefile_past_2_gb_is_refused_before_writing(void **state)
{
    tin_context *context = *state;
    tin_surface sheet = make_sheet(context, 0, 0, 100, 100);
    const tin_georef georef = {.z_unit = "m"};
    tin_transaction *transaction;
    tin_writer *writer;
    assert_ok(context, tin_transaction_create(context, false, &transaction));
    assert_ok(context, tin_writer_create(context, transaction, "a.shp", NULL, &writer));
    assert_ok(context, tin_writer_check(writer, &georef, 12782640));
    assert_int_equal(tin_writer_check(writer, &georef, 12782641), TIN_ERROR_LIMIT);
    const tin_pieces pieces = {640, lend_again, &sheet};
    assert_int_equal(tin_writer_write_pieces(writer, &pieces, &georef), TIN_ERROR_LIMIT);
    assert_non_null(strstr(tin_context_error(context), "GeoPackage (.gpkg) or FlatGeobuf"));

    tin_layer_file cells;
    assert_ok(context,
              tin_layer_file_add(context, transaction, "b.shp", TIN_SHAPE_POLYGON, &cells));
    const tin_layer layer = {.shape = TIN_SHAPE_POLYGON, .feature_count = 30000000};
    assert_int_equal(tin_layer_file_write(&cells, layer), TIN_ERROR_LIMIT);
    assert_int_equal(count_entries(), 0);
    tin_writer_free(writer);
    tin_transaction_free(transaction);
    tin_surface_free(&sheet);
}

static void use_decimal_commas(void)
{
    write_text_file("comma", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\n"
                             "END LC_NUMERIC\n");
    /* It complains of the missing categories, and writes the locale all the same. */
    // NOLINTNEXTLINE(cert-env33-c)
    assert_int_not_equal(system("localedef -c -i ./comma ./xx 2>/dev/null"), -1);
    char *folder = realpath(".", NULL);
    assert_int_equal(folder ? setenv("LOCPATH", folder, true) : -1, 0);
    free(folder);
    assert_non_null(setlocale(LC_NUMERIC, "xx"));
    assert_string_equal(localeconv()->decimal_point, ",");
}

static void files_are_the_same_in_any_locale_and_folder(void **state)
{
    terrain tiles = make_tiles(*state);
    static const char *const folders[] = {"plain", "d\xc3\xa9j\xc3\xa0 vu"};
    uint64_t hashes[2][32] = {0};
    for (int run = 0; run < 2; run++) {
        assert_int_equal(mkdir(folders[run], 0777), 0);
        if (run == 1)
            use_decimal_commas();
        const char *extension;
        const char *description;
        char path[64];
        for (size_t i = 0; tin_describe_format(i, &extension, &description); i++) {
            snprintf(path, sizeof path, "%s/a%s", folders[run], extension);
            const tin_write_options options = {.cell_size = strcmp(extension, ".tif") ? 0 : 2.5,
                                               .to_crs = "EPSG:3005"};
            assert_ok(*state, write_sheets(*state, path, &options, &tiles.whole, 1, &tiles.georef));
            hashes[run][i + 2] = hash_of_file(path);
        }
        for (int i = 0; i < 2; i++) {
            snprintf(path, sizeof path, "%s/a%s", folders[run], i ? ".dbf" : ".prj");
            hashes[run][i] = hash_of_file(path);
        }
    }
    assert_is_whole_sheet(*state, "plain/a.obj");
    setlocale(LC_NUMERIC, "C");
    assert_memory_equal(hashes[0], hashes[1], sizeof hashes[0]);
    free_tiles(&tiles);
}

static tin_status read_and_assemble(tin_context *context, const char *path)
{
    tin_mesh_file file = {0};
    tin_surface surface = {0};
    tin_faults faults;
    const tin_frame frame = tin_frame_of_points(1, 1, 1);
    tin_status status = tin_mesh_file_read(context, path, &(tin_read_options){0}, &file);
    if (status == TIN_OK)
        status = tin_assemble(context, &file, &frame, &surface, &faults);
    tin_surface_free(&surface);
    tin_mesh_file_free(&file);
    return status;
}

static void reading_survives_each_failed_allocation(void **state)
{
    tin_context *context = *state;
    terrain tiles = make_tiles(context);
    static const char *const paths[] = {"a.shp", "a.2dm", "a.obj", "a.xml", "a.ply"};
    for (size_t i = 0; i < TIN_COUNT_OF(paths); i++) {
        assert_ok(context, write_sheets(context, paths[i], NULL, tiles.pieces, 1, &tiles.georef));
        tin_status status = TIN_ERROR_MEMORY;
        for (long allocation = 1; status == TIN_ERROR_MEMORY; allocation++) {
            atomic_store(&context->failing_allocation, allocation);
            status = read_and_assemble(context, paths[i]);
        }
        assert_ok(context, status);
        assert_true(atomic_exchange(&context->failing_allocation, 0) > 0);
    }
    free_tiles(&tiles);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(pieces_share_the_vertices_on_their_seams),
        scratch_test(seams_are_inner_edges),
        scratch_test(pieces_fill_one_raster),
        scratch_test(a_shapefile_past_2_gb_is_refused_before_writing),
        scratch_test(files_are_the_same_in_any_locale_and_folder),
        scratch_test(reading_survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
