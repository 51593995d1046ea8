#include "io/write/stage.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LINK_SIZE = TIN_STAGE_NAME_SIZE + NAME_MAX + 16, NAME_ATTEMPTS = 1000 };

static int error_of(int result)
{
    return result < 0 ? errno : 0;
}

static int unless_missing(int error)
{
    return error == ENOENT ? 0 : error;
}

static bool exists(int folder, const char *name)
{
    struct stat status;
    return fstatat(folder, name, &status, AT_SYMLINK_NOFOLLOW) == 0;
}

static int open_folder(int parent, const char *name)
{
    return openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
}

static DIR *list_folder(int parent, const char *name)
{
    const int folder = open_folder(parent, name);
    DIR *listing = folder < 0 ? NULL : fdopendir(folder);
    if (!listing && folder >= 0)
        close(folder);
    return listing;
}

static void remove_files(int parent, const char *name)
{
    DIR *listing = list_folder(parent, name);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
}

/* A hash stands for the main file's name, which may already be as long as a name can be. */
static size_t name_prefix(const tin_stage *stage, char prefix[TIN_STAGE_NAME_SIZE])
{
    uint32_t hash = 2166136261U;
    for (const char *c = stage->files[0]; *c; c++)
        hash = (hash ^ (unsigned char)*c) * 16777619U;
    return (size_t)snprintf(prefix, TIN_STAGE_NAME_SIZE, ".tinsmith-%08x-", hash);
}

static void link_text(const tin_stage *stage, int file, char text[LINK_SIZE])
{
    (void)snprintf(text, LINK_SIZE, "%s/live/%s", stage->name, stage->files[file]);
}

static bool leads_through_switch(const tin_stage *stage, int file)
{
    char expected[LINK_SIZE];
    char actual[LINK_SIZE] = {0};
    link_text(stage, file, expected);
    return readlinkat(stage->folder, stage->files[file], actual, LINK_SIZE - 1) > 0 &&
           strcmp(actual, expected) == 0;
}

static int replace_by_link(const tin_stage *stage, int file)
{
    char text[LINK_SIZE];
    link_text(stage, file, text);
    if (symlinkat(text, stage->root, "link") < 0)
        return errno;
    return error_of(renameat(stage->root, "link", stage->folder, stage->files[file]));
}

static int settle(const tin_stage *stage)
{
    for (int file = 0; file < stage->file_count; file++) {
        if (!leads_through_switch(stage, file))
            continue;
        char live[LINK_SIZE];
        link_text(stage, file, live);
        int error = error_of(renameat(stage->folder, live, stage->folder, stage->files[file]));
        if (error == ENOENT)
            error = error_of(unlinkat(stage->folder, stage->files[file], 0));
        if (error)
            return error;
    }
    return 0;
}

/* True after a switch without links that stopped half-way. */
static bool holds_only_copy(const tin_stage *stage)
{
    return !exists(stage->root, "live") && exists(stage->old, stage->files[0]) &&
           !exists(stage->folder, stage->files[0]);
}

static void close_folders(tin_stage *stage)
{
    const int folders[] = {stage->new, stage->old, stage->root};
    for (int i = 0; i < 3; i++)
        if (folders[i] >= 0)
            close(folders[i]);
    stage->name[0] = '\0';
}

int tin_stage_close(tin_stage *stage)
{
    if (!stage->name[0])
        return 0;
    const int error = holds_only_copy(stage) ? EBUSY : settle(stage);
    if (!error) {
        remove_files(stage->root, "old");
        remove_files(stage->root, "new");
        remove_files(stage->root, ".");
        unlinkat(stage->root, "old", AT_REMOVEDIR);
        unlinkat(stage->root, "new", AT_REMOVEDIR);
        unlinkat(stage->folder, stage->name, AT_REMOVEDIR);
    }
    close_folders(stage);
    return error;
}

/* A stage is locked for as long as the process that made it lives. */
static int close_if_abandoned(tin_stage *found)
{
    found->root = open_folder(found->folder, found->name);
    found->old = open_folder(found->root, "old");
    found->new = -1;
    if (flock(found->root, LOCK_EX | LOCK_NB) == 0)
        return tin_stage_close(found);
    close_folders(found);
    return 0;
}

