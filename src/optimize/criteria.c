#include "optimize/criteria.h"

#include <math.h>

/* Two triangles that share an edge, in ground metres. */
struct tin_fold {
    tin_point edge;
    tin_point normals[2]; /* upward, and twice as long as the triangle's area */
    double volume;        /* six times that of the tetrahedron of the four corners */
};

/* Below this a cost is the rounding of a plane's heights, and no reason to flip. */
static const double NEGLIGIBLE_COST = 1e-10;

static double dot(tin_point a, tin_point b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static double plan_length(const tin_fold *fold)
{
    return sqrt(fold->edge.x * fold->edge.x + fold->edge.y * fold->edge.y);
}

/* The normals' cross product is the edge times the volume. Unlike an arc cosine, this stays
 * accurate for nearly flat folds. */
static double angle_between_normals(const tin_fold *fold)
{
    const double sine = fold->volume * sqrt(dot(fold->edge, fold->edge));
    const double cosine = dot(fold->normals[0], fold->normals[1]);
    return (cosine > 0 ? atan(sine / cosine) : atan2(sine, cosine)) * (180 / M_PI);
}

static double jump_in_normal_derivatives(const tin_fold *fold)
{
    return fold->volume * plan_length(fold) / (fold->normals[0].z * fold->normals[1].z);
}

static double weighted_angle_between_normals(const tin_fold *fold)
{
    return angle_between_normals(fold) * plan_length(fold);
}

static double deviation_from_linear_polynomials(const tin_fold *fold)
{
    const double left = fold->normals[0].z;
    const double right = fold->normals[1].z;
    return fold->volume * sqrt(1 / (left * left) + 1 / (right * right));
}

static double distance_from_planes(const tin_fold *fold)
{
    return fold->volume * sqrt(1 / dot(fold->normals[0], fold->normals[0]) +
                               1 / dot(fold->normals[1], fold->normals[1]));
}

static const tin_criterion CRITERIA[] = {
    {"none", "leave the edges as they are", "", TIN_COST_NONE, NULL},
    {"abn", "angle between the normals of adjacent triangles", "degrees", TIN_COST_PER_EDGE,
     angle_between_normals},
    {"jnd", "jump in slope across an edge", "", TIN_COST_PER_EDGE, jump_in_normal_derivatives},
    {"wabn", "abn times the edge's length", "degree-metres", TIN_COST_PER_EDGE,
     weighted_angle_between_normals},
    {"dlp", "vertical distance from each plane to the other triangle's apex", "m",
     TIN_COST_PER_EDGE, deviation_from_linear_polynomials},
    {"dfp", "perpendicular distance from each plane to the other triangle's apex", "m",
     TIN_COST_PER_EDGE, distance_from_planes},
    {"plc", "sum of abn around a vertex", "degrees", TIN_COST_PER_VERTEX, angle_between_normals},
    {"error", "squared error against the input's heights", "", TIN_COST_PER_TRIANGLE, NULL},
    {"type-o", "Dyer and Hong's swaps, for C1 quartic splines", "", TIN_COST_TYPE_O, NULL},
};

const tin_criterion *tin_criterion_at(size_t index)
{
    return index < TIN_COUNT_OF(CRITERIA) ? &CRITERIA[index] : NULL;
}

const tin_criterion *tin_criterion_named(const char *name)
{
    for (size_t index = 0; index < TIN_COUNT_OF(CRITERIA); index++) {
        if (strcmp(CRITERIA[index].name, name) == 0)
            return &CRITERIA[index];
    }
    return NULL;
}

static tin_point difference(const tin_point *to, const tin_point *from)
{
    return (tin_point){to->x - from->x, to->y - from->y, to->z - from->z};
}

/* Of a counter-clockwise pair, in the input's units. A sliver's area can round to nothing, and is
 * then taken as the rounding error, so that every cost is finite. */
static tin_point upward_normal(tin_point a, tin_point b)
{
    const double area = a.x * b.y - a.y * b.x;
    const double rounding = 0x1p-53 * (fabs(a.x * b.y) + fabs(a.y * b.x));
    return (tin_point){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z,
                       area > rounding ? area : rounding};
}

static tin_point scaled(tin_point vector, double level, double vertical)
{
    return (tin_point){vector.x * level, vector.y * level, vector.z * vertical};
}

/* Units come last, so that whole heights on a lattice give exact ties and exact zeros. */
static tin_fold fold_of(const tin_frame *frame, const tin_point *from, const tin_point *to,
                        const tin_point *left, const tin_point *right)
{
    const tin_point edge = difference(to, from);
    const tin_point to_right = difference(right, from);
    const tin_point left_normal = upward_normal(edge, difference(left, from));
    const tin_point right_normal = upward_normal(to_right, edge);
    const double plan = frame->plan_metres;
    const double height = frame->height_metres;
    return (tin_fold){
        .edge = scaled(edge, plan, height),
        .normals = {scaled(left_normal, plan * height, plan * plan),
                    scaled(right_normal, plan * height, plan * plan)},
        .volume = fabs(dot(left_normal, to_right)) * (plan * plan * height),
    };
}

double tin_criterion_of_edge(const tin_criterion *criterion, const tin_frame *frame,
                             const tin_point *from, const tin_point *to, const tin_point *left,
                             const tin_point *right)
{
    const tin_point *ends[] = {from, to};
    const tin_point *apexes[] = {left, right};
    const int turned = (to->x < from->x) | ((to->x == from->x) & (to->y < from->y));
    const tin_fold fold =
        fold_of(frame, ends[turned], ends[!turned], apexes[turned], apexes[!turned]);
    const double cost = criterion->of_fold(&fold);
    return cost > NEGLIGIBLE_COST ? cost : 0;
}
