#include "cli.h"

/* These hide build's options of the same names; the library reads their text. */
static const cli_option lists[] = {
    {"select", "LIST",
     "any of vip,greedy,refine,all (default: vip; all for points; greedy with an error target, or "
     "to thin points)",
     NULL, 0},
    {"vertices", "LIST", "counts or shares, such as 1000-5000:1000 (default: 1%,3%)", NULL, 0},
    {"max-error", "LIST", "error limits, such as 1m,2m,5m", NULL, 0},
    {"rmse", "LIST", "RMSE targets", NULL, 0},
    {"criterion", "LIST",
     "any of none,abn,jnd,wabn,dlp,dfp,plc,error,type-o (default: abn,jnd,wabn)", NULL, 0},
    {"objective", "LIST", "any of max,sum (default: max; sum for the error criterion)", NULL, 0},
    {"solver", "LIST", "any of lop,lop-inc,exact,exact-kls (default: all that apply)", NULL, 0},
    {"order", "LIST", "order limits (default: 0-20,inf)", NULL, 0},
    {0},
};

static const cli_option folder[] = {
    {"out", "DIR", "the folder for results.csv, results.json and report.html; required", NULL, 0},
    {0},
};

static tin_status run(tin_context *context, const cli_arguments *arguments, tin_report **report)
{
    const char *pairs[2 * (sizeof lists / sizeof *lists)] = {0};
    size_t count = 0;
    for (const cli_option *option = lists; option->name; option++) {
        const char *text = cli_given(arguments, option->name);
        if (text) {
            pairs[count++] = option->name;
            pairs[count++] = text;
        }
    }
    return tin_run_compare(context, arguments->operands, cli_given(arguments, "out"), pairs,
                           &arguments->input, &arguments->build, &arguments->output, report);
}

static const cli_option_group list_options = {"What to compare", lists};
static const cli_option_group folder_options = {"Output", folder};

static const cli_example examples[] = {
    {"Rodriguez and Silveira's whole study, on your terrain", "quad.dem --out study"},
    {"What lowers the error",
     "dem.tif --out study --select vip,greedy,refine --criterion abn,error --objective max,sum "
     "--solver lop --order 0-3"},
    {"A survey, scored on points that are held out", "survey.csv --out study --order 0-5,inf"},
    {0},
};

const cli_command cli_compare_command = {
    .name = "compare",
    .operands = "INPUT...",
    .summary = "rank criteria, solvers and selections on your terrains",
    .description = "Builds and scores a TIN for every combination of the listed options, prints a "
                   "ranking, and writes the results with a page of plots. A list has commas, and "
                   "may hold ranges: FIRST-LAST or FIRST-LAST:STEP. Point files are scored on "
                   "held-out points, as many as --checkpoints says (default: a tenth, up to 900).",
    .groups = {&folder_options, &list_options, &cli_selection_options, &cli_criterion_options,
               &cli_boundary_options, &cli_input_options, &cli_checkpoint_options,
               &cli_general_options},
    .examples = examples,
    .run = run,
};
