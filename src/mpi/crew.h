/* The ranks of MPI_COMM_WORLD as a tin_crew, led by rank 0. Tiles are numbered off a counter there,
 * which the others reach by one-sided calls, so rank 0 can work on tiles too. */
#ifndef TIN_MPI_CREW_H
#define TIN_MPI_CREW_H

#include <mpi.h>
#include <pthread.h>
#include <stdbool.h>

#include "tinsmith/options.h"

typedef struct {
    tin_crew hooks;
    int rank;
    MPI_Win counter;
    bool has_broken_up; /* a meeting has found that a member's call is over */

    pthread_mutex_t lock; /* one MPI call at a time */
    pthread_t attendant;
    bool is_attended;
} mpi_crew;

/* Every rank calls these three, in this order. The crew must not move. */
void mpi_crew_form(mpi_crew *crew);

/* After the rank's call into the library. Returns the lowest rank whose status is a failure of its
 * own, or else the lowest that was cancelled, or -1; `*first` gets that status. */
int mpi_crew_finish(mpi_crew *crew, tin_status status, tin_status *first);

void mpi_crew_disband(mpi_crew *crew);

#endif
