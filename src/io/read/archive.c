#include "io/read/archive.h"

#include <stdio.h>

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <gdal.h>

#include "io/text.h"

const char *tin_archive_prefix(const char *source)
{
    if (tin_has_extension(source, "zip"))
        return "/vsizip/{";
    const bool is_tar =
        tin_has_extension(source, "tar tgz") ||
        (tin_has_extension(source, "gz") && tin_has_extension(CPLGetBasename(source), "tar"));
    return is_tar ? "/vsitar/{" : NULL;
}

/* Drivers that work from a header beside the data would claim these too. */
static bool is_sidecar(const char *member)
{
    const char *name = CPLGetFilename(member);
    if (*name == '\0' || *name == '.' || tin_has_extension(CPLGetBasename(name), "aux") ||
        STARTS_WITH(member, "__MACOSX"))
        return true;
    if (tin_has_extension(name, "adf"))
        return !EQUAL(name, "hdr.adf");
    if (tin_has_extension(name, "ddf"))
        return !EQUAL(name + (strlen(name) > 8 ? strlen(name) - 8 : 0), "CATD.DDF");
    return tin_has_extension(name,
                             "hdr prj aux ovr rrd msk stx clr blw tfw wld shx dbf cpg sbn sbx "
                             "qix qml qmd htm html pdf doc docx md log met meta num");
}

/* An archive's terrain comes with previews, footprints and notes: the best rank wins. */
typedef enum {
    RANK_NONE,
    RANK_UNKNOWN,
    RANK_NOTES,
    RANK_PICTURE,
    RANK_VECTOR,
    RANK_RASTER
} member_rank;

static member_rank rank_member(const char *source, unsigned kinds)
{
    if (tin_archive_prefix(source) || tin_has_extension(source, "gz"))
        return RANK_VECTOR;
    if (tin_has_extension(source, "csv tsv xyz gdb"))
        return RANK_VECTOR;
    const bool is_text = tin_has_extension(source, "txt xml");
    GDALDriverH driver =
        kinds & GDAL_OF_RASTER ? GDALIdentifyDriverEx(source, GDAL_OF_RASTER, NULL, NULL) : NULL;
    const char *name = driver ? GDALGetDriverShortName(driver) : "";
    if (tin_is_listed(name, "png jpeg gif bmp"))
        return RANK_PICTURE;
    if (is_text && !tin_is_listed(name, "aaigrid grassasciigrid"))
        return STARTS_WITH_CI(CPLGetFilename(source), "readme") ? RANK_NONE : RANK_NOTES;
    if (driver && !tin_is_listed(name, "gpkg kmlsuperoverlay"))
        return RANK_RASTER;
    return driver || GDALIdentifyDriverEx(source, GDAL_OF_VECTOR, NULL, NULL) ? RANK_VECTOR
                                                                              : RANK_UNKNOWN;
}

/* A file geodatabase is a folder, and one dataset: it takes the place of its files. */
char **tin_archive_members(const char *archive)
{
    /* After a closing slash, GDAL would not look inside folders. */
    char **members = VSIReadDirRecursive(archive);
    size_t kept = 0;
    for (char **next = members; next && *next; next++) {
        char *member = *next;
        *next = NULL;
        char *folder = strstr(member, ".gdb/");
        if (folder)
            folder[strlen(".gdb")] = '\0';
        if (folder && kept > 0 && strcmp(members[kept - 1], member) == 0)
            CPLFree(member);
        else
            members[kept++] = member;
    }
    return members;
}

const char *tin_archive_find(char **members, const char *name)
{
    const int exact = CSLFindStringCaseSensitive(members, name);
    if (exact >= 0)
        return members[exact];
    const char *found = NULL;
    int count = 0;
    for (; *members; members++) {
        if (strcmp(CPLGetFilename(*members), name) == 0) {
            found = *members;
            count++;
        }
    }
    return count == 1 ? found : NULL;
}

tin_status tin_archive_choose(tin_context *context, const char *path, const tin_location *location,
                              char **members, unsigned kinds, const char **chosen)
{
    member_rank best = RANK_UNKNOWN;
    tin_name_list candidates = {0};
    for (; *members; members++) {
        TIN_TRY(tin_check_cancel(context));
        char source[4096];
        (void)snprintf(source, sizeof source, "%s/%s", location->source, *members);
        const member_rank rank = is_sidecar(*members) ? RANK_NONE : rank_member(source, kinds);
        if (rank < best)
            continue;
        if (rank > best)
            candidates = (tin_name_list){0};
        best = rank;
        *chosen = *members;
        tin_name_list_add(&candidates, *members);
    }
    if (candidates.count == 0)
        return tin_fail(context, TIN_ERROR_INPUT,
                        "%s: the archive holds no raster or layer that GDAL knows; unpack it and "
                        "name the file",
                        path);
    if (candidates.count > 1)
        return tin_fail(context, TIN_ERROR_INPUT,
                        "%s: the archive holds %d datasets (%s); name one with --layer, or as "
                        "%s/NAME",
                        path, candidates.count, candidates.text, location->file);
    return TIN_OK;
}
