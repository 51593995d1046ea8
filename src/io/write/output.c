#include "io/write/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "io/text.h"
#include "io/write/input_files.h"
#include "io/write/names.h"
#include "io/write/sink.h"
#include "io/write/stage.h"

struct tin_output {
    tin_transaction *transaction;
    tin_output *next;
    char *path;
    int folder_length; /* of the path, through its last slash */
    tin_stage stage;
    char *input_prj; /* dem.asc's dem.prj, when the output is dem.shp: it stays, and serves both */
};

struct tin_transaction {
    tin_context *context;
    bool overwrite;
    TIN_ARRAY(char *) inputs;
    tin_output *outputs;
};

static const char *explain(int error)
{
    switch (error) {
    case ENOSPC:
        return "no space left on the disk; free some, or write elsewhere";
    case EDQUOT:
        return "the disk quota is used up; free some space, or write elsewhere";
    case EFBIG:
        return "the file is larger than this disk or account allows; write elsewhere";
    case ENOENT:
        return "its folder does not exist, or takes no files; create it, or write elsewhere";
    case ENOTDIR:
        return "part of its path is a file, not a folder; choose another path";
    case EACCES:
    case EPERM:
    case EROFS:
        return "permission denied; write elsewhere";
    case ENAMETOOLONG:
        return "the name is too long; choose a shorter one";
    default:
        return strerror(error);
    }
}

void tin_output_set_error(const tin_output *output, int error)
{
    tin_set_error(tin_output_context(output), "%s: cannot write: %s", output->path, explain(error));
}

static tin_status check_call(const tin_output *output, int error)
{
    if (!error)
        return TIN_OK;
    tin_output_set_error(output, error);
    return TIN_ERROR_OUTPUT;
}

tin_context *tin_output_context(const tin_output *output)
{
    return output->transaction->context;
}

const char *tin_output_path(const tin_output *output)
{
    return output->path;
}

tin_status tin_transaction_create(tin_context *context, bool overwrite,
                                  tin_transaction **transaction)
{
    *transaction = tin_alloc(context, 1, sizeof **transaction);
    if (!*transaction)
        return TIN_ERROR_MEMORY;
    **transaction = (tin_transaction){.context = context, .overwrite = overwrite};
    return TIN_OK;
}

tin_status tin_transaction_protect(tin_transaction *transaction, const char *input)
{
    if (!input)
        return TIN_OK;
    tin_context *context = transaction->context;
    TIN_TRY(TIN_ARRAY_RESERVE(context, &transaction->inputs, transaction->inputs.count + 1));
    char *copy = tin_copy_string(context, input);
    if (!copy)
        return TIN_ERROR_MEMORY;
    transaction->inputs.items[transaction->inputs.count++] = copy;
    return TIN_OK;
}

/* False if the name would be too long. */
static bool name_file(const tin_output *output, const char *sidecar, char name[NAME_MAX + 1])
{
    const char *main_name = tin_path_name(output->path);
    const bool replaces = sidecar && sidecar[0] == '.';
    const size_t stem = strlen(main_name) - (replaces ? strlen(tin_path_extension(main_name)) : 0);
    const char *ending = sidecar ? sidecar + !replaces : "";
    if (snprintf(name, NAME_MAX + 1, "%.*s%s", (int)stem, main_name, ending) > NAME_MAX)
        return false;
    /* TIN.SHP goes with TIN.DBF, which would else stay behind as a second table. */
    if (replaces && !strpbrk(main_name + stem, "abcdefghijklmnopqrstuvwxyz"))
        for (char *letter = name + stem + 1; *letter; letter++)
            *letter = (char)(*letter - 'a' + 'A');
    return true;
}

static tin_status open_destination(tin_output *output, const char *const *sidecars)
{
    tin_context *context = tin_output_context(output);
    tin_stage *stage = &output->stage;
    if (!name_file(output, NULL, stage->files[stage->file_count++]))
        return check_call(output, ENAMETOOLONG);
    if (!stage->files[0][0])
        return tin_fail(context, TIN_ERROR_USAGE, "'%s' is not a file's name", output->path);
    for (; sidecars && *sidecars && stage->file_count < TIN_STAGE_MAX_FILES; sidecars++)
        stage->file_count += name_file(output, *sidecars, stage->files[stage->file_count]);

    char *folder = tin_format_string(context, "%.*s.", output->folder_length, output->path);
    if (!folder)
        return TIN_ERROR_MEMORY;
    stage->folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const int error = stage->folder < 0 ? errno : 0;
    tin_free(folder);
    return check_call(output, error);
}

