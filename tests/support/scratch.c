#include "support/scratch.h"

#include <dirent.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char previous_folder[PATH_MAX];
static char scratch_folder[PATH_MAX];

int enter_scratch(void **state)
{
    const char *parent = getenv("TMPDIR");
    snprintf(scratch_folder, PATH_MAX, "%s/tinsmith-test-XXXXXX", parent ? parent : P_tmpdir);
    if (!getcwd(previous_folder, PATH_MAX) || !mkdtemp(scratch_folder) || chdir(scratch_folder) < 0)
        return -1;
    return create_context(state);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    return place->level > 0 ? remove(path) : 0;
}

void remove_entries(void)
{
    assert_int_equal(nftw(scratch_folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

int leave_scratch(void **state)
{
    remove_entries();
    return chdir(previous_folder) < 0 || rmdir(scratch_folder) < 0 ? -1 : free_context(state);
}

void write_text_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_true(fputs(text, file) >= 0);
    assert_int_equal(fclose(file), 0);
}

uint64_t hash_of_file(const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return 0;
    uint64_t hash = 14695981039346656037U;
    for (int byte; (byte = getc(file)) != EOF;)
        hash = (hash ^ (uint64_t)byte) * 1099511628211U;
    fclose(file);
    return hash;
}

int count_entries(void)
{
    DIR *listing = opendir(".");
    if (!listing)
        return -1;
    int count = -2; /* "." and ".." */
    while (readdir(listing))
        count++;
    closedir(listing);
    return count;
}
