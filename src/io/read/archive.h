/* Which member of a zip or tar file holds the terrain. These run inside a GDAL scope. */
#ifndef TIN_IO_READ_ARCHIVE_H
#define TIN_IO_READ_ARCHIVE_H

#include "io/read/location.h"

/* What GDAL needs before the name to look inside, up to the opening brace; NULL for no archive. */
const char *tin_archive_prefix(const char *source);

/* Release the list with CSLDestroy. */
char **tin_archive_members(const char *archive);

/* The member with this path, else the only one with this file name, else NULL. */
const char *tin_archive_find(char **members, const char *name);

/* The likeliest member of the archive at location->source; it fails if several are as likely. */
tin_status tin_archive_choose(tin_context *context, const char *path, const tin_location *location,
                              char **members, unsigned kinds, const char **chosen);

#endif
