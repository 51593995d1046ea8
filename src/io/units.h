/* Units of length, as files and people spell them. */
#ifndef TIN_IO_UNITS_H
#define TIN_IO_UNITS_H

typedef struct {
    const char *name; /* "m", "ft", "us-ft", "cm", ... */
    double metres;
} tin_unit;

/* Ignores case and all but letters: "US survey foot", "USSurveyFoot" and "us-ft" are one unit.
 * Both return NULL for a unit they do not know. */
const tin_unit *tin_unit_named(const char *spelling);
const tin_unit *tin_unit_of_length(double metres);

#endif
