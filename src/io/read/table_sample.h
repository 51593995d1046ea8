/* The first rows of a text table, and what they show of its delimiter and its columns. */
#ifndef TIN_IO_READ_TABLE_SAMPLE_H
#define TIN_IO_READ_TABLE_SAMPLE_H

#include "io/read/table_row.h"
#include "io/read/text_stream.h"

/* A place in the stream's first window. */
typedef struct {
    const char *at;
    size_t line; /* from 1 */
} tin_text_place;

/* Walks over a thousand rows with numbers, or as many as the window holds. */
typedef struct {
    const tin_text_stream *stream;
    char delimiter;
    tin_row row;
    int numbers;                /* in that row; 0 in a comment */
    tin_text_place place, next; /* of that row, and after it */
    int rows_with_numbers;
} tin_table_sample;

/* The same sample, about to read the row at `place`. */
tin_table_sample tin_sample_from(const tin_table_sample *sample, tin_text_place place);

/* Moves to the next row that is not blank; false at the end. */
bool tin_sample_next(tin_table_sample *sample);

/* Whether the row can be a point. */
static inline bool tin_sample_is_data(const tin_table_sample *sample)
{
    return sample->numbers >= 2;
}

/* The one that makes numbers of the most rows; 0 if none makes any. */
char tin_sample_find_delimiter(const tin_table_sample *sample);

/* What the rows that can be points hold. */
typedef struct {
    int16_t balance[TIN_MAX_COLUMNS]; /* a column's numbers less its texts */
    int numeric_count, numeric_width; /* columns of numbers; the last of them, plus one */
    int first_numeric[3];
    int widest;
    bool counts_rows; /* the first column goes up by one */
} tin_table_profile;

/* From where the sample stands. `profile` must be all zeros. */
void tin_sample_profile(tin_table_sample sample, tin_table_profile *profile);

static inline bool tin_profile_is_numeric(const tin_table_profile *profile, int column)
{
    return column >= 0 && profile->balance[column] > 0;
}

#endif