static bool share_a_file(const tin_stage *one, const tin_stage *other)
{
    struct stat first;
    struct stat second;
    if (fstat(one->folder, &first) < 0 || fstat(other->folder, &second) < 0 ||
        first.st_dev != second.st_dev || first.st_ino != second.st_ino)
        return false;
    for (int i = 0; i < one->file_count; i++)
        for (int j = 0; j < other->file_count; j++)
            if (strcmp(one->files[i], other->files[j]) == 0)
                return true;
    return false;
}

static const char *input_that_owns(const tin_transaction *transaction, const struct stat *file)
{
    for (size_t i = 0; i < transaction->inputs.count; i++) {
        const char *input = transaction->inputs.items[i];
        if (tin_path_is_file(input, file) || tin_input_uses_file(input, file))
            return input;
    }
    return NULL;
}

static tin_status refuse(const tin_output *output, const char *name, const char *reason)
{
    return tin_fail(tin_output_context(output), TIN_ERROR_OUTPUT, "%.*s%s: %s",
                    output->folder_length, output->path, name, reason);
}

static tin_status leave_prj_to_input(tin_output *output, int file)
{
    tin_stage *stage = &output->stage;
    output->input_prj = tin_format_string(tin_output_context(output), "%.*s%s",
                                          output->folder_length, output->path, stage->files[file]);
    memmove(stage->files[file], stage->files[--stage->file_count], sizeof stage->files[file]);
    return output->input_prj ? TIN_OK : TIN_ERROR_MEMORY;
}

static tin_status check_inputs_are_safe(tin_output *output)
{
    const tin_stage *stage = &output->stage;
    for (int file = stage->file_count - 1; file >= 0; file--) {
        struct stat found;
        if (fstatat(stage->folder, stage->files[file], &found, 0) < 0)
            continue;
        const char *input = input_that_owns(output->transaction, &found);
        if (!input)
            continue;
        if (file == 0 || !tin_has_extension(stage->files[file], "prj"))
            return tin_fail(tin_output_context(output), TIN_ERROR_OUTPUT,
                            "%s: would overwrite the input %s; choose another name", output->path,
                            input);
        TIN_TRY(leave_prj_to_input(output, file));
    }
    return TIN_OK;
}

static tin_status check_existing_files(const tin_output *output)
{
    const tin_stage *stage = &output->stage;
    for (int file = 0; file < stage->file_count; file++) {
        const char *name = stage->files[file];
        struct stat found;
        if (fstatat(stage->folder, name, &found, 0) < 0)
            continue;
        if (!S_ISREG(found.st_mode))
            return refuse(output, name, "is a folder or a device, not a file; choose another name");
        if (!output->transaction->overwrite)
            return refuse(output, name, "already exists; use --overwrite to replace it");
        if (faccessat(stage->folder, name, W_OK, 0) < 0)
            return refuse(output, name, "is read-only; make it writable, or choose another name");
    }
    return TIN_OK;
}

static void warn_of_stage(const tin_output *output, const char *stage_name)
{
    tin_warn(tin_output_context(output), "%s: some of its files are still in the folder %.*s%s",
             output->path, output->folder_length, output->path, stage_name);
}

static tin_status check_output(tin_output *output, const char *const *sidecars)
{
    TIN_TRY(open_destination(output, sidecars));
    for (const tin_output *other = output->transaction->outputs; other != output;
         other = other->next)
        if (share_a_file(&output->stage, &other->stage))
            return tin_fail(tin_output_context(output), TIN_ERROR_USAGE,
                            "%s: is named as an output twice; give each its own name",
                            output->path);
    char kept[TIN_STAGE_NAME_SIZE];
    tin_stage_recover(&output->stage, kept);
    if (kept[0])
        warn_of_stage(output, kept);
    TIN_TRY(check_inputs_are_safe(output));
    TIN_TRY(check_existing_files(output));
    /* Only trying tells whether a folder takes files. */
    TIN_TRY(check_call(output, tin_stage_open(&output->stage)));
    return check_call(output, tin_stage_close(&output->stage));
}

