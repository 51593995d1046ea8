/* A spreadsheet has the titles, headers and oddities of a text table, so it is made into one. */
#include <cpl_string.h>

#include "io/read/points.h"
#include "io/text.h"

typedef struct {
    tin_opening *opening;
    TIN_ARRAY(char) text;
} sheet_text;

static tin_status add_cell(sheet_text *sheet, const char *cell, bool is_last)
{
    TIN_TRY(TIN_ARRAY_RESERVE(sheet->opening->context, &sheet->text,
                              sheet->text.count + strlen(cell) + 1));
    for (; *cell; cell++)
        sheet->text.items[sheet->text.count++] =
            (char)(tin_is_space(*cell) || *cell == '"' ? ' ' : *cell);
    sheet->text.items[sheet->text.count++] = is_last ? '\n' : '\t';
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
static tin_status add_header(sheet_text *sheet, OGRFeatureDefnH definition)
{
    const int count = OGR_FD_GetFieldCount(definition);
    bool is_made_up = true;
    for (int i = 0; i < count; i++)
        is_made_up = is_made_up &&
                     STARTS_WITH(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)), "Field");
    for (int i = 0; i < count && !is_made_up; i++)
        TIN_TRY(add_cell(sheet, OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)),
                         i + 1 == count));
    return TIN_OK;
}

static tin_status read_text(sheet_text *sheet)
{
    tin_opening *opening = sheet->opening;
    TIN_TRY(add_cell(sheet, "", true));
    char name[64];
    TIN_SET_TEXT(name, "/vsimem/tinsmith_sheet_%p", (void *)sheet);
    VSILFILE *file =
        VSIFileFromMemBuffer(name, (GByte *)sheet->text.items, sheet->text.count, false);
    if (file)
        (void)VSIFCloseL(file);
    tin_text_stream stream;
    tin_status status =
        tin_text_open(opening->context, opening->path, name, &opening->gdal, &stream);
    if (status == TIN_OK)
        status = tin_points_read_table(opening, &stream);
    tin_text_close(&stream);
    (void)VSIUnlink(name);
    opening->reader->info.dialect[0] = '\0';
    return status;
}

tin_status tin_points_read_sheet(tin_opening *opening, tin_vector *vector)
{
    sheet_text sheet = {.opening = opening};
    tin_status status = add_header(&sheet, OGR_L_GetLayerDefn(vector->layer));
    if (status == TIN_OK)
        status = tin_vector_each_feature(vector, add_row, &sheet);
    if (status == TIN_OK)
        status = read_text(&sheet);
    tin_free(sheet.text.items);
    return status;
}
