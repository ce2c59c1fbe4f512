#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "finwake/core/error.hpp"

namespace finwake {

/// Writes state to bytes, or reads it back, through one function: a type with state offers
/// `void archive(Archive& stored) { stored(a, b, c); }`. It takes numbers, enums, fixed-size Eigen types, arrays and
/// vectors of those, and types with their own `archive`. Every number is stored as 8 bytes, little-endian.
class Archive {
public:
    /// An archive to write to.
    Archive() = default;
    /// An archive to read from.
    explicit Archive(std::string bytes) : bytes_(std::move(bytes)), reading_(true) {}

    /// Writes the values, or overwrites them with what was stored.
    template <class... Values>
    void operator()(Values&... values) {
        (exchange(values), ...);
    }

    /// Whether values are being read.
    [[nodiscard]] bool reading() const { return reading_; }
    /// What has been written.
    [[nodiscard]] const std::string& bytes() const { return bytes_; }
    /// The bytes that are still to be read.
    [[nodiscard]] std::size_t unread() const { return bytes_.size() - next_; }

private:
    void exchange_word(std::uint64_t& word) {
        if (!reading_) {
            for (unsigned byte = 0; byte < 8; ++byte) bytes_.push_back(static_cast<char>(word >> (8 * byte)));
            return;
        }
        if (unread() < 8) detail::fail("the stored state ends too early");
        word = 0;
        for (unsigned byte = 0; byte < 8; ++byte)
            word |= std::uint64_t{static_cast<unsigned char>(bytes_[next_++])} << (8 * byte);
    }

    template <class Value>
    void exchange(Value& value) {
        if constexpr (std::is_floating_point_v<Value>) {
            auto word = std::bit_cast<std::uint64_t>(static_cast<double>(value));
            exchange_word(word);
            value = static_cast<Value>(std::bit_cast<double>(word));
        } else if constexpr (std::is_integral_v<Value> || std::is_enum_v<Value>) {
            auto word = static_cast<std::uint64_t>(value);
            exchange_word(word);
            value = static_cast<Value>(word);
        } else if constexpr (requires { value.archive(*this); }) {
            value.archive(*this);
        } else if constexpr (requires { Value::SizeAtCompileTime; }) {
            static_assert(Value::SizeAtCompileTime > 0, "finwake: an Archive takes only fixed-size Eigen types");
            for (Eigen::Index i = 0; i < value.size(); ++i) exchange(value.data()[i]);
        } else {
            if constexpr (requires { value.push_back(value.front()); }) exchange_size(value);
            for (auto& element : value) exchange(element);
        }
    }

    template <class Element>
    void exchange_size(std::vector<Element>& values) {
        std::uint64_t size = values.size();
        exchange_word(size);
        if (!reading_) return;
        if (size > unread() / 8) detail::fail("the stored state counts ", size, " values, more than it holds");
        if constexpr (requires { Element::Zero(); }) {
            values.resize(size, Element::Zero());
        } else {
            values.resize(size);
        }
    }

    std::string bytes_;
    std::size_t next_ = 0;
    bool reading_ = false;
};

}  // namespace finwake
