#include "io/read/column_names.h"

#include "base/memory.h"
#include "io/text.h"

enum { MAX_NAME = 96, ACCENT = '*' };

/* A star is any accented letter, since the code page is not known. */
// NOLINTBEGIN(bugprone-suspicious-missing-comma): long lists go on over several lines
static const char *const NAMES[TIN_NAME_KINDS] = {
    [TIN_NAME_X] = "x xcoord xcoordinate xcoor xpos xutm utmx coordx pointx posx",
    [TIN_NAME_Y] = "y ycoord ycoordinate ycoor ypos yutm utmy coordy pointy posy",
    [TIN_NAME_EAST] = "e east easting eastings utme rechtswert rechts rw ost ostwert est este "
                      "leste oost *st",
    [TIN_NAME_NORTH] = "n north northing northings utmn hochwert hoch hw nord nordwert norte noord",
    [TIN_NAME_LONGITUDE] = "lon long lng longitude longitud longitudine",
    [TIN_NAME_LATITUDE] = "lat latitude latitud latitudine breite",
    [TIN_NAME_HEIGHT] = "z h zcoord zcoordinate zcoor zpos coordz pointz posz zvalue elevation "
                        "elevations elev ele el elv height heights ht hgt altitude alt level rl "
                        "h*he hoehe hohe h*jde h*yde h*jd hoogte kote cota cote quota altura "
                        "altitud *l*vation elevaci*n elevacion eleva**o",
    [TIN_NAME_DEPTH] = "depth tiefe profondeur profundidad sounding",
    [TIN_NAME_ID] =
        "id fid oid objectid pointid ptid p pt pnt no nr num number name code index station",
    [TIN_NAME_GEOMETRY] = "wkt geom geometry",
};
// NOLINTEND(bugprone-suspicious-missing-comma)

static const char FILLERS[] = "point pt coord coords coordinate coordinates koordinate coordenada "
                              "pos position value utm grid local map decimal dd deg degree degrees "
                              "wgs nad navd ngvd etrs msl asl amsl ahd ortho orthometric ground "
                              "reduced us survey the in";

static bool is_capital(char c)
{
    return c >= 'A' && c <= 'Z';
}

/* Adds the character at `at`, which is not ASCII, and returns its end. */
static const char *fold_foreign(const char *at, const char *end, char *words, size_t *length)
{
    const unsigned char lead = (unsigned char)*at++;
    while (at < end && (*at & 0xc0) == 0x80)
        at++;
    const bool follows_letter = *length > 0 && words[*length - 1] != ' ';
    const bool is_latin = lead >= 0xc3 && lead <= 0xc9;
    const bool is_inside = lead != 0xc2 && follows_letter && at < end && tin_is_letter(*at);
    if (lead == 0xcc && follows_letter) /* a combining accent */
        words[*length - 1] = ACCENT;
    else
        words[(*length)++] = is_latin || is_inside ? ACCENT : ' ';
    return at;
}

/* "POINT_X", "pointX" and "Point X" all become "point x". Digits become spaces. */
static void fold(tin_cell name, char words[2 * MAX_NAME])
{
    size_t length = 0;
    for (const char *at = name.start; at < name.end;) {
        if (*at & 0x80) {
            at = fold_foreign(at, name.end, words, &length);
            continue;
        }
        if (at > name.start && is_capital(*at) && tin_is_letter(at[-1]) && !is_capital(at[-1]))
            words[length++] = ' ';
        words[length++] = (char)(tin_is_letter(*at) ? tin_lower_case(*at) : ' ');
        at++;
    }
    words[length] = '\0';
}

static tin_name_kind kind_of_word(const char *word)
{
    for (int kind = TIN_NAME_X; kind < TIN_NAME_KINDS; kind++)
        if (tin_is_listed(word, NAMES[kind]))
            return (tin_name_kind)kind;
    return TIN_NAME_OTHER;
}

/* Two words may agree, as in "Z (Elevation)"; in "X (North)" the compass knows better. */
static tin_name_kind combine(tin_name_kind a, tin_name_kind b)
{
    const tin_name_kind low = a < b ? a : b;
    const tin_name_kind high = a < b ? b : a;
    const bool is_axis = low == TIN_NAME_X || low == TIN_NAME_Y;
    if (is_axis && high >= TIN_NAME_EAST && high <= TIN_NAME_LATITUDE)
        return high;
    if (low >= TIN_NAME_EAST && low <= TIN_NAME_NORTH && high == low + 2)
        return high;
    return a == b ? a : TIN_NAME_OTHER;
}

tin_column_name tin_column_name_read(tin_cell name)
{
    tin_column_name result = {TIN_NAME_OTHER, NULL};
    if (name.end - name.start >= MAX_NAME)
        return result;
    char words[2 * MAX_NAME];
    fold(name, words);
    /* ArcGIS keeps a raster's values under this name, and they are no point's code. */
    if (strcmp(words, "grid code") == 0)
        return result;
    const bool is_survey_foot = strstr(words, "us ") || strstr(words, " us");
    int meanings = 0;
    char *rest = NULL;
    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        if (tin_is_listed(word, FILLERS))
            continue;
        const tin_unit *unit = tin_unit_named(word);
        if (unit)
            result.unit =
                is_survey_foot && unit == tin_unit_named("ft") ? tin_unit_named("us-ft") : unit;
        else if (meanings++ == 0)
            result.kind = kind_of_word(word);
        else
            result.kind = combine(result.kind, kind_of_word(word));
    }
    return result;
}

