/* The parts of a path, and the name that a layer or a surface takes from its file. */
#ifndef TIN_IO_WRITE_NAMES_H
#define TIN_IO_WRITE_NAMES_H

enum { TIN_NAME_SIZE = 256 };

/* What follows the last slash. */
const char *tin_path_name(const char *path);

/* The name's extension, with its dot; else the empty end of the path. */
const char *tin_path_extension(const char *path);

/* The name without its extension, as printable UTF-8. Never empty. */
void tin_name_from_path(const char *path, char name[TIN_NAME_SIZE]);

#endif
