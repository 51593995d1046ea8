/* What a column's name says, and what --columns asks for. */
#ifndef TIN_IO_READ_COLUMN_NAMES_H
#define TIN_IO_READ_COLUMN_NAMES_H

#include "base/context.h"
#include "io/read/table_row.h"
#include "io/units.h"

enum { TIN_AXIS_X, TIN_AXIS_Y, TIN_AXIS_Z, TIN_AXES };

typedef enum {
    TIN_NAME_OTHER,
    TIN_NAME_X,
    TIN_NAME_Y,
    TIN_NAME_EAST,
    TIN_NAME_NORTH,
    TIN_NAME_LONGITUDE,
    TIN_NAME_LATITUDE,
    TIN_NAME_HEIGHT,
    TIN_NAME_DEPTH,
    TIN_NAME_ID,
    TIN_NAME_GEOMETRY,
    TIN_NAME_KINDS
} tin_name_kind;

typedef struct {
    tin_name_kind kind;
    const tin_unit *unit; /* as in "Elevation (ft)", or NULL */
} tin_column_name;

tin_column_name tin_column_name_read(tin_cell name);

/* Columns count from 0, and -1 is none. */
typedef struct {
    int column[TIN_AXES];
    bool has_rival_positions, has_rival_heights;
} tin_named_columns;

/* x and y are found as a pair or not at all. */
tin_named_columns tin_columns_by_name(const tin_row *header);

/* The value of --columns. Each axis has a name, or else a column. */
typedef struct {
    tin_cell name[TIN_AXES];
    int column[TIN_AXES];
    int point_name; /* the column of the letter p, or -1 */
    int width;      /* the columns that it tells of */
    bool has_names;
} tin_column_request;

/* Takes letters as in "pnezd", or two or three names or numbers. The request points into `text`. */
tin_status tin_column_request_parse(tin_context *context, const char *text,
                                    tin_column_request *request);

/* Ignores case, and if that finds nothing, all but letters and digits. -1 if it is absent. */
int tin_column_find(const tin_row *header, tin_cell name, bool *is_repeated);

/* The column whose heading best says that it names the points; -1 if none does. */
int tin_column_of_point_names(const tin_row *header);

#endif
