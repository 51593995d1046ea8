/* The options that commands share. */
#include <string.h>

#include "values.h"

static const cli_option selection[] = {
    {"select", "METHOD",
     "how to choose the vertices (default: refine for a raster, all for points; with a criterion, "
     "vip, or greedy if there is an error target)",
     cli_parse_word, CLI_FIELD(build.select)},
    {"vertices", "N|P%",
     "at most this many vertices, or this share of the valid cells or points (default for a "
     "raster: 3%, unless there is an error target)",
     cli_parse_vertices, 0},
    {"max-error", "E",
     "stop when no cell is further than E from the TIN; in the input's height unit, or as 0.5m or "
     "2ft",
     cli_parse_length, CLI_FIELD(build.max_error)},
    {"rmse", "E", "stop when the root mean square error is at most E", cli_parse_length,
     CLI_FIELD(build.rmse)},
    {"effort", "LEVEL", "how long refine works (default: normal)", cli_parse_word,
     CLI_FIELD(build.effort)},
    {"max-aspect", "A", "the thinnest triangle refine may make; 0 is equilateral (default: 15)",
     cli_parse_number, CLI_FIELD(build.max_aspect)},
    {"fit-heights", NULL, "let refine move the vertices' heights to lower the error",
     cli_parse_flag, CLI_FIELD(build.fit_heights)},
    {0},
};

static const cli_option criterion[] = {
    {"criterion", "NAME", "what the edge flips lower (default: none)", cli_parse_word,
     CLI_FIELD(build.criterion)},
    {"order", "K|inf", "the most vertices inside any triangle's circumcircle (default: 3)",
     cli_parse_order, CLI_FIELD(build.order)},
    {"objective", "NAME", "which cost to lower (default: max; sum for the error criterion)",
     cli_parse_word, CLI_FIELD(build.objective)},
    {"solver", "NAME", "how to search (default: lop)", cli_parse_word, CLI_FIELD(build.solver)},
    {"boundary-buffer", "P",
     "leave out the triangles at the P% of vertices nearest the outline (default: 5 under max, "
     "else 0)",
     cli_parse_percent, CLI_FIELD(build.boundary_buffer)},
    {"delaunay", "METHOD", "how to insert vertices; the mesh is the same (default: flip)",
     cli_parse_word, CLI_FIELD(build.delaunay)},
    {0},
};

static const cli_option boundary[] = {
    {"voids", "MODE", "what becomes of nodata (default: keep)", cli_parse_word,
     CLI_FIELD(build.voids)},
    {"breaklines", "FILE", "lines to keep as edges; those without heights are draped",
     cli_parse_text, CLI_FIELD(build.breaklines)},
    {"clip", "FILE", "polygons to cut the TIN to", cli_parse_text, CLI_FIELD(build.clip)},
    {0},
};

static const cli_option input[] = {
    {"band", "N", "the raster band with the heights", cli_parse_band, CLI_FIELD(input.band)},
    {"layer", "NAME", "the layer, subdataset or archive member, where the file has several",
     cli_parse_text, CLI_FIELD(input.layer)},
    {"nodata", "V|none", "the value that marks missing heights, in place of the file's",
     cli_parse_nodata, 0},
    {"crs", "CRS", "the input's CRS, such as EPSG:32610, in place of the file's", cli_parse_text,
     CLI_FIELD(input.crs)},
    {"z-unit", "UNIT", "the heights' unit, in place of the file's: m, ft or us-ft", cli_parse_text,
     CLI_FIELD(input.z_unit)},
    {"columns", "ORDER",
     "a text file's columns: xyz, pnezd, penzd, or the names of east, north and height, such as "
     "E,N,Elev",
     cli_parse_text, CLI_FIELD(input.columns)},
    {0},
};

static const cli_option output[] = {
    {"to-crs", "CRS", "reproject the vertices", cli_parse_text, CLI_FIELD(output.to_crs)},
    {"layers", "LIST",
     "what a GIS file holds: any of triangles,vertices,edges (default: triangles)", cli_parse_text,
     CLI_FIELD(output.layers)},
    {"values", "KIND", "what a raster output holds (default: height)", cli_parse_word,
     CLI_FIELD(output.values)},
    {"cell-size", "S", "a raster output's cell size, in map units", cli_parse_number,
     CLI_FIELD(output.cell_size)},
    {0},
};

static const cli_option checkpoints[] = {
    {"checkpoints", "N|FILE",
     "also measure the error at N random cells, or at a file's surveyed points (default: 900)",
     cli_parse_checkpoints, 0},
    {"checkpoint-columns", "ORDER", "that file's columns, as for --columns", cli_parse_text,
     CLI_FIELD(build.checkpoint_columns)},
    {"seed", "N", "picks the random cells (default: 1)", cli_parse_seed, CLI_FIELD(build.seed)},
    {0},
};

static const cli_option general[] = {
    {"report", "FILE", "write the report, in the extension's format; may be repeated",
     cli_parse_report, 0},
    {"json", NULL, "print the report as JSON in place of the summary", cli_parse_switch,
     CLI_FIELD(json)},
    {"overwrite", NULL, "replace existing outputs", cli_parse_flag, CLI_FIELD(output.overwrite)},
    {"threads", "N", "how many threads to use; results are the same (default: all)",
     cli_parse_threads, CLI_FIELD(threads)},
    {"progress", "STYLE", "how to show progress on stderr (default: auto)", cli_parse_word,
     CLI_FIELD(progress)},
    {"quiet", NULL, "print no summary and no progress bar", cli_parse_switch, CLI_FIELD(quiet)},
    {"help", NULL, "print the command's help", cli_parse_switch, CLI_FIELD(help)},
    {0},
};

const cli_option_group cli_selection_options = {"Vertices", selection};
const cli_option_group cli_criterion_options = {"Triangles", criterion};
const cli_option_group cli_boundary_options = {"Outline", boundary};
const cli_option_group cli_input_options = {"Input", input};
const cli_option_group cli_output_options = {"Output", output};
const cli_option_group cli_checkpoint_options = {"Checkpoints", checkpoints};
const cli_option_group cli_general_options = {"General", general};

const char *cli_choice_at(const cli_option *option, size_t index, const char **help)
{
    static const char *const progress_styles[][2] = {
        {"auto", "a bar if stderr is a terminal"},
        {"lines", "lines of 'progress STAGE FRACTION', for programs"},
        {"none", "nothing"},
    };
    if (option->parse != cli_parse_word)
        return NULL;
    if (strcmp(option->name, "progress") != 0)
        return tin_option_choice(option->name, index, help);
    if (index >= sizeof progress_styles / sizeof *progress_styles)
        return NULL;
    if (help)
        *help = progress_styles[index][1];
    return progress_styles[index][0];
}
