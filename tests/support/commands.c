#include "support/commands.h"

#include <stdio.h>

#include "support/scratch.h"
#include "support/terrains.h"

static double or_none(double value)
{
    return value > 0 ? value : NAN;
}

static tin_build_options building_of(const command *row)
{
    tin_build_options options;
    tin_build_options_init(&options, sizeof options);
    options.select = row->select;
    options.criterion = row->criterion;
    options.solver = row->solver;
    options.delaunay = row->delaunay;
    options.effort = row->effort;
    options.voids = row->voids;
    options.breaklines = row->breaklines;
    options.clip = row->clip;
    options.checkpoint_file = row->checkpoint_file;
    options.work = row->work;
    options.max_error.value = or_none(row->max_error);
    options.rmse.value = or_none(row->rmse);
    options.boundary_buffer = or_none(row->boundary_buffer);
    options.vertices = row->vertices > 0 ? row->vertices : -1;
    options.tile = row->tile;
    options.fit_heights = row->fit_heights;
    return options;
}

static tin_output_options writing_of(const command *row)
{
    tin_output_options options;
    tin_output_options_init(&options, sizeof options);
    options.reports = row->reports;
    options.to_crs = row->to_crs;
    options.layers = row->layers;
    options.values = row->values;
    options.cell_size = or_none(row->cell_size);
    options.overwrite = 1;
    return options;
}

tin_status run_command(tin_context *context, const command *row)
{
    tin_input_options reading;
    tin_input_options_init(&reading, sizeof reading);
    reading.crs = row->crs;
    const tin_build_options building = building_of(row);
    const tin_output_options writing = writing_of(row);
    const char *input = row->input;
    const char *output = row->output;
    switch (row->kind) {
    case BUILD:
        return tin_run_build(context, input, output, &reading, &building, &writing, NULL);
    case COMPARE:
        return tin_run_compare(context, LIST(input), output, row->lists, &reading, &building,
                               &writing, NULL);
    case CHECK:
        return tin_run_check(context, input, row->other, &reading, NULL, &building, &writing, NULL);
    case CONVERT:
        return tin_run_convert(context, input, output, row->other, &reading, NULL, &writing, NULL);
    case SAMPLE:
        return tin_run_sample(context, input, row->other, output, &reading, NULL, &writing, NULL);
    case VORONOI:
        return tin_run_voronoi(context, input, output, &reading, &writing, NULL);
    default:
        return tin_run_info(context, input, &reading, &writing, NULL);
    }
}

enum { WEST = 500000, SOUTH = 5000000, CELL = 10, VOID_EVERY = 997 };

static void write_terrain(const tin_grid *grid)
{
    FILE *dem = fopen("dem.asc", "w");
    FILE *points = fopen("points.csv", "w");
    assert_true(dem && points);
    fprintf(dem, "ncols %d\nnrows %d\nxllcenter %d\nyllcenter %d\ncellsize %d\nnodata_value -999\n",
            grid->width, grid->height, WEST, SOUTH, CELL);
    fputs("x,y,z\n", points);
    for (int row = grid->height - 1; row >= 0; row--) {
        for (int column = 0; column < grid->width; column++) {
            const bool is_void = (row * grid->width + column) % VOID_EVERY == 0;
            const double height = tin_grid_height(grid, column, row);
            fprintf(dem, "%.2f\n", is_void ? -999 : height);
            fprintf(points, "%d,%d,%.2f\n", WEST + CELL * column + row % 3,
                    SOUTH + CELL * row + column % 4, height);
        }
    }
    assert_int_equal(fclose(dem) | fclose(points), 0);
}

void write_command_inputs(tin_context *context, int columns, int rows)
{
    tin_grid grid = make_terrain(context, &(tin_random){1},
                                 (terrain_recipe){.width = columns, .height = rows, .noise = 1});
    write_terrain(&grid);
    tin_grid_free(&grid);
    write_text_file("lines.csv", "id,WKT\n1,\"LINESTRING(500012 5000007,500083 5000022)\"\n"
                                 "2,\"LINESTRING Z(500031 5000003 9,500047 5000028 8)\"\n");
    write_text_file("clip.csv", "id,WKT\n1,\"POLYGON((500004 5000002,509000 5000005,"
                                "500015 5009000,500004 5000002))\"\n");
    write_text_file("marks.csv", "x,y,z\n500020,5000010,1\n500040,5000012,2\n500025,5000025,3\n");
}
