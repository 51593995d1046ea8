#include "two_sat.h"

#include <cstdlib>

#include <minisat/core/Solver.h>

namespace
{

bool solve(const tin_sat_clause *clauses, size_t clause_count, bool *values, int variable_count)
{
    Minisat::Solver solver;
    // MiniSat's polarity is the sign of the literal it tries first: true prefers false.
    for (int variable = 0; variable < variable_count; variable++)
        solver.newVar(Minisat::lbool(!values[variable]));

    Minisat::vec<Minisat::Lit> literals;
    for (size_t index = 0; index < clause_count; index++) {
        literals.clear();
        for (const int32_t literal : clauses[index].literals) {
            if (literal != 0)
                literals.push(Minisat::mkLit(std::abs(literal) - 1, literal < 0));
        }
        if (!solver.addClause(literals))
            return false;
    }
    if (!solver.solve())
        return false;
    for (int variable = 0; variable < variable_count; variable++)
        values[variable] = solver.modelValue(variable) == Minisat::lbool(true);
    return true;
}

} // namespace

tin_sat_outcome tin_sat_solve(const tin_sat_clause *clauses, size_t clause_count, bool *values,
                              size_t variable_count)
{
    try {
        const bool solved = solve(clauses, clause_count, values, static_cast<int>(variable_count));
        return solved ? TIN_SAT_SOLVED : TIN_SAT_IMPOSSIBLE;
    } catch (...) {
        // MiniSat throws for want of memory alone, and what it throws is no std::exception.
        return TIN_SAT_OUT_OF_MEMORY;
    }
}
