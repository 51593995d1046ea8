/* 2-SAT from C, on the system's MiniSat. No exception leaves this interface. */
#ifndef TIN_TWO_SAT_H
#define TIN_TWO_SAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One of the two must hold: v + 1 says that variable v is true, -(v + 1) that it is false, and 0
 * never holds. */
typedef struct {
    int32_t literals[2];
} tin_sat_clause;

typedef enum { TIN_SAT_SOLVED, TIN_SAT_IMPOSSIBLE, TIN_SAT_OUT_OF_MEMORY } tin_sat_outcome;

/* `values` holds the preferred value of each variable, and gets the solution if there is one. Every
 * guess follows the preference, so no other solution departs from it in only some of the same
 * variables. */
tin_sat_outcome tin_sat_solve(const tin_sat_clause *clauses, size_t clause_count, bool *values,
                              size_t variable_count);

#ifdef __cplusplus
}
#endif

#endif
