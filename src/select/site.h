/* Where in a patch a new vertex should go. */
#ifndef TIN_SELECT_SITE_H
#define TIN_SELECT_SITE_H

#include "select/patches.h"

typedef struct {
    enum { TIN_SITE_INSIDE, TIN_SITE_ON_EDGE, TIN_SITE_BEYOND_EDGE, TIN_SITE_NOWHERE } relation;
    uint32_t edge; /* the one that the relation names, else any of the triangle's */
    tin_cell cell;
} tin_site;

tin_site tin_site_of_worst_cell(const tin_patch *patch, uint32_t triangle);

/* A cell that helps to break up the sliver; it may lie in a triangle nearby. */
tin_site tin_site_in_sliver(const tin_patch *patch, uint32_t triangle);

static inline bool tin_site_is_at_seam(const tin_patch *patch, tin_site site)
{
    return (site.relation == TIN_SITE_ON_EDGE || site.relation == TIN_SITE_BEYOND_EDGE) &&
           tin_patch_is_seam(patch, site.edge);
}

/* Whether it is a valid cell within the mesh, and no vertex yet. */
static inline bool tin_site_is_open(const tin_patch *patch, tin_site site)
{
    return (site.relation == TIN_SITE_INSIDE || site.relation == TIN_SITE_ON_EDGE) &&
           !isnan(tin_grid_height(patch->draft->scanner.grid, site.cell.column, site.cell.row));
}

#endif
