#pragma once

#include <cstddef>
#include <vector>

namespace finwake::detail {

/// One equation of a tridiagonal system.
struct TridiagonalRow {
    double before = 0;
    double diagonal = 1;
    double after = 0;
};

/// Thomas's algorithm, without pivoting. The two corner entries are ignored.
inline std::vector<double> solve_tridiagonal(std::vector<TridiagonalRow> rows, std::vector<double> values) {
    for (std::size_t i = 1; i < rows.size(); ++i) {
        const double factor = rows[i].before / rows[i - 1].diagonal;
        rows[i].diagonal -= factor * rows[i - 1].after;
        values[i] -= factor * values[i - 1];
    }
    values.back() /= rows.back().diagonal;
    for (std::size_t i = rows.size() - 1; i-- > 0;) {
        values[i] = (values[i] - rows[i].after * values[i + 1]) / rows[i].diagonal;
    }
    return values;
}

}  // namespace finwake::detail
