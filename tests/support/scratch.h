/* A temporary folder for tests that write files. */
#ifndef TIN_TESTS_SCRATCH_H
#define TIN_TESTS_SCRATCH_H

#include "support/testing.h"

/* A test declared with this gets a fresh context as *state, and runs in an empty folder. */
#define scratch_test(test) cmocka_unit_test_setup_teardown(test, enter_scratch, leave_scratch)

int enter_scratch(void **state);
int leave_scratch(void **state);

void write_text_file(const char *path, const char *text);

/* A hash of the file's bytes; 0 if it cannot be opened. */
uint64_t hash_of_file(const char *path);

/* In the working folder, hidden ones included. */
int count_entries(void);
void remove_entries(void);

#endif
