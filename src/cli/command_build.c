#include "cli.h"

static tin_status run(tin_context *context, const cli_arguments *arguments, tin_report **report)
{
    return tin_run_build(context, arguments->operands[0], arguments->operands[1], &arguments->input,
                         &arguments->build, &arguments->output, report);
}

static const cli_example examples[] = {
    {"An accurate TIN with 3% of the cells as vertices", "dem.tif tin.shp"},
    {"Every cell within half a metre, with few vertices", "dem.tif tin.gpkg --max-error 0.5m"},
    {"Rodriguez and Silveira's higher-order Delaunay method",
     "quad.dem tin.shp --criterion abn --order 3 --report tin.json"},
    {"A survey with breaklines, for civil design",
     "survey.csv tin.xml --columns pnezd --breaklines kerbs.shp"},
    {"A county in 2 GB of memory, resumable",
     "county.vrt tin.fgb --max-error 0.3m --memory 2G --work tiles"},
    {0},
};

const cli_command cli_build_command = {
    .name = "build",
    .operands = "INPUT OUTPUT",
    .summary = "make a TIN from a raster or points",
    .description = "Makes a TIN from a raster or a point file, and reports its error. OUTPUT's "
                   "extension picks the format. Of --vertices, --max-error and --rmse, the first "
                   "one reached ends the selection.",
    .writes_tin = true,
    .groups = {&cli_selection_options, &cli_criterion_options, &cli_boundary_options,
               &cli_input_options, &cli_output_options, &cli_checkpoint_options, &cli_tile_options,
               &cli_general_options},
    .examples = examples,
    .run = run,
};
