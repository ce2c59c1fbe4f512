#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "finwake/core/cache.hpp"

namespace finwake::detail {

/// An array for workspaces. Its elements outlive a smaller size, so they keep their own storage for a later use. It
/// compiles in a fraction of the time that `std::vector` takes for each type of element.
template <class T>
class Buffer {
public:
    Buffer() = default;
    Buffer(const Buffer& other) : Buffer() { *this = other; }
    Buffer(Buffer&& other) noexcept { *this = std::move(other); }
    ~Buffer() { delete[] elements_; }

    FINWAKE_NOINLINE Buffer& operator=(const Buffer& other) {
        if (this == &other) return *this;
        resize(other.size_);
        for (std::size_t i = 0; i < size_; ++i) elements_[i] = other.elements_[i];
        return *this;
    }

    Buffer& operator=(Buffer&& other) noexcept {
        std::swap(elements_, other.elements_);
        std::swap(size_, other.size_);
        std::swap(capacity_, other.capacity_);
        return *this;
    }

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] T* data() { return elements_; }
    [[nodiscard]] const T* data() const { return elements_; }
    [[nodiscard]] std::span<T> span() { return {elements_, size_}; }
    [[nodiscard]] T* begin() { return elements_; }
    [[nodiscard]] T* end() { return elements_ + size_; }
    [[nodiscard]] const T* begin() const { return elements_; }
    [[nodiscard]] const T* end() const { return elements_ + size_; }
    T& operator[](std::size_t i) { return elements_[i]; }
    const T& operator[](std::size_t i) const { return elements_[i]; }

    void clear() { size_ = 0; }

    void reserve(std::size_t capacity) {
        if (capacity > capacity_) grow(capacity);
    }

    /// The elements that it adds may have the values of an earlier use.
    void resize(std::size_t size) {
        reserve(size);
        size_ = size;
    }

    /// Resizes a large array of numbers that is then written whole. New memory is left for the threads that write it to
    /// touch first.
    FINWAKE_NOINLINE void replace(std::size_t size) {
        if (size > capacity_) {
            *this = Buffer();
            elements_ = new T[size];
            capacity_ = size;
            prefer_huge_pages(elements_, size * sizeof(T));
        }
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
