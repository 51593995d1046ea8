/* Stands in for libFuzzer in the tests: runs a target on every prefix of each file in a folder. */
#include <dirent.h>
#include <limits.h>
#include <stdio.h>

#include "fuzz/fuzz.h"
#include "support/testing.h"

static const char *folder;

static void replay_file(const char *name)
{
    static uint8_t bytes[1 << 16];
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    assert_true(size < sizeof bytes);
    for (size_t length = 0; length <= size; length++)
        LLVMFuzzerTestOneInput(bytes, length);
}

static void the_corpus_does_no_harm(void **state)
{
    (void)state;
    DIR *listing = opendir(folder);
    int count = 0;
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        if (entry->d_name[0] == '.')
            continue;
        replay_file(entry->d_name);
        count++;
    }
    if (listing)
        closedir(listing);
    assert_true(count > 0);
}

int main(int count, char **arguments)
{
    folder = count > 1 ? arguments[1] : "";
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_corpus_does_no_harm)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
