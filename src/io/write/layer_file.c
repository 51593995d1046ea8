#include "io/write/layer_file.h"

#include "io/write/format.h"
#include "io/write/names.h"

tin_status tin_layer_file_add(tin_context *context, tin_transaction *transaction, const char *path,
                              tin_shape_kind shape, tin_layer_file *file)
{
    if (!path)
        return tin_fail(context, TIN_ERROR_USAGE, "the output's path is NULL");
    TIN_TRY(tin_format_for_layer(context, path, shape == TIN_SHAPE_POINT, &file->format));
    return tin_transaction_add(transaction, path, file->format->sidecars, &file->output);
}

tin_status tin_layer_file_write(const tin_layer_file *file, tin_layer layer)
{
    char name[TIN_NAME_SIZE];
    tin_name_from_path(tin_output_path(file->output), name);
    layer.name = name;
    return file->format->write_layers(file->output, file->format, &layer, 1);
}
