#pragma once

#include <array>
#include <charconv>

#include "finwake/core/error.hpp"
#include "finwake/core/last_error.hpp"

namespace finwake {
namespace detail {

// Without streams, so that a message does not depend on the locale.
FINWAKE_COLD FINWAKE_INLINE void MessagePart::append_to(std::string& message) const {
    std::array<char, 32> digits{};
    char* const first = digits.data();
    char* const last = first + digits.size();
    switch (kind_) {
        case Kind::c_string:
            message += value_.text;
            break;
        case Kind::text:
            message += std::string_view(value_.text, static_cast<std::size_t>(whole_));
            break;
        case Kind::real:
            message.append(first, std::to_chars(first, last, value_.number, std::chars_format::general, 6).ptr);
            break;
        case Kind::point:
            message += join("(", value_.point->x(), ", ", value_.point->y(), ", ", value_.point->z(), ")");
            break;
        case Kind::signed_whole:
            message.append(first, std::to_chars(first, last, static_cast<long long>(whole_)).ptr);
            break;
        case Kind::unsigned_whole:
            message.append(first, std::to_chars(first, last, whole_).ptr);
            break;
    }
}

FINWAKE_INLINE std::string join_parts(std::initializer_list<MessagePart> parts) {
    std::string message;
    for (const MessagePart& part : parts) part.append_to(message);
    return message;
}

FINWAKE_INLINE void fail_with(std::initializer_list<MessagePart> parts) { throw Error(join_parts(parts)); }

FINWAKE_INLINE void require_finite(std::string_view quantity, double value) {
    if (!std::isfinite(value)) fail(quantity, " is ", value, "; it must be finite");
}

FINWAKE_INLINE void require_finite(std::string_view quantity, const Vec3& value) {
    if (!is_finite(value)) fail(quantity, " is ", value, "; it must be finite");
}

FINWAKE_INLINE void require_positive(std::string_view quantity, double value) {
    if (!std::isfinite(value) || value <= 0) fail(quantity, " is ", value, "; it must be finite and positive");
}

FINWAKE_INLINE void require_non_negative(std::string_view quantity, double value) {
    if (!std::isfinite(value) || value < 0) fail(quantity, " is ", value, "; it must be finite and not negative");
}

FINWAKE_INLINE void require_at_least(std::string_view quantity, long long value, long long least) {
    if (value < least) fail(quantity, " is ", value, "; it must be at least ", least);
}

}  // namespace detail

FINWAKE_COLD FINWAKE_INLINE Error::Error(const std::string& message) : std::runtime_error(message) {
    detail::LastError::note(message);
}

FINWAKE_COLD FINWAKE_INLINE Error::Error(const char* message) : Error(std::string(message)) {}

}  // namespace finwake
