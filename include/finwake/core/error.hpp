#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <concepts>
#include <stdexcept>
#include <string>
#include <string_view>

#include "finwake/core/last_error.hpp"
#include "finwake/core/vector.hpp"

namespace finwake {

/// What the library throws on bad input or a failed step. The message names the cause.
class Error : public std::runtime_error {
public:
    explicit Error(const std::string& message) : std::runtime_error(message) { detail::LastError::note(message); }
    explicit Error(const char* message) : Error(std::string(message)) {}
};

namespace detail {

// Messages are built without streams, so that they do not depend on the locale.
inline void append(std::string& text, std::string_view part) { text += part; }

inline void append(std::string& text, double number) {
    std::array<char, 32> digits{};
    const auto written =
        std::to_chars(digits.data(), digits.data() + digits.size(), number, std::chars_format::general, 6);
    text.append(digits.data(), written.ptr);
}

template <std::integral Integer>
void append(std::string& text, Integer number) {
    text += std::to_string(number);
}

/// Joins text, numbers and points.
template <class... Parts>
std::string join(const Parts&... parts);

inline void append(std::string& text, const Vec3& point) {
    text += join("(", point.x(), ", ", point.y(), ", ", point.z(), ")");
}

template <class... Parts>
std::string join(const Parts&... parts) {
    std::string text;
    (append(text, parts), ...);
    return text;
}

template <class... Parts>
[[noreturn]] FINWAKE_COLD FINWAKE_NOINLINE void fail(const Parts&... parts) {
    throw Error(join(parts...));
}

inline void require_finite(std::string_view quantity, double value) {
    if (!std::isfinite(value)) fail(quantity, " is ", value, "; it must be finite");
}

inline void require_finite(std::string_view quantity, const Vec3& value) {
    if (!value.allFinite()) fail(quantity, " is ", value, "; it must be finite");
}

inline void require_positive(std::string_view quantity, double value) {
    if (!std::isfinite(value) || value <= 0) fail(quantity, " is ", value, "; it must be finite and positive");
}

inline void require_non_negative(std::string_view quantity, double value) {
    if (!std::isfinite(value) || value < 0) fail(quantity, " is ", value, "; it must be finite and not negative");
}

inline void require_at_least(std::string_view quantity, long long value, long long least) {
    if (value < least) fail(quantity, " is ", value, "; it must be at least ", least);
}

/// Calls `validate()` on a component that has one.
template <class Component>
void validate_if_able(const Component& component) {
    if constexpr (requires { component.validate(); }) component.validate();
}

}  // namespace detail
}  // namespace finwake
