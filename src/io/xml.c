#include "io/xml.h"

#include <cpl_vsi.h>
#include <expat.h>
#include <iconv.h>

#include "base/memory.h"
#include "io/gdal_scope.h"

enum { BLOCK_SIZE = 1 << 16, MAX_TAG_SIZE = 1 << 20, REPLACEMENT_CHARACTER = 0xfffd };

typedef struct {
    tin_context *context;
    const char *path;
    const tin_xml_handler *handler;
    XML_Parser parser;
    tin_status status;
    int depth;
    size_t bytes_without_event;
    TIN_ARRAY(char) text;
} xml_parse;

/* Expat may call again after it is stopped. */
static bool is_running(xml_parse *parse)
{
    parse->bytes_without_event = 0;
    return parse->status == TIN_OK;
}

static void continue_unless(xml_parse *parse, tin_status status)
{
    parse->status = status;
    if (status != TIN_OK)
        (void)XML_StopParser(parse->parser, XML_FALSE);
}

static tin_status refuse(const xml_parse *parse, const char *what, int limit)
{
    return tin_fail(parse->context, TIN_ERROR_LIMIT,
                    "%s: line %lu: %s passes the limit of %d; export the file again", parse->path,
                    XML_GetCurrentLineNumber(parse->parser), what, limit);
}

static const char *local_name(const char *name)
{
    const char *colon = strrchr(name, ':');
    return colon ? colon + 1 : name;
}

static void XMLCALL on_start(void *data, const char *name, const char **attributes)
{
    xml_parse *parse = data;
    if (!is_running(parse))
        return;
    parse->text.count = 0;
    if (++parse->depth > TIN_XML_MAX_DEPTH)
        continue_unless(parse, refuse(parse, "the nesting", TIN_XML_MAX_DEPTH));
    else if (parse->handler->start)
        continue_unless(parse,
                        parse->handler->start(parse->handler->data, local_name(name), attributes));
}

static void XMLCALL on_end(void *data, const char *name)
{
    xml_parse *parse = data;
    if (!is_running(parse))
        return;
    parse->depth--;
    tin_status status = TIN_ARRAY_PUSH(parse->context, &parse->text, '\0');
    if (status == TIN_OK && parse->handler->end)
        status = parse->handler->end(parse->handler->data, local_name(name), parse->text.items,
                                     XML_GetCurrentLineNumber(parse->parser));
    parse->text.count = 0;
    continue_unless(parse, status);
}

static tin_status append_text(xml_parse *parse, const char *text, size_t length)
{
    if (parse->text.count + length > TIN_XML_MAX_TEXT)
        return refuse(parse, "the length of a text", TIN_XML_MAX_TEXT);
    TIN_TRY(TIN_ARRAY_RESERVE(parse->context, &parse->text, parse->text.count + length + 1));
    memcpy(parse->text.items + parse->text.count, text, length);
    parse->text.count += length;
    return TIN_OK;
}

static void XMLCALL on_text(void *data, const char *text, int length)
{
    if (is_running(data))
        continue_unless(data, append_text(data, text, (size_t)length));
}

/* Comments and the like: they only show that the parser is getting on. */
static void XMLCALL on_other(void *data, const char *text, int length)
{
    (void)text;
    (void)length;
    (void)is_running(data);
}

static void XMLCALL on_entity(void *data, const char *name, int is_parameter, const char *value,
                              int length, const char *base, const char *system_id,
                              const char *public_id, const char *notation)
{
    (void)is_parameter, (void)value, (void)length, (void)base;
    (void)system_id, (void)public_id, (void)notation;
    xml_parse *parse = data;
    continue_unless(parse, tin_fail(parse->context, TIN_ERROR_INPUT,
                                    "%s: it declares the XML entity '%.40s', and entities are not "
                                    "read; export it without a DOCTYPE",
                                    parse->path, name));
}

/* Expat knows Unicode and Latin-1; iconv supplies the other one-byte code pages. */
static int XMLCALL on_encoding(void *data, const char *name, XML_Encoding *encoding)
{
    (void)data;
    iconv_t converter = iconv_open("UTF-16LE", name);
    if ((intptr_t)converter == -1)
        return XML_STATUS_ERROR;
    for (int byte = 0; byte < 256; byte++) {
        char narrow = (char)byte;
        unsigned char wide[2];
        char *from = &narrow;
        char *to = (char *)wide;
        size_t left = 1;
        size_t room = sizeof wide;
        (void)iconv(converter, &from, &left, &to, &room);
        (void)iconv(converter, NULL, NULL, &to, &room);
        encoding->map[byte] = room == 0 ? wide[0] | wide[1] << 8 : REPLACEMENT_CHARACTER;
    }
    (void)iconv_close(converter);
    return XML_STATUS_OK;
}

static tin_status explain_failure(const xml_parse *parse)
{
    const enum XML_Error error = XML_GetErrorCode(parse->parser);
    if (parse->status != TIN_OK)
        return parse->status;
    return tin_fail(parse->context,
                    error == XML_ERROR_NO_MEMORY ? TIN_ERROR_MEMORY : TIN_ERROR_INPUT,
                    "%s: line %lu: the XML is damaged or truncated (%s); export it again",
                    parse->path, XML_GetCurrentLineNumber(parse->parser), XML_ErrorString(error));
}

static tin_status feed(xml_parse *parse, VSILFILE *file)
{
    XML_SetUserData(parse->parser, parse);
    XML_SetElementHandler(parse->parser, on_start, on_end);
    XML_SetCharacterDataHandler(parse->parser, on_text);
    XML_SetDefaultHandlerExpand(parse->parser, on_other);
    XML_SetEntityDeclHandler(parse->parser, on_entity);
    XML_SetUnknownEncodingHandler(parse->parser, on_encoding, NULL);
    for (size_t size = BLOCK_SIZE; size == BLOCK_SIZE;) {
        void *block = XML_GetBuffer(parse->parser, BLOCK_SIZE);
        if (!block)
            return explain_failure(parse);
        size = VSIFReadL(block, 1, BLOCK_SIZE, file);
        parse->bytes_without_event += size;
        if (XML_ParseBuffer(parse->parser, (int)size, size < BLOCK_SIZE) != XML_STATUS_OK)
            return explain_failure(parse);
        if (parse->bytes_without_event > MAX_TAG_SIZE)
            return refuse(parse, "the length of a tag", MAX_TAG_SIZE);
        TIN_TRY(tin_check_cancel(parse->context));
    }
    return TIN_OK;
}

tin_status tin_xml_parse(tin_context *context, const char *path, const char *source,
                         const tin_xml_handler *handler)
{
    tin_gdal_scope scope;
    tin_gdal_begin(&scope);
    xml_parse parse = {
        .context = context, .path = path, .handler = handler, .parser = XML_ParserCreate(NULL)};
    VSILFILE *file = VSIFOpenL(source, "rb");
    tin_status status;
    if (!file)
        status = tin_fail(context, TIN_ERROR_INPUT, "%s: cannot open it; check the path", path);
    else if (!parse.parser)
        status = tin_fail(context, TIN_ERROR_MEMORY, "out of memory");
    else
        status = feed(&parse, file);
    if (file)
        (void)VSIFCloseL(file);
    XML_ParserFree(parse.parser);
    tin_free(parse.text.items);
    tin_gdal_end(&scope);
    return status;
}

const char *tin_xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(local_name(*attributes), name) == 0)
            return attributes[1];
    return NULL;
}
