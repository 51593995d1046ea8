/* What GDAL knows about the files that make up an input. */
#ifndef TIN_IO_WRITE_INPUT_FILES_H
#define TIN_IO_WRITE_INPUT_FILES_H

#include <stdbool.h>
#include <sys/stat.h>

/* Whether a path leads to this file, by whatever name or link. */
bool tin_path_is_file(const char *path, const struct stat *file);

/* Whether the file is one of the input's sidecars or sources. */
bool tin_input_uses_file(const char *input, const struct stat *file);

/* Whether two .prj files name the same CRS. */
bool tin_prj_files_agree(const char *one, const char *other);

#endif
