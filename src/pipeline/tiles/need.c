/* Error falls about as a power of the vertex count, between a trial's steps and beyond them. */
#include "pipeline/tiles/need.h"

static double clamp(double value, double low, double high)
{
    return fmin(fmax(value, low), high);
}

/* The outline's vertices serve the inside too, though less. */
static double head_start(const tin_curve *curve)
{
    return 2 + (double)curve->fixed_vertices / 2;
}

static double size_at(const tin_curve *curve, size_t step)
{
    return head_start(curve) + curve->steps[step].added;
}

/* The power at which the squared error falls over the last step. The worst error falls at about
 * half of that, and too unevenly to go by. */
static double last_power(const tin_curve *curve)
{
    const size_t last = curve->step_count - 1;
    const size_t before = last > 0 ? last - 1 : 0;
    const tin_curve_step *a = &curve->steps[before];
    const tin_curve_step *b = &curve->steps[last];
    const double power =
        log(a->squares / b->squares) / log(size_at(curve, last) / size_at(curve, before));
    return clamp(power, 0.6, 2.2);
}

static double between(double from, double to, double share)
{
    return from > 0 && to > 0 ? from * pow(to / from, share) : from + (to - from) * share;
}

static tin_served extrapolate(const tin_curve *curve, double growth, double power)
{
    const tin_curve_step *last = &curve->steps[curve->step_count - 1];
    if (curve->room <= last->added)
        return (tin_served){last->added, last->squares};
    const double size = size_at(curve, curve->step_count - 1) * growth;
    const double added = fmin(size - head_start(curve), curve->room);
    const double unserved = (curve->room - added) / (curve->room - last->added);
    return (tin_served){added, last->squares * pow(growth, -power) * unserved};
}

static tin_served serve_greedily(const tin_needs *needs, size_t tile, double level)
{
    const tin_curve *curve = &needs->curves[tile];
    const double power = last_power(curve);
    double last_need = INFINITY;
    for (size_t i = 0; i < curve->step_count; i++) {
        const tin_curve_step *step = &curve->steps[i];
        const double need =
            needs->is_worst_error ? step->max : power * step->squares / size_at(curve, i);
        if (need > level) {
            last_need = fmin(need, last_need);
            continue;
        }
        if (i == 0)
            return (tin_served){0, step->squares};
        const double share =
            need > 0 ? log(last_need / level) / log(last_need / need) : 1 - level / last_need;
        const double size = between(size_at(curve, i - 1), size_at(curve, i), share);
        return (tin_served){fmax(size - head_start(curve), 0),
                            between(step[-1].squares, step->squares, share)};
    }
    const double need_power = needs->is_worst_error ? fmax(power / 2, 0.5) : power + 1;
    return extrapolate(curve, pow(last_need / level, 1 / need_power), power);
}

tin_served tin_serve_tile(const tin_needs *needs, size_t tile, double level)
{
    tin_served served = serve_greedily(needs, tile, level);
    /* With no vertices to place, no selection does better than another. */
    const double placed = served.added / (served.added + head_start(&needs->curves[tile]));
    served.squares *= 1 + (needs->squares_ratio - 1) * placed;
    return served;
}

tin_served tin_serve_all(const tin_needs *needs, double level)
{
    tin_served total = {0};
    for (size_t tile = 0; tile < needs->count; tile++) {
        const tin_served served = tin_serve_tile(needs, tile, level);
        total.added += served.added;
        total.squares += served.squares;
    }
    return total;
}

enum { RUNGS_AN_OCTAVE = 256, OCTAVES = 512 };

static double level_of_rung(int rung)
{
    return ldexp(1 + (double)(rung % RUNGS_AN_OCTAVE) / RUNGS_AN_OCTAVE,
                 rung / RUNGS_AN_OCTAVE - OCTAVES / 2);
}

static double highest_level(const tin_needs *needs, tin_served wanted)
{
    int low = 0;
    int high = RUNGS_AN_OCTAVE * OCTAVES;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        const tin_served served = tin_serve_all(needs, level_of_rung(middle));
        if (served.added >= wanted.added && served.squares <= wanted.squares)
            low = middle;
        else
            high = middle;
    }
    return level_of_rung(low);
}

double tin_level_for_vertices(const tin_needs *needs, double added)
{
    return highest_level(needs, (tin_served){added, INFINITY});
}

double tin_level_for_squares(const tin_needs *needs, double squares)
{
    return highest_level(needs, (tin_served){0, squares});
}
