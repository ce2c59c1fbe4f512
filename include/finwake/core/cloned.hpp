#pragma once

#include <utility>

namespace finwake::detail {

/// Owns an object, and copies it when it is copied. The object's type may derive from `T`, and need be complete only
/// where it is made. Copying never assigns it, so it may hold lambdas.
template <class T>
class Cloned {
public:
    template <class Made = T, class... Arguments>
    static Cloned make(Arguments&&... arguments) {
        return {new Made(std::forward<Arguments>(arguments)...),
                [](const T& other) -> T* { return new Made(static_cast<const Made&>(other)); },
                [](T* own) { delete static_cast<Made*>(own); }};
    }

    Cloned(const Cloned& other) : Cloned(other.object_ ? other.copy_(*other) : nullptr, other.copy_, other.delete_) {}
    Cloned(Cloned&& other) noexcept : Cloned(other.object_, other.copy_, other.delete_) { other.object_ = nullptr; }
    ~Cloned() { delete_(object_); }

    Cloned& operator=(Cloned other) noexcept {
        std::swap(object_, other.object_);
        std::swap(copy_, other.copy_);
        std::swap(delete_, other.delete_);
        return *this;
    }

    T& operator*() { return *object_; }
    const T& operator*() const { return *object_; }
    T* operator->() { return object_; }
    const T* operator->() const { return object_; }

private:
    using Copy = T* (*)(const T&);
    using Delete = void (*)(T*);

    Cloned(T* object, Copy copy, Delete destroy) : object_(object), copy_(copy), delete_(destroy) {}

    T* object_;
    Copy copy_;
    Delete delete_;
};

}  // namespace finwake::detail