tin_named_columns tin_columns_by_name(const tin_row *header)
{
    int counts[TIN_NAME_KINDS] = {0};
    int places[TIN_NAME_KINDS] = {0};
    for (int i = 0; i < header->count; i++) {
        const tin_name_kind kind = tin_column_name_read(header->cells[i]).kind;
        counts[kind]++;
        places[kind] = i;
    }
    tin_named_columns found = {.column = {-1, -1, -1}};
    for (int east = TIN_NAME_X; east <= TIN_NAME_LONGITUDE; east += 2) {
        if (counts[east] == 0 || counts[east + 1] == 0)
            continue;
        if (found.column[TIN_AXIS_X] >= 0 || counts[east] > 1 || counts[east + 1] > 1)
            found.has_rival_positions = true;
        found.column[TIN_AXIS_X] = places[east];
        found.column[TIN_AXIS_Y] = places[east + 1];
    }
    if (counts[TIN_NAME_HEIGHT] > 0)
        found.column[TIN_AXIS_Z] = places[TIN_NAME_HEIGHT];
    found.has_rival_heights = counts[TIN_NAME_HEIGHT] > 1;
    return found;
}

static bool parse_letters(const char *text, tin_column_request *request)
{
    static const char AXIS_LETTERS[] = "xeynzh";
    for (; *text && request->width < TIN_MAX_COLUMNS; text++, request->width++) {
        const char *letter = strchr(AXIS_LETTERS, tin_lower_case(*text));
        int *column = letter ? &request->column[(letter - AXIS_LETTERS) / 2] : NULL;
        if (column ? *column >= 0 : !strchr("pdcirgb_", tin_lower_case(*text)))
            return false;
        if (column)
            *column = request->width;
        else if (tin_lower_case(*text) == 'p')
            request->point_name = request->width;
    }
    return request->column[TIN_AXIS_X] >= 0 && request->column[TIN_AXIS_Y] >= 0;
}

static bool parse_item(tin_cell item, int axis, tin_column_request *request)
{
    while (item.start < item.end && *item.start == ' ')
        item.start++;
    while (item.start < item.end && item.end[-1] == ' ')
        item.end--;
    if (item.start + strspn(item.start, "0123456789") < item.end) {
        request->name[axis] = item;
        request->has_names = true;
        return true;
    }
    double number;
    if (!tin_scan_number(item.start, item.end, '.', &number) || number < 1 ||
        number > TIN_MAX_COLUMNS)
        return false;
    request->column[axis] = (int)number - 1;
    request->width = (int)number > request->width ? (int)number : request->width;
    return true;
}

static bool parse_list(const char *text, tin_column_request *request)
{
    for (int axis = 0; axis < TIN_AXES; axis++) {
        const tin_cell item = {text, text + strcspn(text, ",")};
        if (!parse_item(item, axis, request))
            return false;
        if (*item.end == '\0')
            return true;
        text = item.end + 1;
    }
    return false;
}

tin_status tin_column_request_parse(tin_context *context, const char *text,
                                    tin_column_request *request)
{
    *request = (tin_column_request){.column = {-1, -1, -1}, .point_name = -1};
    if (strchr(text, ',') ? parse_list(text, request) : parse_letters(text, request))
        return TIN_OK;
    return tin_fail(context, TIN_ERROR_USAGE,
                    "--columns: '%.100s' is no order of columns; give xyz, pnezd or penzd, or the "
                    "names or numbers of east, north and height, as in E,N,Elev or 3,2,4",
                    text);
}

static const char *skip_punctuation(const char *at, const char *end)
{
    while (at < end && !(*at & 0x80) && !tin_is_letter(*at) && !tin_is_digit(*at))
        at++;
    return at;
}

static bool is_same_name(tin_cell a, tin_cell b, bool loosely)
{
    for (;; a.start++, b.start++) {
        if (loosely) {
            a.start = skip_punctuation(a.start, a.end);
            b.start = skip_punctuation(b.start, b.end);
        }
        if (a.start == a.end || b.start == b.end)
            return a.start == a.end && b.start == b.end;
        if (tin_lower_case(*a.start) != tin_lower_case(*b.start))
            return false;
    }
}

int tin_column_find(const tin_row *header, tin_cell name, bool *is_repeated)
{
    int found = -1;
    for (int pass = 0; pass < 2 && found < 0; pass++) {
        for (int i = 0; i < header->count; i++) {
            if (!is_same_name(header->cells[i], name, pass == 1))
                continue;
            *is_repeated = *is_repeated || found >= 0;
            found = i;
        }
    }
    return found;
}

int tin_column_of_point_names(const tin_row *header)
{
    static const char *const BEST_FIRST[] = {
        "pointname",   "ptname",  "name", "point",   "pt",    "pnt", "p",      "pointid", "ptid",
        "pointnumber", "pointno", "ptno", "station", "label", "id",  "number", "no",      "nr"};
    int column = -1;
    for (size_t i = 0; i < TIN_COUNT_OF(BEST_FIRST) && column < 0; i++) {
        const tin_cell name = {BEST_FIRST[i], BEST_FIRST[i] + strlen(BEST_FIRST[i])};
        column = tin_column_find(header, name, &(bool){false});
    }
    return column;
}
