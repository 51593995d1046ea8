// NOLINTNEXTLINE: the C library's name, which GDAL's VSIStatBufL needs
#define _LARGEFILE64_SOURCE

#include "io/read/location.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cpl_string.h>
#include <cpl_vsi.h>

#include "io/gdal_scope.h"
#include "io/read/archive.h"
#include "io/text.h"

enum { MAX_MEMBERS = 10000, MAX_NESTING = 3 };

static const char LAYER_MARK[] = "|layername=";
static const char GZIP_PREFIX[] = "/vsigzip/";

void tin_name_list_add(tin_name_list *list, const char *name)
{
    const size_t used = strlen(list->text);
    const size_t room = sizeof list->text - used;
    if (room > 140)
        (void)snprintf(list->text + used, room, "%s%.120s", list->count ? ", " : "", name);
    else if (strcmp(list->text + used - 3, "...") != 0)
        (void)snprintf(list->text + used, room, ", ...");
    list->count++;
}

tin_source_kind tin_source_kind_of(const char *source)
{
    VSIStatBufL status;
    if (VSIStatExL(source, &status, VSI_STAT_EXISTS_FLAG | VSI_STAT_NATURE_FLAG) != 0)
        return TIN_SOURCE_ABSENT;
    return VSI_ISDIR(status.st_mode) ? TIN_SOURCE_FOLDER : TIN_SOURCE_FILE;
}

bool tin_location_has_extension(const tin_location *location, const char *list)
{
    const char *source = location->source;
    return tin_has_extension(tin_has_extension(source, "gz") ? CPLGetBasename(source) : source,
                             list);
}

const char *tin_location_packed_source(const tin_location *location)
{
    return location->source +
           (STARTS_WITH(location->source, GZIP_PREFIX) ? strlen(GZIP_PREFIX) : 0);
}

static tin_status replace(tin_context *context, char **text, const char *before, const char *middle,
                          const char *after)
{
    char *joined = tin_format_string(context, "%s%s%s", before, middle, after);
    if (!joined)
        return TIN_ERROR_MEMORY;
    tin_free(*text);
    *text = joined;
    return TIN_OK;
}

/* Such as NETCDF:"a.nc":z or /vsizip/a.zip/b.tif, which only GDAL can judge. */
static bool is_gdal_name(const char *path)
{
    const size_t prefix = strcspn(path, ":/.");
    return STARTS_WITH(path, "/vsi") || (prefix > 1 && path[prefix] == ':');
}

/* Whether the path leads through a file, as "a.zip/b.dem" does; then the rest is the member. */
static tin_status split_member(tin_context *context, tin_location *location)
{
    char *file = location->file;
    for (char *slash = strchr(file, '/'); slash; slash = strchr(slash + 1, '/')) {
        struct stat status;
        *slash = '\0';
        if (stat(file, &status) == 0 && S_ISREG(status.st_mode))
            return replace(context, &location->member, "", slash + 1, "");
        *slash = '/';
    }
    return TIN_OK;
}

static tin_status check_file(tin_context *context, const char *path, tin_location *location)
{
    struct stat status;
    if (stat(location->file, &status) != 0 && errno == ENOTDIR)
        TIN_TRY(split_member(context, location));
    if (stat(location->file, &status) != 0 || access(location->file, R_OK) != 0) {
        if (errno == ENOENT && is_gdal_name(location->file))
            return TIN_OK;
        return tin_fail(context, TIN_ERROR_INPUT, "%s: %s; check the path", path,
                        errno == ENOENT ? "no such file" : strerror(errno));
    }
    if (!S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode))
        return tin_fail(context, TIN_ERROR_INPUT,
                        "%s: it is a pipe or a device; save the data as a file first", path);
    if (S_ISREG(status.st_mode) && status.st_size == 0)
        return tin_fail(context, TIN_ERROR_INPUT, "%s: the file is empty; get it again", path);
    return TIN_OK;
}

static bool is_gzipped(const char *source)
{
    unsigned char magic[3] = {0};
    VSILFILE *file = VSIFOpenL(source, "rb");
    if (file) {
        (void)VSIFReadL(magic, 1, sizeof magic, file);
        (void)VSIFCloseL(file);
    }
    return memcmp(magic, "\x1f\x8b\x08", sizeof magic) == 0;
}

static tin_status choose_member(tin_context *context, const char *path, char **members,
                                unsigned kinds, tin_location *location)
{
    const char *chosen = location->layer ? tin_archive_find(members, location->layer) : NULL;
    if (chosen) {
        tin_free(location->layer);
        location->layer = NULL;
    } else {
        TIN_TRY(tin_archive_choose(context, path, location, members, kinds, &chosen));
    }
    return replace(context, &location->member, "", chosen, "");
}

static tin_status enter_archive(tin_context *context, const char *path, unsigned kinds,
                                bool is_member_named, tin_location *location)
{
    TIN_TRY(replace(context, &location->source, tin_archive_prefix(location->source),
                    location->source, "}"));
    char **members = tin_archive_members(location->source);
    tin_status status = TIN_OK;
    if (!members || !*members)
        status = tin_fail(context, TIN_ERROR_INPUT,
                          "%s: the archive is empty, damaged or truncated; get it again", path);
    else if (is_member_named && CSLFindStringCaseSensitive(members, location->member) < 0)
        status = tin_fail(context, TIN_ERROR_INPUT,
                          "%s: the archive has no such member; check the name", path);
    else if (!is_member_named && CSLCount(members) > MAX_MEMBERS)
        status = tin_fail(context, TIN_ERROR_LIMIT,
                          "%s: the archive has more than %d members; name one as %s/NAME", path,
                          MAX_MEMBERS, location->file);
    else if (!is_member_named)
        status = choose_member(context, path, members, kinds, location);
    CSLDestroy(members);
    TIN_TRY(status);
    return replace(context, &location->source, location->source, "/", location->member);
}

static tin_status unwrap(tin_context *context, const char *path, unsigned kinds,
                         tin_location *location)
{
    if (location->member && !tin_archive_prefix(location->source))
        return tin_fail(context, TIN_ERROR_INPUT, "%s: no such file; check the path", path);
    for (int depth = 0; tin_archive_prefix(location->source); depth++) {
        if (depth == MAX_NESTING)
            return tin_fail(context, TIN_ERROR_LIMIT,
                            "%s: archives are nested more than %d deep; unpack it first", path,
                            MAX_NESTING);
        tin_gdal_register();
        TIN_TRY(enter_archive(context, path, kinds, depth == 0 && location->member, location));
    }
    if (is_gzipped(location->source))
        return replace(context, &location->source, GZIP_PREFIX, location->source, "");
    return TIN_OK;
}

tin_status tin_location_find(tin_context *context, const char *path, const char *layer,
                             unsigned kinds, tin_location *location)
{
    TIN_TRY(replace(context, &location->file, "", path, ""));
    char *mark = access(path, F_OK) == 0 ? NULL : strstr(location->file, LAYER_MARK);
    if (mark) {
        *mark = '\0';
        layer = layer ? layer : mark + strlen(LAYER_MARK);
    }
    if (layer)
        TIN_TRY(replace(context, &location->layer, "", layer, ""));
    TIN_TRY(check_file(context, path, location));
    TIN_TRY(replace(context, &location->source, "", location->file, ""));
    return access(location->file, F_OK) == 0 ? unwrap(context, path, kinds, location) : TIN_OK;
}

void tin_location_free(tin_location *location)
{
    tin_free(location->file);
    tin_free(location->source);
    tin_free(location->member);
    tin_free(location->layer);
    *location = (tin_location){0};
}
