#include "io/units.h"

#include <math.h>

#include "base/memory.h"
#include "io/text.h"

static const struct {
    tin_unit unit;
    const char *spellings;
} UNITS[] = {
    {{"m", 1}, "m metre metres meter meters masl mamsl"},
    {{"ft", 0.3048}, "ft foot feet ift intlft internationalfoot internationalfeet footintl"},
    {{"us-ft", 1200.0 / 3937.0},
     "usft ftus sft usfoot usfeet footus feetus ussurveyfoot ussurveyfeet ussurveyft surveyfoot "
     "surveyfeet"},
    {{"km", 1000}, "km kilometre kilometres kilometer kilometers"},
    {{"dm", 0.1}, "dm decimetre decimetres decimeter decimeters"},
    {{"cm", 0.01}, "cm centimetre centimetres centimeter centimeters"},
    {{"mm", 0.001}, "mm millimetre millimetres millimeter millimeters"},
    {{"in", 0.0254}, "inch inches in"},
    {{"yd", 0.9144}, "yd yard yards"},
    {{"fathom", 1.8288}, "fathom fathoms"},
    {{"mi", 1609.344}, "mi mile miles"},
};

const tin_unit *tin_unit_named(const char *spelling)
{
    char letters[32];
    size_t length = 0;
    for (; *spelling && length + 1 < sizeof letters; spelling++)
        if (tin_is_letter(*spelling))
            letters[length++] = tin_lower_case(*spelling);
    letters[length] = '\0';
    for (size_t i = 0; i < TIN_COUNT_OF(UNITS); i++)
        if (tin_is_listed(letters, UNITS[i].spellings))
            return &UNITS[i].unit;
    return NULL;
}

const tin_unit *tin_unit_of_length(double metres)
{
    /* The two feet differ by two parts in a million. */
    for (size_t i = 0; i < TIN_COUNT_OF(UNITS); i++)
        if (fabs(metres / UNITS[i].unit.metres - 1) < 2e-7)
            return &UNITS[i].unit;
    return NULL;
}
