/* A fuzz target is fuzz_NAME.c, which defines this function, with seeds in corpus/NAME/. */
#ifndef TIN_TESTS_FUZZ_H
#define TIN_TESTS_FUZZ_H

#include <stddef.h>
#include <stdint.h>

/* Aborts on a fault, and returns 0. */
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#endif
