// cgal uniform|clustered|lattice COUNT: times CGAL's Delaunay triangulation of a range of points,
// which sorts them first and is its fastest way.
#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <cstdio>
#include <cstdlib>
#include <vector>

#include "bench/point_sets.h"

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;

int main(int argc, char **argv)
try {
    if (argc != 3)
        return 2;
    const size_t count = std::strtoul(argv[2], nullptr, 10);
    tin_random random = {1};
    std::vector<Kernel::Point_2> points;
    points.reserve(count);
    for (size_t i = 0; i < count; i++) {
        double x = 0;
        double y = 0;
        make_point(argv[1], i, count, &random, &x, &y);
        points.emplace_back(x, y);
    }
    const double started = processor_seconds();
    const CGAL::Delaunay_triangulation_2<Kernel> mesh(points.begin(), points.end());
    const double seconds = processor_seconds() - started;
    std::printf("{\"seconds\": %f, \"triangles\": %zu}\n", seconds, mesh.number_of_faces());
    return 0;
} catch (...) {
    return 1;
}
