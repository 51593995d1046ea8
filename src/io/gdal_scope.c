#include "io/gdal_scope.h"

#include <stdio.h>
#include <string.h>

#include <cpl_conv.h>
#include <cpl_error.h>
#include <gdal.h>

/* Unless this is off, reading a .gz file leaves an index beside it. */
static const char GZIP_INDEX[] = "CPL_VSIL_GZIP_WRITE_PROPERTIES";

static void keep_first(char kept[TIN_GDAL_MESSAGE_SIZE], const char *message)
{
    if (kept[0] != '\0')
        return;
    /* A copy in memory has a name that means nothing to the user. */
    const char *comma = strstr(message, ", ");
    if (strncmp(message, "/vsimem/", strlen("/vsimem/")) == 0 && comma)
        message = comma + 2;
    (void)snprintf(kept, TIN_GDAL_MESSAGE_SIZE, "%s", message);
    /* It will stand in the middle of a sentence. */
    size_t length = strlen(kept);
    while (length > 0 && strchr(". \r\n", kept[length - 1]))
        kept[--length] = '\0';
}

static void CPL_STDCALL capture(CPLErr severity, CPLErrorNum number, const char *message)
{
    (void)number;
    tin_gdal_scope *scope = CPLGetErrorHandlerUserData();
    if (severity >= CE_Failure) {
        scope->failed = true;
        keep_first(scope->error, message);
    } else if (severity == CE_Warning) {
        keep_first(scope->warning, message);
    }
}

void tin_gdal_begin(tin_gdal_scope *scope)
{
    tin_gdal_clear(scope);
    CPLPushErrorHandlerEx(capture, scope);
    scope->set_options = !CPLGetThreadLocalConfigOption(GZIP_INDEX, NULL);
    if (scope->set_options)
        CPLSetThreadLocalConfigOption(GZIP_INDEX, "NO");
}

void tin_gdal_end(tin_gdal_scope *scope)
{
    if (scope->set_options)
        CPLSetThreadLocalConfigOption(GZIP_INDEX, NULL);
    CPLPopErrorHandler();
}

static void register_drivers(void)
{
    CPLPushErrorHandler(CPLQuietErrorHandler);
    GDALAllRegister();
    CPLPopErrorHandler();
}

void tin_gdal_register(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, register_drivers);
}

void tin_gdal_clear(tin_gdal_scope *scope)
{
    scope->failed = false;
    scope->error[0] = '\0';
    scope->warning[0] = '\0';
}

const char *tin_gdal_reason(const tin_gdal_scope *scope, const char *fallback)
{
    if (scope->error[0] != '\0')
        return scope->error;
    return scope->warning[0] != '\0' ? scope->warning : fallback;
}
