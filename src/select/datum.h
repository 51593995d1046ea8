/* Searches estimate errors in single precision, which loses a small relief far from zero. Such a
 * terrain is selected with a datum taken off its heights. That is exact, as is adding it back. */
#ifndef TIN_SELECT_DATUM_H
#define TIN_SELECT_DATUM_H

#include "select/adaptive.h"

typedef struct {
    double height;        /* 0 for nearly every terrain */
    const tin_grid *grid; /* to select on: the terrain, or `copy` */
    tin_grid copy;
} tin_datum;

/* Changes the surface's heights to match. Needs tin_datum_restore even after a failure. */
tin_status tin_datum_take_off(tin_context *context, const tin_grid *grid, tin_surface *surface,
                              tin_select_targets *targets, tin_datum *datum);
void tin_datum_restore(tin_datum *datum, tin_surface *surface);

#endif
