#pragma once

#include <vector>

#include "finwake/algebra/array_math.hpp"
#include "finwake/core/buffer.hpp"

namespace finwake::detail {

/// The generalised conjugate residual method (Eisenstat, Elman and Schultz, 1983). It takes the steps that GMRES does,
/// but keeps the residual at hand and its vectors between calls.
class ConjugateResidual {
public:
    /// Improves `x`, whose residual is `residual`, until that is below `target` or `limit` products have been taken.
    /// `apply(in, out)` is the preconditioned operator. Returns the number of products.
    template <class Apply>
    int improve(const Apply& apply, std::vector<double>& x, std::vector<double>& residual, double target, int limit) {
        int products = 0;
        for (std::size_t kept = 0; products < limit && norm(residual) > target; kept = (kept + 1) % restart) {
            if (kept == directions_.size()) directions_.resize(kept + 1);
            auto& [step, image] = directions_[kept];
            step = residual;
            apply(step, image);
            ++products;
            for (std::size_t k = 0; k < kept; ++k) {
                const double overlap = dot(image, directions_[k].image);
                add_scaled(image, -overlap, directions_[k].image);
                add_scaled(step, -overlap, directions_[k].step);
            }
            const double length = norm(image);
            if (!(length > 0)) break;
            scale(image, 1 / length);
            scale(step, 1 / length);
            const double gain = dot(image, residual);
            add_scaled(x, gain, step);
            add_scaled(residual, -gain, image);
        }
        return products;
    }

private:
    static constexpr std::size_t restart = 80;

    struct Direction {
        std::vector<double> step;
        std::vector<double> image;
    };

    Buffer<Direction> directions_;
};

}  // namespace finwake::detail
