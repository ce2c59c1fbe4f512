#pragma once

#include <cmath>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <string_view>

#include "finwake/core/error.hpp"

namespace platform {

namespace fw = finwake;

inline void check(bool holds, std::string_view claim) {
    if (!holds) throw std::runtime_error(fw::detail::join("it is not true that ", claim));
}

inline void check_below(std::string_view quantity, double value, double limit) {
    std::printf("    %s is %.3g\n", std::string(quantity).c_str(), value);
    check(std::abs(value) < limit, fw::detail::join(quantity, " is below ", limit));
}

template <class Action>
void check_refused(const Action& action, std::string_view cause) {
    std::string message;
    try {
        action();
    } catch (const fw::Error& error) {
        message = error.what();
    }
    check(message.find(cause) != std::string::npos, fw::detail::join("the error \"", message, "\" says ", cause));
}

}  // namespace platform
