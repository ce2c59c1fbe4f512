#pragma once

#include <cmath>
#include <concepts>
#include <initializer_list>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

#include "finwake/core/vector.hpp"

namespace finwake {

/// What the library throws on bad input or a failed step. The message names the cause.
class Error : public std::runtime_error {
public:
    explicit Error(const std::string& message);  ///< With its cause in words.
    explicit Error(const char* message);         ///< The same.
};

namespace detail {

/// A view of some text, a number or a point. All messages pass through this one type, so the code that formats them is
/// compiled once.
class MessagePart {
public:
    explicit MessagePart(const char* text) : kind_(Kind::c_string), value_{.text = text} {}
    explicit MessagePart(std::string_view text) : kind_(Kind::text), value_{.text = text.data()}, whole_(text.size()) {}
    explicit MessagePart(double number) : kind_(Kind::real), value_{.number = number} {}
    explicit MessagePart(const Vec3& point) : kind_(Kind::point), value_{.point = &point} {}

    template <std::integral Integer>
    explicit MessagePart(Integer number)
        : kind_(std::is_signed_v<Integer> ? Kind::signed_whole : Kind::unsigned_whole),
          whole_(static_cast<unsigned long long>(number)) {}

    void append_to(std::string& message) const;

private:
    enum class Kind { c_string, text, real, point, signed_whole, unsigned_whole };

    union Value {
        const char* text;
        const Vec3* point;
        double number;
    };

    Kind kind_;
    Value value_{};
    unsigned long long whole_ = 0;  // an integer, or the length of a text
};

std::string join_parts(std::initializer_list<MessagePart> parts);
[[noreturn]] FINWAKE_COLD void fail_with(std::initializer_list<MessagePart> parts);

/// Joins text, numbers and points.
template <class... Parts>
FINWAKE_ALWAYS_INLINE std::string join(const Parts&... parts) {
    return join_parts({MessagePart(parts)...});
}

/// Throws an `Error` with the parts joined.
template <class... Parts>
[[noreturn]] FINWAKE_ALWAYS_INLINE void fail(const Parts&... parts) {
    fail_with({MessagePart(parts)...});
}

void require_finite(std::string_view quantity, double value);

void require_finite(std::string_view quantity, const Vec3& value);

void require_positive(std::string_view quantity, double value);

void require_non_negative(std::string_view quantity, double value);

void require_at_least(std::string_view quantity, long long value, long long least);

/// Calls `validate()` on a component that has one.
template <class Component>
void validate_if_able(const Component& component) {
    if constexpr (requires { component.validate(); }) component.validate();
}

}  // namespace detail
}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/core/error.ipp"
#endif
