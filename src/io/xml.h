/* Streams an XML file through Expat. Entity declarations are refused and nothing is fetched. */
#ifndef TIN_IO_XML_H
#define TIN_IO_XML_H

#include "base/context.h"

enum { TIN_XML_MAX_DEPTH = 256, TIN_XML_MAX_TEXT = 64 << 20 };

/* Names come without their namespace prefix, and all text is UTF-8, valid during the call. `text`
 * is what stands between the end tag and the tag before it. A failure ends the parse. */
typedef struct {
    tin_status (*start)(void *data, const char *name, const char **attributes);
    tin_status (*end)(void *data, const char *name, const char *text, unsigned long line);
    void *data;
} tin_xml_handler;

/* `source` is a path for GDAL's virtual files, and `path` its name in messages. */
tin_status tin_xml_parse(tin_context *context, const char *path, const char *source,
                         const tin_xml_handler *handler);

/* NULL if it is absent. */
const char *tin_xml_attribute(const char **attributes, const char *name);

#endif
