#include "fuzz/mesh.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    return fuzz_mesh("/vsimem/fuzz.obj", bytes, size);
}
