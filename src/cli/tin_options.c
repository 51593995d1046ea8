/* The options of the commands that read a finished TIN. */
#include "values.h"

static const cli_option tin[] = {
    {"layer", "NAME", "the layer or LandXML surface, where the file has several", cli_parse_text,
     CLI_FIELD(tin.layer)},
    {"crs", "CRS", "the TIN's CRS, such as EPSG:32610, in place of the file's", cli_parse_text,
     CLI_FIELD(tin.crs)},
    {"z-unit", "UNIT", "the TIN's height unit, in place of the file's: m, ft or us-ft",
     cli_parse_text, CLI_FIELD(tin.z_unit)},
    {0},
};

static const cli_option dem[] = {
    {"band", "N", "the DEM's band with the heights", cli_parse_band, CLI_FIELD(input.band)},
    {"nodata", "V|none", "the DEM's value for missing heights, in place of the file's",
     cli_parse_nodata, 0},
    {"dem-layer", "NAME", "the DEM's subdataset or archive member, where the file has several",
     cli_parse_text, CLI_FIELD(input.layer)},
    {"dem-crs", "CRS", "the DEM's CRS, in place of the file's", cli_parse_text,
     CLI_FIELD(input.crs)},
    {"dem-z-unit", "UNIT", "the DEM's height unit, in place of the file's", cli_parse_text,
     CLI_FIELD(input.z_unit)},
    {0},
};

const cli_option_group cli_tin_options = {"TIN", tin};
const cli_option_group cli_dem_options = {"DEM", dem};
