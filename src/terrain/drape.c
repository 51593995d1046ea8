/* Douglas and Peucker's simplification, of the terrain's profile under each segment. */
#include "terrain/drape.h"

#include <stdlib.h>

#include "geom/segment.h"

typedef struct {
    tin_context *context;
    const tin_ground *ground;
    const tin_drape_settings *settings;
    tin_segment_array *pieces;
    tin_profile profile;
    tin_index_array ends; /* of the stretches still to be judged, the nearest last */
    const tin_segment *line;
    tin_point cursor; /* where the line's last piece ended */
} draper;

static int compare_stations(const void *first, const void *second)
{
    const tin_station *a = first;
    const tin_station *b = second;
    if (a->share != b->share)
        return a->share < b->share ? -1 : 1;
    return (a->height > b->height) - (a->height < b->height);
}

static tin_status add_end_station(draper *drape, const tin_point *end, double share)
{
    const tin_ground *ground = drape->ground;
    const double height = isnan(end->z) ? ground->height(ground->terrain, end) : end->z;
    return TIN_ARRAY_PUSH(drape->context, &drape->profile, (tin_station){share, height});
}

static tin_status take_profile(draper *drape)
{
    tin_profile *profile = &drape->profile;
    profile->count = 0;
    TIN_TRY(add_end_station(drape, &drape->line->from, 0));
    TIN_TRY(
        drape->ground->add_stations(drape->context, drape->ground->terrain, drape->line, profile));
    qsort(profile->items + 1, profile->count - 1, sizeof *profile->items, compare_stations);
    return add_end_station(drape, &drape->line->to, 1);
}

/* The station at which to cut a stretch, or TIN_NONE if it will do. */
static uint32_t choose_cut(const draper *drape, uint32_t first, uint32_t last)
{
    const tin_drape_settings *settings = drape->settings;
    const tin_station *stations = drape->profile.items;
    const tin_station from = stations[first];
    const tin_station to = stations[last];
    const double span = to.share - from.share;
    const double pieces =
        round(span * tin_plan_distance(&drape->line->from, &drape->line->to) / settings->spacing);
    if (!(pieces >= 2))
        return TIN_NONE;
    const bool by_spacing = settings->error < 0;
    const double even_share = from.share + span * floor(pieces / 2) / pieces;
    /* Rounding is no reason to cut. */
    double best = by_spacing ? -INFINITY : fmax(settings->error, 1e-9 * (1 + fabs(from.height)));
    uint32_t cut = TIN_NONE;
    for (uint32_t i = first + 1; i < last; i++) {
        const double chord =
            from.height + (to.height - from.height) * (stations[i].share - from.share) / span;
        const double merit =
            by_spacing ? -fabs(stations[i].share - even_share) : fabs(stations[i].height - chord);
        if (merit > best) {
            best = merit;
            cut = i;
        }
    }
    return cut;
}

static tin_status cut_at(draper *drape, uint32_t station)
{
    if (station == 0 || station == drape->profile.count - 1)
        return TIN_OK;
    tin_segment piece = {drape->cursor, drape->line->to, drape->line->flags};
    piece.to = tin_segment_point(&drape->line->from, &drape->line->to,
                                 drape->profile.items[station].share);
    piece.to.z = NAN;
    drape->cursor = piece.to;
    return TIN_ARRAY_PUSH(drape->context, drape->pieces, piece);
}

/* The stations from `first` to `last` all have heights. Unless voids are bridged, the outline cuts
 * the line near both of those anyway. */
static tin_status cut_run(draper *drape, uint32_t first, uint32_t last)
{
    tin_index_array *ends = &drape->ends;
    if (drape->settings->bridge_voids)
        TIN_TRY(cut_at(drape, first));
    TIN_TRY(TIN_ARRAY_PUSH(drape->context, ends, last));
    while (ends->count > 0) {
        const uint32_t cut = choose_cut(drape, first, ends->items[ends->count - 1]);
        if (cut != TIN_NONE) {
            TIN_TRY(TIN_ARRAY_PUSH(drape->context, ends, cut));
            continue;
        }
        first = ends->items[--ends->count];
        if (first != last || drape->settings->bridge_voids)
            TIN_TRY(cut_at(drape, first));
    }
    return TIN_OK;
}

static tin_status cut_line(draper *drape)
{
    TIN_TRY(take_profile(drape));
    const tin_profile *profile = &drape->profile;
    for (uint32_t first = 0, end = 0; first < profile->count; first = ++end) {
        while (end < profile->count && !isnan(profile->items[end].height))
            end++;
        if (end > first)
            TIN_TRY(cut_run(drape, first, end - 1));
    }
    return TIN_OK;
}

static tin_status cut_lines(draper *drape, const tin_segment_array *lines)
{
    for (size_t i = 0; i < lines->count; i++) {
        const tin_segment *line = &lines->items[i];
        drape->line = line;
        drape->cursor = line->from;
        TIN_TRY(tin_check_cancel(drape->context));
        if (!(line->flags & TIN_LINK_SEALED))
            TIN_TRY(cut_line(drape));
        TIN_TRY(TIN_ARRAY_PUSH(drape->context, drape->pieces,
                               (tin_segment){drape->cursor, line->to, line->flags}));
    }
    return TIN_OK;
}

tin_status tin_drape_lines(tin_context *context, const tin_ground *ground,
                           const tin_drape_settings *settings, const tin_segment_array *lines,
                           tin_segment_array *pieces)
{
    draper drape = {.context = context, .ground = ground, .settings = settings, .pieces = pieces};
    const tin_status status = cut_lines(&drape, lines);
    tin_free(drape.profile.items);
    tin_free(drape.ends.items);
    return status;
}
