#include "values.h"

static tin_status run(tin_context *context, const cli_arguments *arguments, tin_report **report)
{
    const char *const *operands = arguments->operands;
    return tin_run_sample(context, operands[0], operands[1], operands[2], &arguments->tin,
                          &arguments->input, &arguments->output, report);
}

static const cli_option options[] = {
    {"columns", "ORDER",
     "a text file's columns: xy, xyz, pnezd, penzd, or their names, such as E,N", cli_parse_text,
     CLI_FIELD(input.columns)},
    {"points-crs", "CRS", "the points' CRS, in place of the file's (default: the TIN's)",
     cli_parse_text, CLI_FIELD(input.crs)},
    {"points-z-unit", "UNIT",
     "the unit of the points' own heights, in place of the file's (default: the TIN's)",
     cli_parse_text, CLI_FIELD(input.z_unit)},
    {"points-layer", "NAME", "the points' layer, where the file has several", cli_parse_text,
     CLI_FIELD(input.layer)},
    {0},
};

static const cli_option_group points = {"Points", options};

static const cli_example examples[] = {
    {"Heights at the points of a text file", "tin.shp wells.csv heights.csv"},
    {"Heights at GPS fixes, as a GIS layer", "tin.ply gps.csv heights.gpkg --points-crs EPSG:4326"},
    {0},
};

const cli_command cli_sample_command = {
    .name = "sample",
    .operands = "TIN POINTS OUTPUT",
    .summary = "interpolate a TIN's heights at points",
    .description = "Writes the TIN's height at each point, in the points' order, and leaves it "
                   "empty outside the TIN. OUTPUT is .csv, .shp, .gpkg, .fgb or .geojson.",
    .groups = {&cli_tin_options, &points, &cli_general_options},
    .examples = examples,
    .run = run,
};