void tin_stage_recover(const tin_stage *stage, char kept[TIN_STAGE_NAME_SIZE])
{
    kept[0] = '\0';
    DIR *listing = list_folder(stage->folder, ".");
    if (!listing)
        return;
    char prefix[TIN_STAGE_NAME_SIZE];
    const size_t prefix_length = name_prefix(stage, prefix);
    for (const struct dirent *entry; (entry = readdir(listing));) {
        const size_t size = strlen(entry->d_name) + 1;
        if (size > TIN_STAGE_NAME_SIZE || strncmp(entry->d_name, prefix, prefix_length) != 0)
            continue;
        tin_stage found = *stage;
        memcpy(found.name, entry->d_name, size);
        if (close_if_abandoned(&found) != 0)
            memcpy(kept, entry->d_name, size);
    }
    closedir(listing);
}

static int make_root(tin_stage *stage)
{
    const size_t length = name_prefix(stage, stage->name);
    int error = EEXIST;
    for (int attempt = 0; error == EEXIST && attempt < NAME_ATTEMPTS; attempt++) {
        (void)snprintf(stage->name + length, TIN_STAGE_NAME_SIZE - length, "%d-%d", (int)getpid(),
                       attempt);
        error = error_of(mkdirat(stage->folder, stage->name, 0777));
    }
    return error;
}

static int make_folder(int parent, const char *name, int *folder)
{
    if (mkdirat(parent, name, 0777) < 0)
        return errno;
    *folder = open_folder(parent, name);
    return error_of(*folder);
}

int tin_stage_open(tin_stage *stage)
{
    stage->root = stage->old = stage->new = -1;
    stage->linked = stage->old_moved_out = false;
    int error = make_root(stage);
    if (error) {
        stage->name[0] = '\0';
        return error;
    }
    stage->root = open_folder(stage->folder, stage->name);
    error = error_of(stage->root);
    if (!error) {
        flock(stage->root, LOCK_EX | LOCK_NB);
        error = make_folder(stage->root, "new", &stage->new);
    }
    if (!error)
        error = make_folder(stage->root, "old", &stage->old);
    if (error)
        tin_stage_close(stage);
    return error;
}

/* Network and copy-on-write file systems may report a full disk only here. */
static int finish_file(const tin_stage *stage, const char *name)
{
    const int file = openat(stage->new, name, O_RDWR | O_CLOEXEC);
    if (file < 0)
        return errno;
    struct stat previous;
    if (fstatat(stage->folder, name, &previous, 0) == 0)
        fchmod(file, previous.st_mode & 0777);
    const int error = error_of(fsync(file));
    close(file);
    return error == EINVAL || error == ENOTSUP ? 0 : error;
}

static bool link_old_files(const tin_stage *stage)
{
    /* Both turns of the switch are made now, so that neither needs room on the disk. */
    if (symlinkat("new", stage->root, "to-new") < 0 ||
        symlinkat("old", stage->root, "to-old") < 0 || symlinkat("old", stage->root, "live") < 0)
        return false;
    for (int file = 0; file < stage->file_count; file++) {
        const char *name = stage->files[file];
        if (linkat(stage->folder, name, stage->old, name, AT_SYMLINK_FOLLOW) < 0 &&
            errno != ENOENT) {
            remove_files(stage->root, "old");
            unlinkat(stage->root, "live", 0);
            return false;
        }
    }
    return true;
}

int tin_stage_prepare(tin_stage *stage)
{
    int error = finish_file(stage, stage->files[0]);
    for (int file = 1; !error && file < stage->file_count; file++)
        error = unless_missing(finish_file(stage, stage->files[file]));
    stage->linked = !error && link_old_files(stage);
    for (int file = 0; stage->linked && !error && file < stage->file_count; file++) {
        const char *name = stage->files[file];
        if (exists(stage->new, name) || exists(stage->old, name))
            error = replace_by_link(stage, file);
    }
    return error;
}

static int move_files(const tin_stage *stage, int from, int to)
{
    const bool arriving = to == stage->folder;
    int error = 0;
    for (int i = 0; !error && i < stage->file_count; i++) {
        const char *name = stage->files[arriving ? stage->file_count - 1 - i : i];
        error = unless_missing(error_of(renameat(from, name, to, name)));
    }
    return error;
}

int tin_stage_switch(tin_stage *stage)
{
    if (stage->linked)
        return error_of(renameat(stage->root, "to-new", stage->root, "live"));
    const int error = move_files(stage, stage->folder, stage->old);
    if (error)
        return error;
    stage->old_moved_out = true;
    return move_files(stage, stage->new, stage->folder);
}

int tin_stage_switch_back(tin_stage *stage)
{
    if (stage->linked)
        return error_of(renameat(stage->root, "to-old", stage->root, "live"));
    const int error = stage->old_moved_out ? move_files(stage, stage->folder, stage->new) : 0;
    return error ? error : move_files(stage, stage->old, stage->folder);
}
