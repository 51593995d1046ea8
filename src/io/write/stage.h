/* Replaces a set of files in one folder in a single step, even if the process is killed.
 *
 * New files are written in a hidden folder, the stage. No system call renames several files, so
 * each destination first becomes a symbolic link that leads through one switch:
 *
 *     tin.shp -> STAGE/live/tin.shp        STAGE/live -> old    hard links to the previous files
 *     tin.dbf -> STAGE/live/tin.dbf                  or new
 *
 * Turning the switch changes them all, and settling puts real files back in the links' place. At
 * every moment the names show all the old files or all the new ones. On a file system without links
 * the main file leaves first and arrives last, so a mixed set cannot be opened.
 *
 * Functions return 0 or an errno value, and allocate nothing. */
#ifndef TIN_IO_WRITE_STAGE_H
#define TIN_IO_WRITE_STAGE_H

#include <limits.h>
#include <stdbool.h>

enum { TIN_STAGE_MAX_FILES = 16, TIN_STAGE_NAME_SIZE = 48 };

typedef struct {
    /* Set by the caller. */
    int folder;                                    /* the destination, open */
    char files[TIN_STAGE_MAX_FILES][NAME_MAX + 1]; /* the main file first */
    int file_count;

    char name[TIN_STAGE_NAME_SIZE]; /* empty while there is no stage */
    int root, old, new;
    bool linked, old_moved_out;
} tin_stage;

/* Settles and removes the stages that killed runs left for the same main file. One that holds the
 * only copy of previous files stays, and its name goes to `kept`, which is otherwise empty. */
void tin_stage_recover(const tin_stage *stage, char kept[TIN_STAGE_NAME_SIZE]);

/* Makes the stage. The new files belong in its folder "new". */
int tin_stage_open(tin_stage *stage);

/* Makes the new files durable and gets ready to switch. The destination reads as before. */
int tin_stage_prepare(tin_stage *stage);

int tin_stage_switch(tin_stage *stage);

/* Undoes a switch, also one that failed or was never made. */
int tin_stage_switch_back(tin_stage *stage);

/* Settles and removes the stage. After a failure it stays, since the files may still be in it. */
int tin_stage_close(tin_stage *stage);

#endif
