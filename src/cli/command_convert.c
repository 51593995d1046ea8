#include "cli.h"

static tin_status run(tin_context *context, const cli_arguments *arguments, tin_report **report)
{
    return tin_run_convert(context, arguments->operands[0], arguments->operands[1],
                           cli_given(arguments, "like"), &arguments->tin, &arguments->input,
                           &arguments->output, report);
}

static const cli_option options[] = {
    {"like", "DEM", "give a raster output this DEM's cells, CRS and height unit", NULL, 0},
    {0},
};

static const cli_option_group raster = {"Raster", options};

static const cli_example examples[] = {
    {"Open a LandXML surface as a QGIS mesh", "site.xml site.ply --layer EG"},
    {"Grid a TIN", "tin.shp heights.tif --cell-size 2"},
    {"Map a TIN's error", "tin.shp error.tif --like dem.tif --values error"},
    {0},
};

const cli_command cli_convert_command = {
    .name = "convert",
    .operands = "TIN OUTPUT",
    .summary = "write a TIN in another format, or as a raster",
    .description = "Writes a TIN from any tool in the format that OUTPUT's extension names. Reads "
                   "GIS layers of triangles, PLY, 2DM, OBJ and LandXML.",
    .writes_tin = true,
    .groups = {&cli_tin_options, &cli_output_options, &raster, &cli_dem_options,
               &cli_general_options},
    .examples = examples,
    .run = run,
};
