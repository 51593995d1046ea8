#include "support/faulty_disk.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/testing.h"

disk_state disk;

static bool is_chosen_call(void)
{
    return disk.countdown > 0 && --disk.countdown == 0;
}

static int go_wrong(void)
{
    if (disk.fault == KILLS)
        raise(SIGKILL);
    disk.is_full = disk.fault == FILLS_UP;
    errno = ENOSPC;
    return -1;
}

static bool arranging_fails(bool needs_room)
{
    return (needs_room && disk.is_full) || (!disk.counts_only_data && is_chosen_call());
}

static int refuse_link(void)
{
    errno = EPERM;
    return -1;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
int renameat(int from_folder, const char *from, int to_folder, const char *to)
{
    return arranging_fails(false)
               ? go_wrong()
               : (int)syscall(SYS_renameat2, from_folder, from, to_folder, to, 0);
}

int linkat(int from_folder, const char *from, int to_folder, const char *to, int flags)
{
    if (disk.has_no_links)
        return refuse_link();
    return arranging_fails(true)
               ? go_wrong()
               : (int)syscall(SYS_linkat, from_folder, from, to_folder, to, flags);
}

int symlinkat(const char *text, int folder, const char *name)
{
    if (disk.has_no_links)
        return refuse_link();
    return arranging_fails(true) ? go_wrong() : (int)syscall(SYS_symlinkat, text, folder, name);
}

int unlinkat(int folder, const char *name, int flags)
{
    return disk.fault == KILLS && arranging_fails(false)
               ? go_wrong()
               : (int)syscall(SYS_unlinkat, folder, name, flags);
}

int mkdirat(int folder, const char *name, mode_t mode)
{
    return arranging_fails(true) ? go_wrong() : (int)syscall(SYS_mkdirat, folder, name, mode);
}

/* A full disk passes this, so that it cannot make up for a write whose failure went unnoticed. */
int fsync(int file)
{
    (void)file;
    return is_chosen_call() ? go_wrong() : 0;
}

ssize_t pwrite(int file, const void *bytes, size_t size, off_t position)
{
    if (disk.is_full)
        return go_wrong();
    if (!is_chosen_call())
        return syscall(SYS_pwrite64, file, bytes, size, position);
    if (disk.fault == FAILS_ONCE || size < 2)
        return go_wrong();
    const ssize_t written = syscall(SYS_pwrite64, file, bytes, size / 2, position);
    go_wrong();
    return written;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

bool is_killed_at_call(long call, int (*work)(void *data), void *data)
{
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        disk.countdown = call;
        disk.fault = KILLS;
        _exit(work(data));
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(status == 0 || (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL));
    return status != 0;
}
