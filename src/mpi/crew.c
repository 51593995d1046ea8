/* MPI's default handler ends the job on any error, so no call here needs checking. */
#include "crew.h"

#include <limits.h>
#include <time.h>

/* Added to the counter, it leaves no tile for anyone. */
static const uint64_t PAST_ALL_TILES = UINT64_C(1) << 32;

static void rest(void)
{
    (void)nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
}

static uint64_t change_counter(mpi_crew *crew, MPI_Op operation, uint64_t operand)
{
    uint64_t before;
    pthread_mutex_lock(&crew->lock);
    MPI_Win_lock(MPI_LOCK_EXCLUSIVE, 0, 0, crew->counter);
    MPI_Fetch_and_op(&operand, &before, MPI_UINT64_T, 0, 0, operation, crew->counter);
    MPI_Win_unlock(0, crew->counter);
    pthread_mutex_unlock(&crew->lock);
    return before;
}

/* A blocking call would spin, and take the processor from ranks that still work. */
static void reduce(mpi_crew *crew, void *values, int count, MPI_Datatype type, MPI_Op operation)
{
    MPI_Request request;
    int is_done = 0;
    pthread_mutex_lock(&crew->lock);
    MPI_Iallreduce(MPI_IN_PLACE, values, count, type, operation, MPI_COMM_WORLD, &request);
    while (MPI_Request_get_status(request, &is_done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !is_done)
        rest();
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    pthread_mutex_unlock(&crew->lock);
}

static void call_roll(mpi_crew *crew, bool is_leaving)
{
    int leaving = is_leaving;
    reduce(crew, &leaving, 1, MPI_INT, MPI_SUM);
    crew->has_broken_up = leaving > 0;
}

static void reset_counter(mpi_crew *crew)
{
    if (crew->rank == 0)
        change_counter(crew, MPI_REPLACE, 0);
    reduce(crew, &(int){0}, 1, MPI_INT, MPI_SUM);
}

static uint64_t take_number(void *crew)
{
    return change_counter(crew, MPI_SUM, 1);
}

static int meet(void *data, uint64_t *values, size_t count)
{
    mpi_crew *crew = data;
    call_roll(crew, false);
    if (crew->has_broken_up)
        return 1;
    reduce(crew, values, (int)count, MPI_UINT64_T, MPI_SUM);
    reset_counter(crew);
    return 0;
}

/* On some networks, a one-sided call is answered only while its target is inside MPI. */
static void *attend(void *data)
{
    mpi_crew *crew = data;
    for (bool is_wanted = true; is_wanted;) {
        for (int i = 0; i < 4; i++)
            rest();
        int has_message;
        pthread_mutex_lock(&crew->lock);
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &has_message, MPI_STATUS_IGNORE);
        is_wanted = crew->is_attended;
        pthread_mutex_unlock(&crew->lock);
    }
    return NULL;
}

void mpi_crew_form(mpi_crew *crew)
{
    *crew = (mpi_crew){0};
    crew->hooks = (tin_crew){
        .size = sizeof crew->hooks, .user_data = crew, .take_number = take_number, .meet = meet};
    MPI_Comm_rank(MPI_COMM_WORLD, &crew->rank);
    crew->hooks.leads = crew->rank == 0;
    pthread_mutex_init(&crew->lock, NULL);
    uint64_t *counter;
    MPI_Win_allocate(crew->rank == 0 ? sizeof *counter : 0, sizeof *counter, MPI_INFO_NULL,
                     MPI_COMM_WORLD, &counter, &crew->counter);
    reset_counter(crew);
    /* Without the thread, the others may only wait longer. */
    pthread_mutex_lock(&crew->lock);
    crew->is_attended = crew->rank == 0 && !pthread_create(&crew->attendant, NULL, attend, crew);
    pthread_mutex_unlock(&crew->lock);
}

int mpi_crew_finish(mpi_crew *crew, tin_status status, tin_status *first)
{
    if (!crew->has_broken_up) {
        if (status != TIN_OK)
            change_counter(crew, MPI_SUM, PAST_ALL_TILES);
        call_roll(crew, true);
    }
    /* The least order wins, and brings its status along. */
    enum { CANCELLED_ORDER = INT_MAX / 2 };
    int outcome[2] = {crew->rank + (status == TIN_CANCELLED ? CANCELLED_ORDER : 0), (int)status};
    if (status == TIN_OK)
        outcome[0] = INT_MAX;
    reduce(crew, outcome, 1, MPI_2INT, MPI_MINLOC);
    *first = (tin_status)outcome[1];
    return *first == TIN_OK ? -1 : outcome[0] % CANCELLED_ORDER;
}

void mpi_crew_disband(mpi_crew *crew)
{
    pthread_mutex_lock(&crew->lock);
    const bool was_attended = crew->is_attended;
    crew->is_attended = false;
    pthread_mutex_unlock(&crew->lock);
    if (was_attended)
        pthread_join(crew->attendant, NULL);
    MPI_Win_free(&crew->counter);
    pthread_mutex_destroy(&crew->lock);
}
