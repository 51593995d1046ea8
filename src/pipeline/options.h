/* Callers' options, which may be shorter or longer than this release's structs. */
#ifndef TIN_PIPELINE_OPTIONS_H
#define TIN_PIPELINE_OPTIONS_H

#include "base/memory.h"
#include "io/read/input.h"
#include "tinsmith/options.h"

/* Each gives a whole struct, with defaults for what `given` lacks. `given` may be NULL. */
tin_status tin_import_build_options(tin_context *context, const tin_build_options *given,
                                    tin_build_options *options);
tin_status tin_import_output_options(tin_context *context, const tin_output_options *given,
                                     tin_output_options *options);

/* The same, checked and in the readers' form. */
tin_status tin_import_input_options(tin_context *context, const tin_input_options *given,
                                    tin_read_options *options);

#endif
