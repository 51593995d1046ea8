/* A spreadsheet has the titles, headers and oddities of a text table, so it is made into one. */
#include <cpl_string.h>

#include "io/read/points.h"
#include "io/text.h"

static tin_status add_cell(tin_opening *opening, const char *cell, bool is_last)
{
    tin_mended_file *text = &opening->reader->mended;
    const size_t length = strlen(cell);
    TIN_TRY(tin_mended_append(opening->context, text, cell, length, length + 1));
    char *end = text->bytes.items + text->bytes.count - 1;
    for (char *at = end - length; at < end; at++)
        if (tin_is_space(*at) || *at == '"')
            *at = ' ';
    *end = is_last ? '\n' : '\t';
    return TIN_OK;
}

static tin_status add_row(void *data, OGRFeatureH feature)
{
    const int count = OGR_F_GetFieldCount(feature);
    for (int i = 0; i < count; i++) {
        char number[32];
        const bool is_real = OGR_F_IsFieldSetAndNotNull(feature, i) &&
                             OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, i)) == OFTReal;
        if (is_real) /* with every digit, and a point in any locale */
            (void)CPLsnprintf(number, sizeof number, "%.17g", OGR_F_GetFieldAsDouble(feature, i));
        TIN_TRY(
            add_cell(data, is_real ? number : OGR_F_GetFieldAsString(feature, i), i + 1 == count));
    }
    return TIN_OK;
}

/* OGR makes up Field1, Field2 and so on when the first row does not look like a header. */
static tin_status add_header(tin_opening *opening, OGRFeatureDefnH definition)
{
    const int count = OGR_FD_GetFieldCount(definition);
    bool is_made_up = true;
    for (int i = 0; i < count; i++)
        is_made_up = is_made_up &&
                     STARTS_WITH(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)), "Field");
    for (int i = 0; i < count && !is_made_up; i++)
        TIN_TRY(add_cell(opening, OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)),
                         i + 1 == count));
    return TIN_OK;
}

tin_status tin_points_read_sheet(tin_opening *opening, tin_vector *vector)
{
    tin_reader *reader = opening->reader;
    TIN_TRY(add_header(opening, OGR_L_GetLayerDefn(vector->layer)));
    TIN_TRY(tin_vector_each_feature(vector, add_row, opening));
    TIN_TRY(add_cell(opening, "", true));
    tin_text_stream stream;
    tin_status status =
        tin_text_open(opening->context, opening->path, tin_mended_show(&reader->mended, NULL),
                      &opening->gdal, &stream);
    if (status == TIN_OK)
        status = tin_points_read_table(opening, &stream);
    tin_text_close(&stream);
    tin_mended_free(&reader->mended);
    reader->info.dialect[0] = '\0';
    return status;
}
