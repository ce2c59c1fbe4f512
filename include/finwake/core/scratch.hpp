#pragma once

#include <utility>

namespace finwake::detail {

/// Owns a workspace on which no result depends. It is made on first use, the only place where `T` need be complete,
/// and it is never copied: a copy makes its own.
template <class T>
class Scratch {
public:
    Scratch() = default;
    Scratch(const Scratch& /*other*/) noexcept {}
    Scratch(Scratch&& other) noexcept : object_(std::exchange(other.object_, nullptr)), destroy_(other.destroy_) {}
    // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): it keeps what it has
    Scratch& operator=(const Scratch& /*other*/) noexcept { return *this; }

    Scratch& operator=(Scratch&& other) noexcept {
        std::swap(object_, other.object_);
        std::swap(destroy_, other.destroy_);
        return *this;
    }

    ~Scratch() {
        if (object_ != nullptr) destroy_(object_);
    }

    T& get() {
        if (object_ == nullptr) {
            object_ = new T;
            destroy_ = [](T* own) { delete own; };
        }
        return *object_;
    }

private:
    T* object_ = nullptr;
    void (*destroy_)(T*) = nullptr;
};

}  // namespace finwake::detail
