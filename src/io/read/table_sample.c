#include "io/read/table_sample.h"

#include <math.h>

#include "io/text.h"

enum { SAMPLE_ROWS = 1000, LEAST_COUNTED_ROWS = 5 };

tin_table_sample tin_sample_from(const tin_table_sample *sample, tin_text_place place)
{
    return (tin_table_sample){.stream = sample->stream,
                              .delimiter = sample->delimiter,
                              .row = {.cells = sample->row.cells},
                              .next = place};
}

bool tin_sample_next(tin_table_sample *sample)
{
    const tin_text_stream *stream = sample->stream;
    while (sample->next.at < stream->end && tin_text_holds_line(stream, sample->next.at) &&
           sample->rows_with_numbers < SAMPLE_ROWS) {
        sample->place = sample->next;
        sample->next.at =
            tin_row_split(sample->place.at, stream->end, sample->delimiter, &sample->row);
        sample->next.line += sample->row.lines;
        if (sample->row.count == 0)
            continue;
        sample->numbers = sample->row.is_comment ? 0 : tin_row_count_numbers(&sample->row);
        sample->rows_with_numbers += tin_sample_is_data(sample);
        return true;
    }
    return false;
}

static bool has_any(tin_cell cell, const char *characters)
{
    for (; *characters; characters++)
        if (memchr(cell.start, *characters, (size_t)(cell.end - cell.start)))
            return true;
    return false;
}

/* Pieces of several numbers, as the wrong delimiter leaves them: "5;2" from "1,5;2,5". */
static bool is_mangled(const tin_table_sample *sample, tin_cell cell)
{
    if (!has_any(cell, " \t;|,") || !has_any(cell, "0123456789"))
        return false;
    for (const char *at = cell.start; at < cell.end; at++)
        if (!tin_is_digit(*at) && !strchr(" \t;|,.+-", *at))
            return false;
    const bool has_mark = has_any(cell, ".,");
    if (tin_cell_classify(cell) == TIN_CELL_NUMBER) /* "5 200" from "1,5 200,5" */
        return sample->delimiter == ',' && !has_mark;
    return sample->delimiter != '\t' || has_mark || sample->row.count == 1;
}

typedef struct {
    int rows, mangled;
} delimiter_score;

static delimiter_score score_delimiter(tin_table_sample sample)
{
    delimiter_score score = {0};
    for (int rows = 0; rows < score.rows + SAMPLE_ROWS && tin_sample_next(&sample);) {
        if (sample.row.is_comment)
            continue;
        rows++;
        score.rows += tin_sample_is_data(&sample);
        for (int i = 0; i < sample.row.count; i++)
            score.mangled += is_mangled(&sample, sample.row.cells[i]);
    }
    return score;
}

char tin_sample_find_delimiter(const tin_table_sample *sample)
{
    char found = 0;
    delimiter_score best = {0};
    /* Rarest in notes first. A later one must do clearly better, and not by a title with a date. */
    for (const char *delimiter = "\t;|, "; *delimiter; delimiter++) {
        tin_table_sample trial = *sample;
        trial.delimiter = *delimiter;
        const delimiter_score score = score_delimiter(trial);
        if (2 * score.rows > 3 * best.rows ||
            (score.rows >= best.rows && score.mangled < best.mangled)) {
            best = score;
            found = *delimiter;
        }
    }
    return found;
}

static void count_cells(const tin_row *row, tin_table_profile *profile)
{
    for (int i = 0; i < row->count; i++) {
        const tin_cell_kind kind = tin_cell_classify(row->cells[i]);
        if (kind != TIN_CELL_MISSING)
            profile->balance[i] =
                (int16_t)(profile->balance[i] + (kind == TIN_CELL_NUMBER ? 1 : -1));
    }
    profile->widest = row->count > profile->widest ? row->count : profile->widest;
}

void tin_sample_profile(tin_table_sample sample, tin_table_profile *profile)
{
    double previous = NAN;
    int steps_of_one = 0;
    while (tin_sample_next(&sample)) {
        if (!tin_sample_is_data(&sample))
            continue;
        count_cells(&sample.row, profile);
        double first = NAN;
        (void)tin_scan_number(sample.row.cells->start, sample.row.cells->end, '.', &first);
        steps_of_one += first == previous + 1 && first == sample.rows_with_numbers;
        previous = first;
    }
    profile->counts_rows = sample.rows_with_numbers >= LEAST_COUNTED_ROWS &&
                           steps_of_one == sample.rows_with_numbers - 1;
    for (int i = 0; i < profile->widest; i++) {
        if (!tin_profile_is_numeric(profile, i))
            continue;
        if (profile->numeric_count < 3)
            profile->first_numeric[profile->numeric_count] = i;
        profile->numeric_count++;
        profile->numeric_width = i + 1;
    }
}
