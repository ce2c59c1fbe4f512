#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "finwake/core/config.hpp"

namespace finwake::detail {

/// An array for workspaces. Its elements outlive a smaller size, so they keep their own storage for a later use. It
/// compiles in a fraction of the time that `std::vector` takes for each type of element.
template <class T>
class Buffer {
public:
    Buffer() = default;
    Buffer(Buffer&& other) noexcept { *this = std::move(other); }
    ~Buffer() { delete[] elements_; }

    Buffer& operator=(Buffer&& other) noexcept {
        std::swap(elements_, other.elements_);
        std::swap(size_, other.size_);
        std::swap(capacity_, other.capacity_);
        return *this;
    }

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] T* data() { return elements_; }
    [[nodiscard]] std::span<T> span() { return {elements_, size_}; }
    T& operator[](std::size_t i) { return elements_[i]; }
    const T& operator[](std::size_t i) const { return elements_[i]; }

    void clear() { size_ = 0; }

    /// The elements that it adds may have the values of an earlier use.
    void resize(std::size_t size) {
        if (size > capacity_) grow(size);
        size_ = size;
    }

    /// Resizes, and gives every element its default value.
    FINWAKE_NOINLINE void reset(std::size_t size) {
        resize(size);
        for (std::size_t i = 0; i < size; ++i) elements_[i] = T();
    }

    void push_back(T element) {
        resize(size_ + 1);
        elements_[size_ - 1] = std::move(element);
    }

private:
    FINWAKE_COLD FINWAKE_NOINLINE void grow(std::size_t least) {
        const std::size_t capacity = std::max(least, capacity_ + capacity_ / 2 + 1);
        T* larger = new T[capacity]();
        for (std::size_t i = 0; i < capacity_; ++i) larger[i] = std::move(elements_[i]);
        delete[] std::exchange(elements_, larger);
        capacity_ = capacity;
    }

    T* elements_ = nullptr;
    std::size_t size_ = 0;
    std::size_t capacity_ = 0;
};

}  // namespace finwake::detail