tin_status tin_transaction_add(tin_transaction *transaction, const char *path,
                               const char *const *sidecars, tin_output **output)
{
    tin_output *added = tin_alloc_zeroed(transaction->context, 1, sizeof *added);
    if (!added)
        return TIN_ERROR_MEMORY;
    tin_output **end = &transaction->outputs;
    while (*end)
        end = &(*end)->next;
    *end = *output = added;
    added->transaction = transaction;
    added->stage.folder = -1;
    added->folder_length = (int)(tin_path_name(path) - path);
    added->path = tin_copy_string(transaction->context, path);
    return added->path ? check_output(added, sidecars) : TIN_ERROR_MEMORY;
}

tin_status tin_output_stage(tin_output *output, const char *sidecar, char **staged_path)
{
    *staged_path = NULL;
    char name[NAME_MAX + 1];
    if (!name_file(output, sidecar, name))
        return check_call(output, ENAMETOOLONG);
    if (!output->stage.name[0])
        TIN_TRY(check_call(output, tin_stage_open(&output->stage)));
    *staged_path = tin_format_string(tin_output_context(output), "%.*s%s/new/%s",
                                     output->folder_length, output->path, output->stage.name, name);
    return *staged_path ? TIN_OK : TIN_ERROR_MEMORY;
}

tin_status tin_output_write(tin_output *output, const void *bytes, size_t size)
{
    tin_sink sink;
    TIN_TRY(tin_sink_open(output, NULL, &sink));
    tin_sink_bytes(&sink, bytes, size);
    return tin_sink_close(&sink, TIN_OK);
}

static tin_status check_input_prj_fits(tin_output *output)
{
    if (!output->input_prj)
        return TIN_OK;
    char *staged;
    TIN_TRY(tin_output_stage(output, ".prj", &staged));
    const bool fits = access(staged, F_OK) < 0 || tin_prj_files_agree(staged, output->input_prj);
    tin_free(staged);
    return fits ? TIN_OK
                : refuse(output, tin_path_name(output->input_prj),
                         "belongs to the input and names another CRS; rename the output");
}

static tin_status prepare(tin_output *output)
{
    if (!output->stage.name[0])
        return tin_fail(tin_output_context(output), TIN_ERROR_INTERNAL, "%s: was never written",
                        output->path);
    /* Again, since a file may have appeared during the work. */
    TIN_TRY(check_existing_files(output));
    TIN_TRY(check_input_prj_fits(output));
    return check_call(output, tin_stage_prepare(&output->stage));
}

static tin_status switch_all(tin_transaction *transaction)
{
    for (tin_output *output = transaction->outputs; output; output = output->next)
        TIN_TRY(prepare(output));
    TIN_TRY(tin_check_cancel(transaction->context));
    for (tin_output *output = transaction->outputs; output; output = output->next) {
        const int error = tin_stage_switch(&output->stage);
        if (!error)
            continue;
        for (tin_output *done = transaction->outputs; done != output->next; done = done->next)
            tin_stage_switch_back(&done->stage);
        return check_call(output, error);
    }
    return TIN_OK;
}

static void close_stages(tin_transaction *transaction)
{
    for (tin_output *output = transaction->outputs; output; output = output->next) {
        char name[TIN_STAGE_NAME_SIZE];
        memcpy(name, output->stage.name, sizeof name);
        if (tin_stage_close(&output->stage) != 0)
            warn_of_stage(output, name);
    }
}

tin_status tin_transaction_commit(tin_transaction *transaction)
{
    const tin_status status = switch_all(transaction);
    close_stages(transaction);
    return status;
}

void tin_transaction_free(tin_transaction *transaction)
{
    if (!transaction)
        return;
    close_stages(transaction);
    while (transaction->outputs) {
        tin_output *output = transaction->outputs;
        transaction->outputs = output->next;
        if (output->stage.folder >= 0)
            close(output->stage.folder);
        tin_free(output->path);
        tin_free(output->input_prj);
        tin_free(output);
    }
    for (size_t i = 0; i < transaction->inputs.count; i++)
        tin_free(transaction->inputs.items[i]);
    tin_free(transaction->inputs.items);
    tin_free(transaction);
}
