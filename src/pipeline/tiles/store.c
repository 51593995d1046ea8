/* Nothing is flushed to disk: a file that a power cut tears fails its checksum, and is made again.
 */
#include "pipeline/tiles/store.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

/* Where the header's fields start. The checksum covers all that follows it. */
enum { VERSION_AT = 8, CHECKSUM_AT = 12, OPTIONS_AT = 16, CELLS_AT = 24, HEADER_SIZE = 32 };

static const char MAGIC[VERSION_AT] = "TINTILE\n";

static void put_number(uint8_t *bytes, uint64_t number, int width)
{
    for (int i = 0; i < width; i++)
        bytes[i] = (uint8_t)(number >> 8 * i);
}

static uint64_t get_number(const uint8_t *bytes, int width)
{
    uint64_t number = 0;
    for (int i = 0; i < width; i++)
        number |= (uint64_t)bytes[i] << 8 * i;
    return number;
}

static uint64_t checksum(const uint8_t *header, const tin_record *record)
{
    const uLong start = crc32_z(0, header + OPTIONS_AT, HEADER_SIZE - OPTIONS_AT);
    return record->bytes.count > 0 ? crc32_z(start, record->bytes.items, record->bytes.count)
                                   : start;
}

static tin_status refuse_folder(tin_context *context, const tin_store *store, int error)
{
    return tin_fail(context, TIN_ERROR_OUTPUT, "%s: cannot keep tiles there (%s); %s",
                    store->folder, strerror(error),
                    error == ENOSPC || error == EDQUOT
                        ? "free some space, or give --work a folder on another disk"
                        : "give --work a folder that can be written");
}

/* A scratch folder's name follows from the output's, so that the next run finds what a killed one
 * left, and removes it. */
static char *scratch_folder(tin_context *context, const char *output)
{
    const char *slash = strrchr(output, '/');
    const char *name = slash ? slash + 1 : output;
    return tin_format_string(context, "%.*s.%.*s.tiles", (int)(name - output), output,
                             NAME_MAX - 16, name);
}

tin_status tin_store_open(tin_context *context, const char *work, const char *output,
                          tin_store *store)
{
    store->is_scratch = !work;
    store->folder = work ? tin_copy_string(context, work) : scratch_folder(context, output);
    if (!store->folder)
        return TIN_ERROR_MEMORY;
    for (char *slash = store->folder; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        (void)mkdir(store->folder, 0777);
        *slash = '/';
    }
    struct stat facts;
    if ((mkdir(store->folder, 0777) != 0 && errno != EEXIST) || stat(store->folder, &facts) != 0)
        return refuse_folder(context, store, errno);
    return S_ISDIR(facts.st_mode) ? TIN_OK : refuse_folder(context, store, ENOTDIR);
}

static void remove_matching(const char *path, const char *pattern)
{
    DIR *folder = opendir(path);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));)
        if (fnmatch(pattern, entry->d_name, 0) == 0)
            (void)unlinkat(dirfd(folder), entry->d_name, 0);
    (void)closedir(folder);
}

void tin_store_close(tin_store *store, bool is_last_user)
{
    if (store->folder && is_last_user) {
        remove_matching(store->folder, "*-*-*.tile.*.part");
        if (store->is_scratch) {
            remove_matching(store->folder, "*-*-*.tile");
            (void)rmdir(store->folder);
        }
    }
    tin_free(store->folder);
    *store = (tin_store){0};
}

static bool make_path(const tin_store *store, const char *name, const char *suffix,
                      char path[PATH_MAX])
{
    const int length = snprintf(path, PATH_MAX, "%s/%s.tile%s", store->folder, name, suffix);
    errno = ENAMETOOLONG;
    return length > 0 && length < PATH_MAX;
}

/* Other machines may have the same process ids, so the name is only likely to be new. */
static FILE *create_part(const tin_store *store, const char *name, char path[PATH_MAX])
{
    FILE *file = NULL;
    uint64_t tag = (uint64_t)getpid();
    do {
        const double now = tin_seconds();
        tag = TIN_DIGEST(tag, &now);
        char suffix[32];
        (void)snprintf(suffix, sizeof suffix, ".%016" PRIx64 ".part", tag);
        file = make_path(store, name, suffix, path) ? fopen(path, "wbxe") : NULL;
    } while (!file && errno == EEXIST);
    return file;
}

/* Returns 0 or an errno value. */
static int write_and_close(FILE *file, tin_fingerprint fingerprint, const tin_record *record)
{
    uint8_t header[HEADER_SIZE];
    memcpy(header, MAGIC, sizeof MAGIC);
    put_number(header + VERSION_AT, TIN_STORE_VERSION, 4);
    put_number(header + OPTIONS_AT, fingerprint.options, 8);
    put_number(header + CELLS_AT, fingerprint.cells, 8);
    put_number(header + CHECKSUM_AT, checksum(header, record), 4);
    const size_t size = record->bytes.count;
    const bool written = fwrite(header, sizeof header, 1, file) == 1 &&
                         (size == 0 || fwrite(record->bytes.items, size, 1, file) == 1);
    const int error = written ? 0 : errno;
    return fclose(file) != 0 && error == 0 ? errno : error;
}

tin_status tin_store_put(const tin_store *store, const char *name, tin_fingerprint fingerprint,
                         const tin_record *record)
{
    char path[PATH_MAX];
    char part[PATH_MAX];
    FILE *file = make_path(store, name, "", path) ? create_part(store, name, part) : NULL;
    if (!file)
        return refuse_folder(record->context, store, errno);
    int error = write_and_close(file, fingerprint, record);
    /* A run that has finished may have swept the part away. */
    if (error == 0 && rename(part, path) != 0 && errno != ENOENT)
        error = errno;
    if (error == 0)
        return TIN_OK;
    (void)unlink(part);
    return refuse_folder(record->context, store, error);
}

static tin_status read_file(FILE *file, tin_stored *found, tin_fingerprint *fingerprint,
                            tin_record *record)
{
    struct stat facts;
    uint8_t header[HEADER_SIZE];
    if (fstat(fileno(file), &facts) != 0 || facts.st_size < HEADER_SIZE ||
        fread(header, sizeof header, 1, file) != 1 || memcmp(header, MAGIC, sizeof MAGIC) != 0 ||
        get_number(header + VERSION_AT, 4) != TIN_STORE_VERSION)
        return TIN_OK;
    const size_t size = (size_t)facts.st_size - HEADER_SIZE;
    TIN_TRY(TIN_ARRAY_RESERVE(record->context, &record->bytes, size + 1));
    record->bytes.count = fread(record->bytes.items, 1, size, file);
    if (checksum(header, record) != get_number(header + CHECKSUM_AT, 4))
        return TIN_OK;
    *found = TIN_STORED_WHOLE;
    *fingerprint =
        (tin_fingerprint){get_number(header + OPTIONS_AT, 8), get_number(header + CELLS_AT, 8)};
    record->is_reading = true;
    return TIN_OK;
}

tin_status tin_store_get(const tin_store *store, const char *name, tin_stored *found,
                         tin_fingerprint *fingerprint, tin_record *record)
{
    char path[PATH_MAX];
    FILE *file = make_path(store, name, "", path) ? fopen(path, "rbe") : NULL;
    *found = !file && errno == ENOENT ? TIN_STORED_NOTHING : TIN_STORED_UNUSABLE;
    if (!file)
        return TIN_OK;
    const tin_status status = read_file(file, found, fingerprint, record);
    (void)fclose(file);
    return status;
}
