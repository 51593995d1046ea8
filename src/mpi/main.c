/* tinsmith-mpi: `tinsmith build`, with the tiles shared among MPI ranks. Rank 0 does the talking.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/help.h"
#include "cli/outcome.h"
#include "cli/parse.h"
#include "cli/process.h"
#include "cli/terminal.h"
#include "crew.h"

static const char USAGE[] = "mpirun -n N tinsmith-mpi build INPUT OUTPUT [OPTIONS]";

/* Not an exit code: there is a build to run. */
enum { PROCEED = -1 };

static void print_help(void)
{
    printf("Usage: %s\n\n"
           "Runs 'tinsmith build' in tiles, which the ranks take as they come free, and gives the\n"
           "same mesh. Every rank must see INPUT, and --work or else OUTPUT's folder. --memory\n"
           "and --threads (here 1 by default) are for each rank.\n\n",
           USAGE);
    cli_print_help(&cli_build_command);
}

/* `words` follow the program's name, and end with NULL. */
static int parse(const char **words, cli_arguments *arguments)
{
    const char *first = words[0] ? words[0] : "";
    if (strcmp(first, "--version") == 0) {
        printf("tinsmith-mpi %s\n", tin_version());
        return EXIT_SUCCESS;
    }
    const bool is_build = strcmp(first, "build") == 0;
    if (!is_build && strcmp(first, "--help") != 0 && strcmp(first, "-h") != 0) {
        cli_print_error("usage: %s; the other commands are tinsmith's", USAGE);
        return CLI_EXIT_USAGE;
    }
    if (is_build && !cli_parse(&cli_build_command, words + 1, arguments))
        return CLI_EXIT_USAGE;
    if (is_build && !arguments->help)
        return PROCEED;
    print_help();
    return EXIT_SUCCESS;
}

/* Rank 0 goes first, so that help or a mistake is printed once. */
static int parse_in_turn(const char **words, int rank, cli_arguments *arguments)
{
    int code = rank == 0 ? parse(words, arguments) : PROCEED;
    MPI_Bcast(&code, 1, MPI_INT, 0, MPI_COMM_WORLD);
    if (rank != 0 && code == PROCEED && parse(words, arguments) != PROCEED)
        MPI_Abort(MPI_COMM_WORLD, CLI_EXIT_USAGE);
    return code;
}

static int build(tin_context *context, mpi_crew *crew, cli_arguments *arguments)
{
    cli_terminal terminal = {0};
    if (crew->rank == 0)
        cli_terminal_attach(&terminal, arguments, context);
    tin_context_set_threads(context, cli_given(arguments, "threads") ? arguments->threads : 1);
    arguments->build.crew = &crew->hooks;

    tin_report *report = NULL;
    cli_cancel_on_signals(context);
    const tin_status status = arguments->command->run(context, arguments, &report);
    cli_terminal_clear(&terminal);
    tin_status first;
    const int culprit = mpi_crew_finish(crew, status, &first);
    cli_cancel_on_signals(NULL);

    int code = cli_exit_code(first);
    if (culprit == crew->rank)
        cli_print_failure(context, status);
    else if (crew->rank == 0)
        code = culprit < 0 ? cli_print_report(context, report, arguments) : code;
    tin_report_free(report);
    return code;
}

static int run(cli_arguments *arguments)
{
    tin_context *context = tin_context_create();
    if (!context) {
        cli_print_error("out of memory");
        MPI_Abort(MPI_COMM_WORLD, CLI_EXIT_FAILURE);
    }
    mpi_crew crew;
    mpi_crew_form(&crew);
    const int code = build(context, &crew, arguments);
    mpi_crew_disband(&crew);
    tin_context_free(context);
    return code;
}

int main(int argc, char **argv)
{
    cli_prepare_process();
    int support;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &support);
    if (support < MPI_THREAD_SERIALIZED) {
        cli_print_error("this MPI library allows no threads; use --shard with tinsmith itself");
        MPI_Abort(MPI_COMM_WORLD, CLI_EXIT_FAILURE);
    }
    int rank;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    cli_arguments arguments = {.command = &cli_build_command};
    int code = parse_in_turn((const char **)argv + (argc > 0), rank, &arguments);
    if (code == PROCEED)
        code = run(&arguments);
    const bool printed = cli_flush_output();
    MPI_Finalize();
    cli_pass_on_signal();
    return printed ? code : CLI_EXIT_FAILURE;
}
