/* A reader's messages name the options of a command's main input, such as --crs. A second input has
 * those under other names, or not at all, so its messages are reworded. */
#ifndef TIN_IO_READ_SECOND_INPUT_H
#define TIN_IO_READ_SECOND_INPUT_H

#include "base/context.h"

typedef enum {
    TIN_SECOND_DEM,         /* --against, --like */
    TIN_SECOND_POINTS,      /* of sample */
    TIN_SECOND_CHECKPOINTS, /* --checkpoints */
    TIN_SECOND_LINES        /* --breaklines, --clip */
} tin_second_kind;

typedef struct {
    tin_second_kind kind;
    const char *path;
} tin_second_input;

/* Opening the file goes between the two, and `input` must last as long. */
void tin_second_input_begin(tin_context *context, const tin_second_input *input);

/* Returns `status`. */
tin_status tin_second_input_end(tin_context *context, tin_status status);

#endif
