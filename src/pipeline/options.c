#include "pipeline/options.h"

#include <limits.h>
#include <math.h>

/* A field appended into tail padding would be read from old callers' padding bytes. */
#define ENDS_WITH(type, field) (offsetof(type, field) + sizeof((type){0}.field) == sizeof(type))
_Static_assert(ENDS_WITH(tin_input_options, band), "leave no padding after the last field");
_Static_assert(ENDS_WITH(tin_build_options, crew), "leave no padding after the last field");
_Static_assert(ENDS_WITH(tin_output_options, overwrite), "leave no padding after the last field");
_Static_assert(ENDS_WITH(tin_crew, meet), "leave no padding after the last field");

/* Far beyond any release's structs; a larger size is stray memory. */
enum { MAX_OPTIONS_SIZE = 4096 };

static const tin_input_options input_defaults = {.size = sizeof input_defaults, .nodata = NAN};

static const tin_build_options build_defaults = {
    .size = sizeof build_defaults,
    .vertices = -1,
    .vertex_percent = NAN,
    .max_error = {NAN, NULL},
    .rmse = {NAN, NULL},
    .order = -1,
    .boundary_buffer = NAN,
    .max_aspect = NAN,
    .checkpoints = -1,
    .seed = 1,
};

static const tin_output_options output_defaults = {.size = sizeof output_defaults,
                                                   .cell_size = NAN};

static void initialise(void *options, size_t size, const void *defaults, size_t known_size)
{
    if (!options || size < sizeof size)
        return;
    memset(options, 0, size);
    memcpy(options, defaults, size < known_size ? size : known_size);
    memcpy(options, &size, sizeof size);
}

void tin_input_options_init(tin_input_options *options, size_t size)
{
    initialise(options, size, &input_defaults, sizeof input_defaults);
}

void tin_build_options_init(tin_build_options *options, size_t size)
{
    initialise(options, size, &build_defaults, sizeof build_defaults);
}

void tin_output_options_init(tin_output_options *options, size_t size)
{
    initialise(options, size, &output_defaults, sizeof output_defaults);
}

static bool is_struct_size(size_t size)
{
    return size >= sizeof size && size <= MAX_OPTIONS_SIZE && size % sizeof size == 0;
}

/* Lays a caller's struct over `options`, which holds the defaults. */
static tin_status overlay(tin_context *context, const char *type, const void *given, void *options,
                          size_t known_size)
{
    if (!given)
        return TIN_OK;
    size_t size;
    memcpy(&size, given, sizeof size);
    if (!is_struct_size(size))
        return tin_fail(context, TIN_ERROR_USAGE, "%s has a wrong size; fill it with %s_init", type,
                        type);
    for (size_t i = known_size; i < size; i++)
        if (((const unsigned char *)given)[i] != 0)
            return tin_fail(context, TIN_ERROR_USAGE,
                            "%s sets a field that Tinsmith %s lacks; upgrade the library", type,
                            tin_version());
    memcpy(options, given, size < known_size ? size : known_size);
    memcpy(options, &known_size, sizeof known_size);
    return TIN_OK;
}

/* A crew has no defaults, so it is only checked, and then used where it is. */
static tin_status check_crew(tin_context *context, const tin_crew *crew)
{
    if (crew && (crew->size < sizeof *crew || !is_struct_size(crew->size)))
        return tin_fail(context, TIN_ERROR_USAGE, "a tin_crew's size must be sizeof(tin_crew)");
    return overlay(context, "tin_crew", crew, &(tin_crew){0}, sizeof *crew);
}

tin_status tin_import_build_options(tin_context *context, const tin_build_options *given,
                                    tin_build_options *options)
{
    *options = build_defaults;
    TIN_TRY(overlay(context, "tin_build_options", given, options, sizeof *options));
    return check_crew(context, options->crew);
}

tin_status tin_import_output_options(tin_context *context, const tin_output_options *given,
                                     tin_output_options *options)
{
    *options = output_defaults;
    return overlay(context, "tin_output_options", given, options, sizeof *options);
}

tin_status tin_import_input_options(tin_context *context, const tin_input_options *given,
                                    tin_read_options *options)
{
    tin_input_options whole = input_defaults;
    TIN_TRY(overlay(context, "tin_input_options", given, &whole, sizeof whole));
    if (whole.band < 0 || whole.band > INT_MAX)
        return tin_fail(context, TIN_ERROR_USAGE, "--band is counted from 1");
    if (whole.ignore_nodata && !isnan(whole.nodata))
        return tin_fail(context, TIN_ERROR_USAGE, "--nodata takes a value or none, not both");
    *options = (tin_read_options){
        .band = (int)whole.band,
        .crs = whole.crs,
        .z_unit = whole.z_unit,
        .columns = whole.columns,
        .layer = whole.layer,
    };
    if (whole.ignore_nodata) {
        options->nodata_mode = TIN_READ_NODATA_NONE;
    } else if (!isnan(whole.nodata)) {
        options->nodata_mode = TIN_READ_NODATA_VALUE;
        options->nodata = whole.nodata;
    }
    return TIN_OK;
}
