/* Cutting lines without heights into pieces short enough to follow the terrain. */
#ifndef TIN_TERRAIN_DRAPE_H
#define TIN_TERRAIN_DRAPE_H

#include "terrain/ground.h"

typedef struct {
    double spacing;    /* pieces are not cut much shorter than this, in plan units; may be 0 */
    double error;      /* nor once they are this close to the terrain; negative to cut regardless */
    bool bridge_voids; /* cut where a void begins and ends, too */
} tin_drape_settings;

/* Appends the pieces of each line to `pieces`; sealed lines stay whole. The new ends have no
 * heights yet. */
tin_status tin_drape_lines(tin_context *context, const tin_ground *ground,
                           const tin_drape_settings *settings, const tin_segment_array *lines,
                           tin_segment_array *pieces);

#endif
