#include "io/machine.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cpl_vsi.h>

static double unclaimed_memory(void)
{
    static const char label[] = "MemAvailable:";
    FILE *file = fopen("/proc/meminfo", "re");
    if (!file)
        return INFINITY;
    double bytes = INFINITY;
    char line[256];
    while (isinf(bytes) && fgets(line, sizeof line, file))
        if (strncmp(line, label, strlen(label)) == 0)
            bytes = 1024.0 * (double)strtoull(line + strlen(label), NULL, 10);
    (void)fclose(file);
    return bytes;
}

double tin_available_memory(void)
{
    const double usable = (double)CPLGetUsablePhysicalRAM();
    return fmin(unclaimed_memory(), usable > 0 ? usable : INFINITY);
}
