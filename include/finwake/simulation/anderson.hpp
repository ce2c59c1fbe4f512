#pragma once

#include <vector>

#include "finwake/core/vector.hpp"

namespace finwake::detail {

/// Anderson's acceleration of a fixed-point iteration (J. ACM 12, 1965). It learns what the couplings' estimates leave
/// out: circulation, and the bodies' effect on each other.
class Anderson {
public:
    void restart() {
        kept_ = 0;
        has_last_ = false;
    }

    /// Replaces `result`, which one pass made of an input that was `change` away from it, by the next input.
    void next(Eigen::VectorXd& result, const Eigen::VectorXd& change) {
        if (has_last_) learn(result, change);
        last_ = {result, change};
        has_last_ = true;
        for (std::size_t k = 0; k < kept_; ++k) result -= secants_[k].change.dot(change) * secants_[k].result;
    }

private:
    struct Pair {
        Eigen::VectorXd result;
        Eigen::VectorXd change;
    };

    void learn(const Eigen::VectorXd& result, const Eigen::VectorXd& change) {
        if (kept_ == secants_.size()) secants_.emplace_back();
        for (;;) {
            Pair& secant = secants_[kept_];
            secant.result = result - last_.result;
            secant.change = change - last_.change;
            const double size = secant.change.norm();
            for (std::size_t k = 0; k < kept_; ++k) {
                const double overlap = secants_[k].change.dot(secant.change);
                secant.change -= overlap * secants_[k].change;
                secant.result -= overlap * secants_[k].result;
            }
            const double left = secant.change.norm();
            if (left > 1e-3 * size) {
                secant.change /= left;
                secant.result /= left;
                ++kept_;
                return;
            }
            if (kept_ == 0) return;
            kept_ = 0;  // The newest secant repeats older ones, and is the truer.
        }
    }

    std::vector<Pair> secants_;
    std::size_t kept_ = 0;
    Pair last_;
    bool has_last_ = false;
};

}  // namespace finwake::detail
