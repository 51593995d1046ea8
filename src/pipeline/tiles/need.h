/* Sharing by need. A tile's need is what its next vertex would achieve: the worst error that it
 * mends, or the fall in squared error. A share is fair when every tile has been served down to the
 * same level of need. */
#ifndef TIN_PIPELINE_TILES_NEED_H
#define TIN_PIPELINE_TILES_NEED_H

#include "pipeline/tiles/trial.h"

typedef struct {
    const tin_curve *curves;
    size_t count;
    bool is_worst_error;
    double squares_ratio; /* the real selection's squared error to greedy's, given many vertices */
} tin_needs;

/* Vertices added, and the squared error that is then left off the seams. */
typedef struct {
    double added, squares;
} tin_served;

tin_served tin_serve_tile(const tin_needs *needs, size_t tile, double level);
tin_served tin_serve_all(const tin_needs *needs, double level);

/* The highest level that takes at least so many vertices, or leaves at most so much error; else a
 * very low one. Levels have few digits, so that machines that round differently agree. */
double tin_level_for_vertices(const tin_needs *needs, double added);
double tin_level_for_squares(const tin_needs *needs, double squares);

#endif
