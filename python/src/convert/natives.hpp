#pragma once

#include <nanobind/nanobind.h>

#include <memory>
#include <string>
#include <thread>
#include <utility>

#include "convert/plain.hpp"

// The library's objects that Python holds whole. A wrapper in the package has each as its `_native`.
namespace finwake::python {

/// What errors call the type. Only those that have one are held.
template <class T>
inline constexpr const char* native_name = nullptr;

template <class T>
concept Native = (native_name<T> != nullptr);

inline nb::object native_of(nb::handle value) { return nb::getattr(value, "_native", value); }

/// One that never changes, and is cheap to copy.
template <Native T>
struct Convert<T> {
    static T read(nb::handle value, const std::string& name) {
        const nb::object native = native_of(value);
        if (!nb::isinstance<T>(native)) refuse_type(value, name, join("a ", native_name<T>));
        return nb::cast<const T&>(native);
    }
    static nb::object write(const T& value) { return nb::cast(value, nb::rv_policy::copy); }
};

enum class Use { look, change };

/// Keeps a second call out of an object that is at work: one from a callback, or from another thread. The GIL guards
/// its members.
class Turn {
    enum class State { idle, working, showing };

public:
    /// The object is at work while this lives.
    class Taken {
    public:
        Taken(Turn& turn, Use use, const char* what) : turn_(turn), before_(turn.state_) {
            if (before_ != State::idle && turn.owner_ != std::this_thread::get_id())
                fail("the ", what, " is in use by another thread; give each thread its own");
            if (before_ == State::working)
                fail("the ", what,
                     " is in the middle of a call, and a callback cannot use it; an on_step observer can");
            if (before_ == State::showing && use == Use::change)
                fail("the ", what, " is running; an observer can look at it or copy it, but cannot advance or load it");
            turn.state_ = State::working;
            turn.owner_ = std::this_thread::get_id();
        }
        Taken(const Taken&) = delete;
        Taken& operator=(const Taken&) = delete;
        ~Taken() { turn_.state_ = before_; }

    private:
        Turn& turn_;
        State before_;
    };

    /// Between two steps: the thread at work may look while this lives.
    class Showing {
    public:
        explicit Showing(Turn& turn) : turn_(turn) { turn.state_ = State::showing; }
        Showing(const Showing&) = delete;
        Showing& operator=(const Showing&) = delete;
        ~Showing() { turn_.state_ = State::working; }

    private:
        Turn& turn_;
    };

private:
    State state_ = State::idle;
    std::thread::id owner_;
};

/// One that changes.
template <class T>
struct Guarded {
    template <class... Arguments>
    explicit Guarded(Arguments&&... arguments) : object(std::forward<Arguments>(arguments)...) {}

    T object;
    Turn turn;
};

template <class T>
using Held = std::shared_ptr<Guarded<T>>;

template <class T, class... Arguments>
Held<T> hold(Arguments&&... arguments) {
    return std::make_shared<Guarded<T>>(std::forward<Arguments>(arguments)...);
}

/// The class that Python sees of a `Held`. nanobind would take a bare `shared_ptr` for its own.
template <class T>
struct Holder {
    Held<T> held;
};

template <class T>
struct Convert<Held<T>> {
    static nb::object write(const Held<T>& held) { return nb::cast(Holder<T>{held}); }
};

/// An argument that has its object's turn for the length of a call. It is made and dropped with the GIL.
template <class T, Use Purpose>
class Borrowed {
public:
    explicit Borrowed(Held<T> held)
        : held_(std::move(held)), taken_(std::make_unique<Turn::Taken>(held_->turn, Purpose, native_name<Holder<T>>)) {}

    T& operator*() const { return held_->object; }
    T* operator->() const { return &held_->object; }
    [[nodiscard]] Turn& turn() const { return held_->turn; }

private:
    Held<T> held_;
    std::unique_ptr<Turn::Taken> taken_;
};

template <class T>
using Seen = Borrowed<T, Use::look>;

template <class T>
using Changed = Borrowed<T, Use::change>;

template <class T, Use Purpose>
struct Convert<Borrowed<T, Purpose>> {
    static Borrowed<T, Purpose> read(nb::handle value, const std::string& name) {
        return Borrowed<T, Purpose>(python::read<Holder<T>>(value, name).held);
    }
};

}  // namespace finwake::python
