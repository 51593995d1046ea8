#include "io/read/mended.h"

#include <stdio.h>

#include <cpl_string.h>
#include <cpl_vsi.h>

tin_status tin_mended_append(tin_context *context, tin_mended_file *file, const char *text,
                             size_t length, size_t width)
{
    TIN_TRY(TIN_ARRAY_RESERVE(context, &file->bytes, file->bytes.count + width + 1));
    char *end = file->bytes.items + file->bytes.count;
    memcpy(end, text, length);
    memset(end + length, ' ', width - length);
    file->bytes.count += width;
    return TIN_OK;
}

const char *tin_mended_show(tin_mended_file *file, const char *prj)
{
    (void)snprintf(file->folder, sizeof file->folder, "/vsimem/tinsmith_%p", (void *)file);
    (void)snprintf(file->name, sizeof file->name, "%s/mended.dem", file->folder);
    (void)VSIMkdir(file->folder, 0700);
    VSILFILE *stream =
        VSIFileFromMemBuffer(file->name, (GByte *)file->bytes.items, file->bytes.count, false);
    if (stream)
        (void)VSIFCloseL(stream);
    if (prj)
        (void)CPLCopyFile(CPLSPrintf("%s/mended.prj", file->folder), prj);
    return file->name;
}

void tin_mended_free(tin_mended_file *file)
{
    if (file->folder[0] != '\0')
        (void)VSIRmdirRecursive(file->folder);
    tin_free(file->bytes.items);
    *file = (tin_mended_file){0};
}
