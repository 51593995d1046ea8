/* Every reader, with each of its allocations failing in turn. The sanitizers find what leaks. */
#include <stdio.h>

#include <cpl_string.h>
#include <cpl_vsi.h>

#include "io/read/input.h"
#include "io/read/lines.h"
#include "support/scratch.h"

typedef tin_status (*reading)(tin_context *context, const char *path);

static const char LAYER[] =
    "{\"type\":\"FeatureCollection\",\"features\":["
    "{\"type\":\"Feature\",\"properties\":{\"elev\":3},"
    "\"geometry\":{\"type\":\"MultiPoint\",\"coordinates\":[[1,2],[2,3]]}},"
    "{\"type\":\"Feature\",\"properties\":{},"
    "\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[1,0],[0,1],[0,0]]]}}]}";

static const char GRID[] = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n"
                           "nan 2\n3 4.123456789\n";

static void fail_each_allocation(tin_context *context, reading read, const char *path)
{
    long allocation = 1;
    for (;; allocation++) {
        tin_context_begin(context);
        atomic_store(&context->failing_allocation, allocation);
        const tin_status status = read(context, path);
        if (atomic_exchange(&context->failing_allocation, 0) > 0) {
            assert_ok(context, status);
            break;
        }
        if (status != TIN_ERROR_MEMORY)
            fail_msg("%s: allocation %ld gives status %d", path, allocation, (int)status);
    }
    assert_true(allocation > 3);
    char **left = VSIReadDir("/vsimem/");
    assert_int_equal(CSLCount(left), 0);
    CSLDestroy(left);
}

static tin_status read_terrain(tin_context *context, const char *path)
{
    tin_reader *reader;
    TIN_TRY(tin_reader_open(context, path, NULL, &reader));
    tin_grid grid = {0};
    const tin_status status =
        tin_reader_info(reader)->is_raster ? tin_reader_read_grid(context, reader, &grid) : TIN_OK;
    tin_grid_free(&grid);
    tin_reader_close(reader);
    return status;
}

static void of_points(void **state)
{
    static const char *const FILES[][2] = {
        {"a.csv", "lon;lat;h\xf6he\n1;2;3\n"},
        {"b.csv", "WKT,name\nPOINT Z (1 2 3),a\n"},
        {"c.json", "[[1,2,3]]"},
        {"d.geojson", LAYER},
        {"e.xml", "<LandXML><CgPoint>1 2 3</CgPoint><Surface><P>1 2 3</P></Surface></LandXML>"},
        {"f.geojson", "{\"type\":\"FeatureCollection\",\"features\":[{\"type\":\"Feature\","
                      "\"properties\":{\"x\":1,\"y\":2,\"z\":3},\"geometry\":{\"type\":\"Point\","
                      "\"coordinates\":[1,2,3]}}]}"},
        {"g.vrt", "<OGRVRTDataSource><OGRVRTLayer name='f'><SrcDataSource>f.geojson</SrcDataSource>"
                  "<GeometryType>wkbNone</GeometryType></OGRVRTLayer></OGRVRTDataSource>"},
    };
    for (size_t i = 0; i < TIN_COUNT_OF(FILES); i++) {
        write_text_file(FILES[i][0], FILES[i][1]);
        fail_each_allocation(*state, read_terrain, FILES[i][0]);
    }
}

static void write_virtual_file(const char *path, const char *text)
{
    VSILFILE *file = VSIFOpenL(path, "wb");
    assert_non_null(file);
    assert_int_equal(VSIFWriteL(text, strlen(text), 1, file), 1);
    assert_int_equal(VSIFCloseL(file), 0);
}

static void of_rasters(void **state)
{
    write_virtual_file("/vsizip/a.zip/in/a.asc", GRID);
    write_virtual_file("/vsizip/a.zip/in/a.prj", "LOCAL_CS[\"site\",UNIT[\"metre\",1]]");
    write_virtual_file("/vsigzip/b.asc.gz", GRID);
    FILE *lattice = fopen("c.xyz", "w");
    assert_non_null(lattice);
    for (int i = 0; i < 1200; i++)
        (void)fprintf(lattice, "%d %d %d\n", i % 40, i / 40, i);
    assert_int_equal(fclose(lattice), 0);
    static const char *const PATHS[] = {"a.zip", "a.zip/in/a.asc", "a.zip|layername=a.asc",
                                        "b.asc.gz", "c.xyz"};
    for (size_t i = 0; i < TIN_COUNT_OF(PATHS); i++)
        fail_each_allocation(*state, read_terrain, PATHS[i]);
}

static void of_usgs_dems(void **state)
{
    fail_each_allocation(*state, read_terrain, "tests/fuzz/corpus/raster_guards/lines.dem");
}

static tin_status read_overlays(tin_context *context, const char *path)
{
    const tin_georef georef = {.wkt = "EPSG:32631", .z_unit = "m", .xy_metres = 1};
    const tin_frame frame = tin_frame_of_points(1, 1, 1);
    tin_line_set lines = {0};
    tin_point_array points = {0};
    tin_status status = tin_read_lines(context, path, TIN_LINES_CLIP, &georef, &frame, &lines);
    if (status == TIN_OK)
        status = tin_read_points_onto(context, path, NULL, &georef, &frame, &points);
    tin_line_set_free(&lines);
    tin_free(points.items);
    return status;
}

static void of_lines_and_checkpoints(void **state)
{
    write_text_file("a.geojson", LAYER);
    fail_each_allocation(*state, read_overlays, "a.geojson");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(of_points),
        scratch_test(of_rasters),
        context_test(of_usgs_dems),
        scratch_test(of_lines_and_checkpoints),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
