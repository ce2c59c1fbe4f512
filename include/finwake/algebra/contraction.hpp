#pragma once

#include <algorithm>

namespace finwake::detail {

/// What share of an error one correction by a preconditioner leaves. It is taken to grow until it is measured again.
class Contraction {
public:
    [[nodiscard]] double share() const { return share_; }

    /// Whether an error of so many targets may be corrected without a look at what is left.
    [[nodiscard]] bool vouches_for(double error) const {
        constexpr double most_error = 50;
        return error <= most_error && share_ * error <= 0.5;
    }

    /// `measured` is zero if the solve did not iterate. One low measurement is not believed in full.
    void record(double measured) {
        share_ = std::min(1.0, measured > 0 ? std::max(measured, share_ / 2) : share_ * 1.2);
    }

    template <class Archive>
    void archive(Archive& stored) {
        stored(share_);
    }

private:
    double share_ = 1;
};

}  // namespace finwake::detail
