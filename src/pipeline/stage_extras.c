#include "io/read/lines.h"
#include "pipeline/stages.h"

tin_status tin_stage_read_extras(tin_context *context, const tin_plan *plan,
                                 const tin_source_info *source, tin_extras *extras)
{
    const tin_build_options *given = &plan->given;
    if (given->breaklines)
        TIN_TRY(tin_read_lines(context, given->breaklines, TIN_LINES_BREAKLINES, &source->georef,
                               &source->frame, &extras->breaklines));
    if (given->clip)
        TIN_TRY(tin_read_lines(context, given->clip, TIN_LINES_CLIP, &source->georef,
                               &source->frame, &extras->clip));
    if (!given->checkpoint_file)
        return TIN_OK;
    const tin_read_options options = {.columns = given->checkpoint_columns};
    return tin_read_points_onto(context, given->checkpoint_file, &options, &source->georef,
                                &source->frame, &extras->checkpoints);
}

void tin_extras_free(tin_extras *extras)
{
    tin_line_set_free(&extras->breaklines);
    tin_line_set_free(&extras->clip);
    tin_free(extras->checkpoints.items);
    *extras = (tin_extras){0};
}
