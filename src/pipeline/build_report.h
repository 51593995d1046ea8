/* The report of a build. docs/reports.md lists its keys. */
#ifndef TIN_PIPELINE_BUILD_REPORT_H
#define TIN_PIPELINE_BUILD_REPORT_H

#include "pipeline/stages.h"
#include "report/report.h"

/* All zeros for a terrain held whole. */
typedef struct {
    uint64_t size, count;
    uint64_t made, reused;
    uint64_t replaced; /* of those made: the work folder's copy was stale or damaged */
} tin_tile_figures;

void tin_describe_tiles(tin_section top, const tin_tile_figures *figures);

/* What a build found. It holds no mesh, so it can stand for one that is not in memory. */
typedef struct {
    const tin_source_info *source;
    tin_height_summary heights;
    size_t merged_points;

    uint64_t kept;    /* the valid cells or points, less those that --clip cuts off */
    uint64_t budget;  /* UINT64_MAX for none */
    uint64_t outline; /* how many vertices the outline and the breaklines need; 0 if not known */
    uint64_t vertices, triangles, slivers;
    tin_optimize_result optimized;
    tin_accuracy accuracy;
    tin_tile_figures tiles;
    struct {
        double read, select, triangulate, optimize, measure;
    } seconds;
} tin_build_figures;

/* Everything up to the writing, whose keys are left null. */
void tin_describe_build(tin_section top, const tin_plan *plan, const tin_build_figures *figures);

/* Fills those in. The times are tin_seconds from before the command and before the writing. */
void tin_describe_writing(tin_section top, const char *path, const tin_output_options *options,
                          double started, double writing_started);

#endif
