#pragma once

#include <vector>

#include "finwake/core/vector.hpp"

namespace finwake::detail {

/// The generalised conjugate residual method (Eisenstat, Elman and Schultz, 1983). It takes the steps that GMRES does,
/// but keeps the residual at hand and its vectors between calls.
class ConjugateResidual {
public:
    /// Improves `x`, whose residual is `residual`, until that is below `target` or `limit` products have been taken.
    /// `apply(in, out)` is the preconditioned operator. Returns the number of products.
    template <class Apply>
    int improve(const Apply& apply, Eigen::VectorXd& x, Eigen::VectorXd& residual, double target, int limit) {
        int products = 0;
        for (std::size_t kept = 0; products < limit && residual.norm() > target; kept = (kept + 1) % restart) {
            if (kept == directions_.size()) directions_.emplace_back();
            auto& [step, image] = directions_[kept];
            step = residual;
            apply(step, image);
            ++products;
            for (std::size_t k = 0; k < kept; ++k) {
                const double overlap = image.dot(directions_[k].image);
                image -= overlap * directions_[k].image;
                step -= overlap * directions_[k].step;
            }
            const double length = image.norm();
            if (!(length > 0)) break;
            image /= length;
            step /= length;
            const double gain = image.dot(residual);
            x += gain * step;
            residual -= gain * image;
        }
        return products;
    }

private:
    static constexpr std::size_t restart = 80;

    struct Direction {
        Eigen::VectorXd step;
        Eigen::VectorXd image;
    };

    std::vector<Direction> directions_;
};

}  // namespace finwake::detail
