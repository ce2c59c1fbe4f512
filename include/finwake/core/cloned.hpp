#pragma once

#include <memory>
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

    Cloned(const Cloned& other) : Cloned(other.object_ ? other.copy_(*other) : nullptr, other.copy_, other.deleter()) {}
    Cloned(Cloned&&) noexcept = default;
    Cloned& operator=(const Cloned& other) { return *this = Cloned(other); }
    Cloned& operator=(Cloned&&) noexcept = default;
    ~Cloned() = default;

    T& operator*() { return *object_; }
    const T& operator*() const { return *object_; }
    T* operator->() { return object_.get(); }
    const T* operator->() const { return object_.get(); }

private:
    using Copy = T* (*)(const T&);
    using Delete = void (*)(T*);

    Cloned(T* object, Copy copy, Delete destroy) : object_(object, destroy), copy_(copy) {}

    [[nodiscard]] Delete deleter() const { return object_.get_deleter(); }

    std::unique_ptr<T, Delete> object_;
    Copy copy_;
};

}  // namespace finwake::detail
