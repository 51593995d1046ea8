#include "cli.h"

static tin_status run(tin_context *context, const cli_arguments *arguments, tin_report **report)
{
    return tin_run_voronoi(context, arguments->operands[0], arguments->operands[1],
                           &arguments->input, &arguments->output, report);
}

static const cli_example examples[] = {
    {"Thiessen polygons of rain gauges", "gauges.csv cells.gpkg --crs EPSG:32610"},
    {"The cells of a TIN's vertices", "tin.shp cells.shp"},
    {0},
};

const cli_command cli_voronoi_command = {
    .name = "voronoi",
    .operands = "INPUT OUTPUT",
    .summary = "write the Voronoi cells of points or of a TIN's vertices",
    .description = "Writes one polygon for each point or vertex: the places nearer to it than to "
                   "any other, within the data's extent. OUTPUT is .shp, .gpkg, .fgb or .geojson.",
    .groups = {&cli_input_options, &cli_general_options},
    .examples = examples,
    .run = run,
};
