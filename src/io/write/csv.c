/* A layer's attributes as CSV. */
#include "io/text.h"
#include "io/write/format.h"

typedef struct {
    const tin_layer *layer;
    tin_sink sink;
} csv_file;

static void write_text(tin_sink *sink, const char *text)
{
    const char *quote = tin_needs_csv_quotes(text) ? "\"" : "";
    tin_sink_print(sink, "%s%s", quote, tin_looks_like_formula(text) ? "'" : "");
    for (; *text; text++) {
        if (*text == '"')
            tin_sink_text(sink, "\"");
        tin_sink_bytes(sink, text, 1);
    }
    tin_sink_text(sink, quote);
}

static tin_status write_row(void *data, const tin_feature *feature)
{
    csv_file *file = data;
    for (size_t i = 0; i < file->layer->field_count; i++) {
        if (file->layer->fields[i].type == TIN_FIELD_TEXT)
            write_text(&file->sink, feature->values[i].text);
        else if (isfinite(feature->values[i].number))
            tin_sink_print(&file->sink, "%g", feature->values[i].number);
        tin_sink_text(&file->sink, i + 1 < file->layer->field_count ? "," : "\n");
    }
    return tin_sink_status(&file->sink);
}

tin_status tin_write_csv(tin_output *output, const tin_format *format, const tin_layer *layers,
                         size_t count)
{
    (void)format;
    (void)count;
    csv_file file = {.layer = layers};
    TIN_TRY(tin_sink_open(output, NULL, &file.sink));
    for (size_t i = 0; i < layers->field_count; i++)
        tin_sink_print(&file.sink, "%s%s", layers->fields[i].name,
                       i + 1 < layers->field_count ? "," : "\n");
    return tin_sink_close(&file.sink,
                          layers->produce(layers, (tin_feature_consumer){write_row, &file}));
}
