#include "values.h"

static tin_status run(tin_context *context, const cli_arguments *arguments, tin_report **report)
{
    return tin_run_check(context, arguments->operands[0], cli_given(arguments, "against"),
                         &arguments->tin, &arguments->input, &arguments->build, &arguments->output,
                         report);
}

static const cli_option options[] = {
    {"against", "DEM", "also measure the error at this raster's cells", NULL, 0},
    {"boundary-buffer", "P",
     "leave the triangles at the P% of vertices nearest the outline out of order, shape and "
     "criteria (default: 0)",
     cli_parse_percent, CLI_FIELD(build.boundary_buffer)},
    {0},
};

static const cli_option_group scoring = {"Scoring", options};

static const cli_example examples[] = {
    {"Find where a TIN is broken", "tin.shp"},
    {"Score another tool's TIN against its DEM",
     "theirs.ply --against dem.tif --report score.html"},
    {"Score one LandXML surface at surveyed points", "site.xml --layer EG --checkpoints gps.csv"},
    {0},
};

const cli_command cli_check_command = {
    .name = "check",
    .operands = "TIN",
    .summary = "validate and score a TIN from any tool",
    .description = "Validates a TIN's topology, says where it fails, and reports its order, shape, "
                   "criteria and error. Reads GIS layers of triangles, PLY, 2DM, OBJ and LandXML. "
                   "Exits with 1 if the TIN has faults.",
    .groups = {&scoring, &cli_tin_options, &cli_dem_options, &cli_checkpoint_options,
               &cli_general_options},
    .examples = examples,
    .run = run,
};
