/* Refuses the steps that are not linked in yet. Each real definition replaces its own here. */
#include "io/read/lines.h"
#include "pipeline/stages.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"
#define PENDING __attribute__((weak)) tin_status
#define REFUSE return tin_fail(context, TIN_ERROR_INTERNAL, "%s is not linked in yet", __func__)

PENDING tin_read_lines(tin_context *context, const char *path, tin_lines_role role,
                       const tin_georef *georef, const tin_frame *frame, tin_line_set *lines)
{
    REFUSE;
}

PENDING tin_read_points_onto(tin_context *context, const char *path,
                             const tin_read_options *options, const tin_georef *georef,
                             const tin_frame *frame, tin_point_array *points)
{
    REFUSE;
}
