/* A disk that goes wrong at a chosen call. Linking faulty_disk.c replaces the C library's calls. */
#ifndef TIN_TESTS_FAULTY_DISK_H
#define TIN_TESTS_FAULTY_DISK_H

#include <stdbool.h>

typedef enum {
    FAILS_ONCE,
    FILLS_UP, /* half of a write fits, and after that nothing that needs room */
    KILLS,    /* after half of a write */
} disk_fault;

typedef struct {
    long countdown; /* the call that brings it to zero goes wrong */
    disk_fault fault;
    bool counts_only_data; /* and not the calls that arrange folders */
    bool has_no_links;     /* as on a FAT disk */
    bool is_full;
} disk_state;

extern disk_state disk;

/* Runs `work` in a child process, and tells whether that died at the call. */
bool is_killed_at_call(long call, int (*work)(void *data), void *data);

#endif
