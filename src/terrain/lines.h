/* Adding breaklines and a clip to the triangulation of a terrain's outline. */
#ifndef TIN_TERRAIN_LINES_H
#define TIN_TERRAIN_LINES_H

#include "terrain/domain.h"
#include "terrain/ground.h"

/* Replaces `domain`, whose border is the terrain's outline. */
tin_status tin_domain_add_lines(tin_context *context, const tin_ground *ground,
                                const tin_domain_settings *settings, tin_surface *domain);

#endif
