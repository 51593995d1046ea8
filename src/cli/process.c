#include "process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "terminal.h"

/* Wrappers such as timeout send one request as two signals, so only a later one means "now". */
enum { INSIST_AFTER_MILLISECONDS = 1000 };

/* A signal handler can reach nothing else. */
static struct {
    _Atomic(tin_context *) context;
    atomic_int number;
    atomic_llong first_millisecond;
} interruption; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

void cli_prepare_process(void)
{
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    /* Read-only, so that writing to a closed stdout still fails. */
    int descriptor = open("/dev/null", O_RDONLY);
    while (descriptor >= 0 && descriptor <= STDERR_FILENO)
        descriptor = open("/dev/null", O_RDONLY);
    if (descriptor >= 0)
        close(descriptor);
}

void cli_pass_on_signal(void)
{
    const int number = atomic_load(&interruption.number);
    if (number == 0)
        return;
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

static void interrupt(int number)
{
    const long long now = (long long)(1e3 * cli_seconds());
    long long first = 0;
    const bool is_first =
        atomic_compare_exchange_strong(&interruption.first_millisecond, &first, now);
    atomic_store(&interruption.number, number);
    tin_context *context = atomic_load(&interruption.context);
    if (context && (is_first || now - first < INSIST_AFTER_MILLISECONDS))
        tin_context_cancel(context);
    else
        cli_pass_on_signal();
}

void cli_cancel_on_signals(tin_context *context)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    atomic_store(&interruption.context, context);
    /* Without SA_RESTART, a read that waits on a pipe gives up too. */
    struct sigaction action = {.sa_handler = interrupt};
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction before;
        /* What nohup ignores stays ignored. */
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(numbers[i], &action, NULL);
    }
}

bool cli_flush_output(void)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return true;
    cli_print_error("cannot print to standard output: %s", strerror(errno));
    return false;
}
