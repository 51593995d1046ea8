#include "cli.h"

static tin_status run(tin_context *context, const cli_arguments *arguments, tin_report **report)
{
    return tin_run_info(context, arguments->operands[0], &arguments->input, &arguments->output,
                        report);
}

static const cli_example examples[] = {
    {"See how a file will be read", "dem.tif"},
    {"Try a column order before building", "survey.csv --columns pnezd"},
    {0},
};

const cli_command cli_info_command = {
    .name = "info",
    .operands = "INPUT",
    .summary = "show how an input is understood",
    .description = "Shows how a raster or a point file is understood: its size, CRS, units, "
                   "nodata and columns.",
    .groups = {&cli_input_options, &cli_general_options},
    .examples = examples,
    .run = run,
};
